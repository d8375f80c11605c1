"""Read a design file."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..design.design import Design, RowError
from ..design.goals import GoalField
from ..design.setting import with_values
from ..design.source import Source
from ..design.sweep import Sweep
from ..design.view import View
from ..errors import InputError, located, quoted
from ..formats.measured import Measured
from ..formats.textfile import as_path, read_text
from ..tiles.tile import Tile
from ..values.fields.field import Field
from ..values.fields.records import find_field, parse_values
from ..values.fields.scope import Preferences, Scope, Values
from ..values.lost_units import lost_unit_notices_by_field
from ..values.variables import Variable
from .cable_blocks import read_cables
from .embedded import parse_embedded
from .toml_blocks import Blocks

FORMAT = 1
RECORDS = {"source": Source, "sweep": Sweep, "view": View}
SECTIONS = (*RECORDS, "variables", "cable", "tile", "goal", "embedded")
REQUIRE = GoalField("require", "Require", "Such as swr < 1.5 in 7MHz:7.3MHz.")


def check_format(document: Values) -> None:
    version = document.get("format", FORMAT)
    if type(version) is not int or version < 1:
        raise InputError(f"format must be {FORMAT}, not {quoted(version)}", "format")
    if version > FORMAT:
        raise InputError(f"format {version} is newer than this rftiles reads (format {FORMAT}); upgrade it", "format")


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


def _with_copies(table: dict[str, Any], scope: Scope, copies: dict[tuple[str, str], Measured]) -> Scope:
    copy = str(table.pop("copy", 1))
    answers = (str(table.get("freq_unit", "")), str(table.get("x_sign", "")))

    def embedded(name: str) -> Measured | None:
        return replace(copies[name, copy], answers=answers) if (name, copy) in copies else None

    return replace(scope, embedded=embedded)


def _frame(file: Blocks) -> Design:
    """The design without its tiles, goals and sweep."""
    [(table, block)] = file.tables("variables", many=False)
    with file.blame(block, "[variables]"):
        design = Design().with_variables(Variable.parse(name, raw) for name, raw in table.items())
    scope, texts = Scope(variables=design.numbers), {"": file.head.text, "variables": file.own_text(block)}
    for key in file.document.keys() - {"format", *SECTIONS}:
        with file.blame(file.locate(key)):
            find_field((*Design.FIELDS, *(Field(name, "", "") for name in ("format", *SECTIONS))), key)
            design = with_values(design, {key: file.document[key]}, scope)
    for section in RECORDS:
        texts[section] = file.own_text(file.tables(section, many=False)[0][1])
    texts["embedded"] = "".join(block.text.partition("[[")[0] for block in file.blocks if block.section == "embedded")
    if file.blocks[-1].section == "embedded":
        texts["embedded"] += file.blocks[-1].text.rpartition("'''")[2]
    return replace(design, texts=texts)


def parse_design(text: str, folder: Path, user: Preferences | None = None) -> Design:
    if not text.strip():
        raise InputError("the file is empty")
    file = Blocks(text, SECTIONS)
    with file.blame(file.head):
        check_format(file.document)
        if file.document.get("kind") == "bench":
            raise InputError("this is a bench file, not a design; use `rftiles bench`", "kind")
    design, own = _frame(file), read_cables(file)
    scope = Scope(folder, variables=design.numbers, cables=own, user=user or Preferences())
    records, blocks, doubts = {}, {}, []
    for section, record in RECORDS.items():
        [(table, blocks[section])] = file.tables(section, many=False)
        with file.blame(blocks[section], f"[{section}]"):
            records[section] = with_values(record(), table, replace(scope, variables=None) if record is View else scope)
        doubts += lost_unit_notices_by_field(f"[{section}]", record.FIELDS, table)
    copies, tiles, goals = _copies(file, folder), [], []
    tables = file.tables("tile", many=True)
    for row, (table, block) in enumerate(tables, 1):
        place = f"row {row}" + (f" ({table['name']})" if "name" in table else "")
        with file.blame(block, place):
            own_scope = _with_copies(table, scope, copies)
            tiles.append(replace(Tile.parse(table, own_scope), text=file.own_text(block)))
        doubts += lost_unit_notices_by_field(place, tiles[-1].declaration.fields, table)
    for table, block in file.tables("goal", many=True):
        with file.blame(block, "[[goal]]"):
            own_scope = _with_copies(table, scope, copies)
            goal = parse_values([REQUIRE], {"require": "", **table}, own_scope)["require"]
            goals.append(replace(goal, text=file.own_text(block)))
    try:
        design = replace(design, tiles=tuple(tiles), goals=tuple(goals), notices=tuple(doubts), cables=own, **records)
        return design.with_data_notices()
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
            design = design.spliced(row, 1, [tile.holding(measured)])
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
