"""Read and write bench files."""

import os
from dataclasses import replace
from typing import Any

from ..bench.model import LISTS, Bench, Records, Row, check_record
from ..design.design import Design
from ..design.setting import with_values
from ..errors import InputError, located, unknown_name
from ..formats.textfile import as_path, read_text
from ..tiles.kinds.diode import MODEL_FIELDS
from ..values.fields.field import Field
from ..values.fields.records import parse_values, with_defaults
from ..values.fields.scope import Scope, Values
from .design_reader import FORMAT, check_format
from .design_writer import record_block
from .toml_blocks import Blocks

_TITLE = Design.FIELDS[0]


def _record(fields: tuple[Field, ...], raw: Any) -> Values:
    if not isinstance(raw, dict):
        raise InputError(f"it must be a table, like {{ {fields[0].name} = 1 }}")
    return with_defaults(fields, parse_values(fields, raw, Scope()))


def _block(name: str, raw: Any) -> Any:
    """The diode's record, or a list's records."""
    try:
        if name == "diode":
            with located(name):
                return _record(MODEL_FIELDS, raw)
        if not isinstance(raw, list):
            raise InputError(f"{name}: it must be a list, in square brackets")
        records = []
        for number, item in enumerate(raw, 1):
            with located(f"{name}, entry {number}"):
                records.append(_record(LISTS[name], item))
                check_record(name, records[-1])
        return tuple(records)
    except InputError as error:
        error.field = name
        raise


def _read_table(table: Values, blocks: tuple[str, ...], plain: list[str]) -> tuple[dict[str, Any], dict[str, Any]]:
    for key in table.keys() - {*blocks, *plain}:
        raise InputError(str(unknown_name("key", key, [*plain, *blocks])), key)
    return {name: _block(name, table[name]) for name in blocks if name in table}, {
        k: table[k] for k in plain if k in table
    }


def parse_bench(text: str) -> Bench:
    file = Blocks(text, ("row",))
    with file.blame(file.head):
        check_format(file.document)
        if str(file.document.get("kind")).lower() != "bench":
            raise InputError('this is not a bench file: it has no kind = "bench"', "kind")
        shared, rest = _read_table(file.document, ("diode", "lines", "standards"), ["format", "kind", "title", "row"])
        bench = Bench(_TITLE.parse(rest.get("title", ""), Scope()), texts={"": file.head.text}, **shared)
    rows: dict[int, Row] = {}
    for position, (table, block) in enumerate(file.tables("row", many=True), 1):
        with file.blame(block, f"row {table.get('number', position)}"):
            lists, rest = _read_table(table, ("calibration", "points"), [field.name for field in Row.FIELDS])
            row = with_values(Row(position, text=file.own_text(block), **lists), rest)
            if rows.setdefault(row.number, row) is not row:
                raise InputError("another row has this number", "number")
    return replace(bench, rows=tuple(rows.values()))


def load_bench(path: str | os.PathLike[str]) -> Bench:
    text = read_text(as_path(path))
    with located(str(path)):
        return parse_bench(text)


class _Nested(Field):
    """Lets a block be written like any field, so that one that did not change stays as it was typed."""

    def parse(self, raw: Any, scope: Scope) -> Any:
        return _block(self.name, raw)

    def dump(self, value: Values | Records) -> Any:
        fields = MODEL_FIELDS if self.name == "diode" else LISTS[self.name]
        tables = [
            {field.name: field.dump(record[field.name]) for field in fields if record[field.name] is not None}
            for record in (value if isinstance(value, tuple) else [value])
        ]
        return tables if isinstance(value, tuple) else tables[0]


def format_bench(bench: Bench) -> str:
    def nested(*names: str) -> list[Field]:
        return [_Nested(name, "", "", ()) for name in names]

    identity = {"format": FORMAT, "kind": "bench"}
    blocks = [
        record_block(
            bench.texts.get("", ""), "", [_TITLE, *nested("diode", "lines", "standards")], vars(bench), identity, {}
        )
    ]
    blocks += [
        record_block(row.text, "[[row]]", [*Row.FIELDS, *nested("calibration", "points")], vars(row), {}, {})
        for row in bench.rows
    ]
    return "\n".join(blocks)
