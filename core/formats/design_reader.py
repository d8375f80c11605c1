"""Read a design file."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..design import Design, Goal, RowError, Source, Sweep, changed
from ..errors import InputError, located, quoted
from ..fields import Field, Scope, Values, parse_values
from ..measured import Measured
from ..tile import Tile
from ..view import View
from .embedded import parse_embedded
from .textfile import as_path, read_text
from .toml_blocks import Block, parse_toml, split_blocks

FORMAT = 1
RECORDS = {"source": Source, "sweep": Sweep, "view": View}
SECTIONS = (*RECORDS, "tile", "goal", "embedded")
REQUIRE = Field("require", "Require", "Such as swr < 1.5 in 7MHz:7.3MHz.")


def check_format(document: Values) -> None:
    version = document.get("format", FORMAT)
    if type(version) is not int or version < 1:
        raise InputError(f"format must be {FORMAT}, not {quoted(version)}", "format")
    if version > FORMAT:
        raise InputError(f"format {version} is newer than this rftiles reads (format {FORMAT}); upgrade it", "format")


class Blocks:
    """A parsed file's tables, each with the block of text that it came from."""

    def __init__(self, text: str, sections: tuple[str, ...]) -> None:
        self.document = parse_toml(text)
        self.blocks = split_blocks(text, sections)
        self.head = self.blocks[0]

    @contextmanager
    def blame(self, block: Block, what: str = "") -> Iterator[None]:
        try:
            yield
        except InputError as error:
            with located(f"line {block.line_of(error.field)}" + f", {what}" * bool(what)):
                raise

    def tables(self, section: str, many: bool) -> list[tuple[dict[str, Any], Block]]:
        """An inline table has no block of its own, and is blamed on the head."""
        found = self.document.get(section, [] if many else {})
        blocks = [block for block in self.blocks if block.section == section]
        tables = found if many else [found]
        if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
            line = blocks[0].line_of("") if blocks else self.head.line_of(section)
            raise InputError(f"line {line}: write the heading as {f'[[{section}]]' if many else f'[{section}]'}")
        return list(zip(tables, blocks if len(blocks) == len(tables) else [self.head] * len(tables), strict=True))

    def own_text(self, block: Block) -> str:
        return "" if block is self.head else block.text

    def locate(self, key: str) -> Block:
        """The block that holds a top-level key or an unknown heading."""
        for block in self.blocks:
            if match := re.search(rf"^[ \t]*\[+\s*{re.escape(key)}\b", block.text, re.M | re.I):
                return Block("", block.line + block.text.count("\n", 0, match.start()), "")
        return self.head


def _copies(file: Blocks, folder: Path) -> dict[tuple[str, str], Measured]:
    copies = {}
    for table, block in file.tables("embedded", many=True):
        written = str(table.get("file", ""))
        with file.blame(block):
            linked = table.get("linked", True)
            path = Path(os.path.abspath(folder / as_path(written))) if linked else None
            copies[written, str(table.get("copy", 1))] = Measured(
                parse_embedded(table, path.name if path else written), path
            )
    return copies


def _tile(table: dict[str, Any], folder: Path, copies: dict[tuple[str, str], Measured]) -> Tile:
    copy = str(table.pop("copy", 1)) if "file" in table else "1"
    answers = (str(table.get("freq_unit", "")), str(table.get("x_sign", "")))

    def embedded(name: str) -> Measured | None:
        return replace(copies[name, copy], answers=answers) if (name, copy) in copies else None

    return Tile.parse(table, Scope(folder, embedded=embedded))


def parse_design(text: str, folder: Path) -> Design:
    if not text.strip():
        raise InputError("the file is empty")
    file = Blocks(text, SECTIONS)
    with file.blame(file.head):
        check_format(file.document)
        if file.document.get("kind") == "bench":
            raise InputError("this is a bench file, not a design; use `rftiles bench`", "kind")
    head = {}
    known = (*Design.FIELDS, *(Field(name, "", "") for name in ("format", *SECTIONS)))
    for key in file.document.keys() - {"format", *SECTIONS}:
        with file.blame(file.locate(key)):
            head |= parse_values(known, {key: file.document[key]}, Scope())
    texts, blocks = {"": file.head.text}, {}
    for section, record in RECORDS.items():
        [(table, blocks[section])] = file.tables(section, many=False)
        with file.blame(blocks[section], f"[{section}]"):
            head[section] = changed(record(), table)
        texts[section] = file.own_text(blocks[section])
    texts["embedded"] = "".join(block.text.partition("[[")[0] for block in file.blocks if block.section == "embedded")
    if file.blocks[-1].section == "embedded":
        texts["embedded"] += file.blocks[-1].text.rpartition("'''")[2]
    copies, tiles, goals = _copies(file, folder), [], []
    tables = file.tables("tile", many=True)
    for row, (table, block) in enumerate(tables, 1):
        with file.blame(block, f"row {row}" + (f" ({table['name']})" if "name" in table else "")):
            tiles.append(replace(_tile(table, folder, copies), text=file.own_text(block)))
    for table, block in file.tables("goal", many=True):
        with file.blame(block, "[[goal]]"):
            goals.append(
                Goal(parse_values([REQUIRE], {"require": "", **table}, Scope())["require"], file.own_text(block))
            )
    notices = tuple(
        dict.fromkeys(notice for tile in tiles if tile.measured for notice in tile.measured.network.notices)
    )
    try:
        return Design(tuple(tiles), goals=tuple(goals), texts=texts, notices=notices, **head)
    except InputError as error:
        with file.blame(tables[error.row - 1][1] if isinstance(error, RowError) else blocks["sweep"]):
            raise


def changed_files(design: Design) -> tuple[dict[int, Measured], list[str]]:
    """By row, the data files that now differ from the design's copies; and a notice for each."""
    newer, notices = {}, []
    for row, tile in enumerate(design.tiles, 1):
        try:
            if tile.measured and (current := tile.measured.newer()):
                newer[row] = current
                notices.append(
                    f"{design.label(row)}: {current.name} has changed since the design's copy, which is used"
                )
        except InputError as error:
            notices.append(f"{design.label(row)}: using the design's copy, since the file no longer reads: {error}")
    return newer, notices


def reloaded(design: Design, newer: dict[int, Measured]) -> Design:
    for row, measured in newer.items():
        tile = design.tiles[row - 1]
        with located(design.label(row)):
            design = design.spliced(row, 1, [tile.set(**{**dict(tile.given), "file": measured})])
    return design


def is_design(path: Path, text: str) -> bool:
    head = text[:5000].lower()
    return path.suffix.lower() == ".toml" or "[[tile]]" in head or "\nformat = " in "\n" + head


def load_design(path: str | os.PathLike[str]) -> Design:
    """Read a design file. Look at the result's `notices`."""
    file = as_path(path)
    text = read_text(file)
    with located(str(file)):
        return parse_design(text, file.parent)
