"""Write a design file, keeping the comments and spellings of the one that it was read from."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ..design import Design
from ..errors import InputError
from ..fields import Field, Scope, Values, find_field
from ..measured import DataFile, Measured
from ..notation import si
from ..tile import Tile
from .design_reader import FORMAT, RECORDS
from .embedded import format_embedded
from .textfile import as_path, write_text
from .toml_blocks import comments_in, update_block

_EMBEDDED_NOTE = "# Copies of the measured data. They are what counts, so the design opens without those files."


def record_block(old: str, header: str, fields: Iterable[Field], values: Values, first: Values, last: Values) -> str:
    """A block holding `first`, each value that is not its field's default, and `last`."""
    fields = [field for field in fields if not isinstance(field, DataFile)]
    wanted = {f.name: f.dump(values[f.name]) for f in fields if values[f.name] not in (None, f.default)}

    def still_right(name: str, raw: Any) -> bool:
        try:
            return find_field(fields, name).parse(raw, Scope()) == values[name]
        except InputError:
            return False

    return update_block(old, header, {**first, **wanted, **last}, still_right)


def _tile_block(tile: Tile, file_keys: Values) -> str:
    first = {"name": tile.name} if tile.name else {}
    last = {"tolerance": {name: si(spread, "%", None) for name, spread in tile.tolerance}} if tile.tolerance else {}
    return record_block(
        tile.text, "[[tile]]", tile.declaration.fields, tile.values, {**first, "kind": tile.kind, **file_keys}, last
    )


def format_design(design: Design, folder: Path) -> str:
    def record(section: str) -> str:
        old, value = design.texts.get(section, ""), getattr(design, section)
        if not old and value == RECORDS[section]():
            return ""
        return record_block(old, f"[{section}]", value.FIELDS, vars(value), {}, {})

    head = record_block(design.texts.get("", ""), "", Design.FIELDS, vars(design), {"format": FORMAT}, {})
    blocks, embedded = [head, record("source"), record("sweep")], []
    copies: dict[str, list[Measured]] = {}
    for tile in design.tiles:
        file_keys: dict[str, Any] = {}
        if measured := tile.measured:
            file_keys["file"] = measured.reference_from(folder)
            # Two tiles may hold the same file as it was on different days.
            versions = copies.setdefault(file_keys["file"], [])
            is_new = measured not in versions
            versions += [measured] * is_new
            file_keys |= {"copy": versions.index(measured) + 1} if versions.index(measured) else {}
            if is_new:
                embedded.append(
                    format_embedded(measured.network, file_keys | ({} if measured.path else {"linked": False}))
                )
        blocks.append(_tile_block(tile, file_keys))
    blocks += [update_block(goal.text, "[[goal]]", {"require": goal.require}) for goal in design.goals]
    blocks.append(record("view"))
    remarks = [comment for comment in comments_in(design.texts.get("embedded", "")) if comment != _EMBEDDED_NOTE]
    preamble = "".join(f"{comment}\n" for comment in remarks + [_EMBEDDED_NOTE] * bool(embedded))
    return "\n".join(filter(None, [*blocks, preamble + "\n".join(embedded)]))


def save_design(design: Design, path: str | os.PathLike[str]) -> None:
    """Write a design with a copy of all its measured data, whole or not at all."""
    file = as_path(path)
    write_text(file, format_design(design, Path(os.path.abspath(file)).parent))
