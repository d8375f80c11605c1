"""Write a design file, keeping the comments and spellings of the one that it was read from."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ..design.design import Design
from ..errors import InputError
from ..formats.measured import DataFile, Measured
from ..formats.textfile import as_path, write_text
from ..physics.cables import presets
from ..tiles.tile import Tile
from ..values.cable_preset import Cable
from ..values.fields.field import Derived, Field
from ..values.fields.records import as_typed, find_field
from ..values.fields.scope import Scope, Values
from ..values.notation import si
from ..values.variables import Variable
from .cable_blocks import format_cable
from .design_reader import FORMAT, RECORDS
from .embedded import format_embedded
from .toml_blocks import comments_in, update_block

_EMBEDDED_NOTE = "# Copies of the measured data. They are what counts, so the design opens without those files."


def record_block(
    old: str,
    header: str,
    fields: Iterable[Field],
    values: Values,
    first: Values,
    last: Values,
    variables: Values | None = None,
) -> str:
    """A block holding `first`, each value that is not its field's default, and `last`."""
    fields = [field for field in fields if not isinstance(field, DataFile)]
    scope = Scope(variables=variables or {}, cables=[v for v in values.values() if isinstance(v, Cable)])

    def dump(field: Field, value: Any) -> Any:
        return str(value.expression) if isinstance(value, Derived) else field.dump(value)

    wanted = {f.name: dump(f, values[f.name]) for f in fields if values[f.name] not in (None, f.default)}

    def still_right(name: str, raw: Any) -> bool:
        try:
            return find_field(fields, name).read(raw, scope) == values[name]
        except InputError:
            return False

    return update_block(old, header, {**first, **wanted, **last}, still_right)


def _tile_block(tile: Tile, file_keys: Values, variables: Values) -> str:
    first = {"name": tile.name} if tile.name else {}
    last = {"tolerance": {name: si(spread, "%", None) for name, spread in tile.tolerance}} if tile.tolerance else {}
    return record_block(
        tile.text,
        "[[tile]]",
        tile.declaration.fields,
        as_typed(tile.values, tile.expressions),
        {**first, "kind": tile.kind, **file_keys},
        last,
        variables,
    )


def _variables_block(design: Design) -> str:
    def still_right(name: str, raw: Any) -> bool:
        return name in design.variable_by_name and Variable.parse(name, raw) == design.variable_by_name[name]

    old, wanted = design.texts.get("variables", ""), {variable.name: variable.dump() for variable in design.variables}
    return update_block(old, "[variables]", wanted, still_right) if old or wanted else ""


def _own_cables(design: Design) -> list[Cable]:
    used = [cable for tile in design.tiles if (cable := tile.values.get("cable")) and cable not in presets()]
    by_name = {cable.name: cable for cable in (*design.cables, *used)}
    for cable in used:
        if cable != by_name[cable.name]:
            raise InputError(f"two different cables are called {cable.name}; choose it again in each tile that uses it")
    return list(by_name.values())


def format_design(design: Design, folder: Path) -> str:
    def record(section: str) -> str:
        old, value = design.texts.get(section, ""), getattr(design, section)
        if not old and value == RECORDS[section]():
            return ""
        return record_block(
            old,
            f"[{section}]",
            value.FIELDS,
            as_typed(vars(value), getattr(value, "expressions", ())),
            {},
            {},
            design.numbers,
        )

    head = record_block(
        design.texts.get("", ""),
        "",
        Design.FIELDS,
        as_typed(vars(design), design.expressions),
        {"format": FORMAT},
        {},
        design.numbers,
    )
    blocks, embedded = (
        [head, _variables_block(design), record("source"), record("sweep"), *map(format_cable, _own_cables(design))],
        [],
    )
    copies: dict[str, list[Measured]] = {}

    def embed(measured: Measured) -> dict[str, Any]:
        """Its `file`, and `copy` where the design holds the same file as it was on different days."""
        file = measured.reference_from(folder)
        versions = copies.setdefault(file, [])
        is_new = measured not in versions
        versions += [measured] * is_new
        keys = {"file": file} | ({"copy": versions.index(measured) + 1} if versions.index(measured) else {})
        if is_new:
            embedded.append(format_embedded(measured.network, keys | ({} if measured.path else {"linked": False})))
        return keys

    blocks += [
        _tile_block(tile, embed(tile.measured) if tile.measured else {}, design.numbers) for tile in design.tiles
    ]
    for goal in design.goals:
        keys = embed(goal.measured) if goal.measured else {}
        require = goal.words[0] + keys.pop("file", goal.words[1]) + goal.words[2]
        blocks.append(update_block(goal.text, "[[goal]]", {"require": require, **keys}))
    blocks.append(record("view"))
    remarks = [comment for comment in comments_in(design.texts.get("embedded", "")) if comment != _EMBEDDED_NOTE]
    preamble = "".join(f"{comment}\n" for comment in remarks + [_EMBEDDED_NOTE] * bool(embedded))
    return "\n".join(filter(None, [*blocks, preamble + "\n".join(embedded)]))


def save_design(design: Design, path: str | os.PathLike[str]) -> None:
    """Write a design with a copy of all its measured data, whole or not at all."""
    file = as_path(path)
    write_text(file, format_design(design, Path(os.path.abspath(file)).parent))
