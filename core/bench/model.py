"""A bench as an immutable value: blocks shared by all rows, and the rows."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ..errors import InputError
from ..tiles.kinds.diode import BIAS_FIELDS
from ..values.fields.numbers import Impedance, Integer, Number
from ..values.fields.scope import Scope, Values


class _Vswr(Number):
    def parse(self, raw: Any, scope: Scope) -> Any:
        if str(raw).strip().lower().lstrip("+-") in ("inf", "infinity", "∞"):
            return math.inf
        value = super().parse(raw, scope)
        if value == -1:
            raise InputError("-1 would be an infinite reflection")
        return value

    def text(self, value: Any) -> str:
        return "inf" if value == math.inf else super().text(value)

    def split(self, value: Any) -> tuple[str, str]:
        return "" if value is None else self.text(value), ""

    def dump(self, value: Any) -> Any:
        return value if value == math.inf else super().dump(value)


class _Reflection(Impedance):
    def split(self, value: Any) -> tuple[str, str]:
        return super().split(value)[0], ""


def _reading(required: bool) -> tuple[Number, ...]:
    return (
        _Vswr(
            "vswr",
            "VSWR",
            "inf is lossless, negative is a reflection above 1, and below 1 marks a maximum.",
            required=required,
        ),
        Number("x", "X", "Position of the voltage minimum, in the units of the guide wavelength.", required=required),
    )


_DELAY = Number("delay", "Delay", "One-way delay.", 0.0, unit="s", usual_unit="ps", low=-1e-3, high=1e-3)
# The fields of each block that is a list.
LISTS = {
    "lines": (
        Number("z0", "Z0", "Impedance of a line between transducer and diode.", required=True, unit="Ω", positive=True),
        _DELAY,
    ),
    "standards": (
        _Reflection("gamma", "Gamma", "The load's reflection: -1 for a short, 0 for a match.", required=True),
        _DELAY,
    ),
    "calibration": _reading(True),
    "points": (*BIAS_FIELDS, *_reading(False)),
}
Records = tuple[Values, ...]


def check_record(block: str, record: Values) -> None:
    for declared in LISTS[block]:
        if declared.required and record[declared.name] is None:
            raise InputError(f"{declared.name} is needed", declared.name)
    for first, second in (("i", "v"), ("vswr", "x")) if block == "points" else ():
        if (record[first] is None) != (record[second] is None):
            raise InputError(f"give both {first} and {second}, or neither", first if record[first] is None else second)


@dataclass(frozen=True)
class Row:
    number: int
    frequency: float | None = None
    guide_wavelength: float | None = None
    calibration: Records = ()
    points: Records = ()
    text: str = field(default="", compare=False, repr=False)

    FIELDS = (
        Integer("number", "Number", "The row's number.", low=1, high=999_999),
        Number("frequency", "Frequency", "The frequency of this row.", unit="Hz", usual_unit="GHz", positive=True),
        Number("guide_wavelength", "Guide λ", "The slotted line's wavelength, in the units of X.", positive=True),
    )


@dataclass(frozen=True)
class Bench:
    title: str = ""
    diode: Values | None = None
    lines: Records = ()
    standards: Records = ()
    rows: tuple[Row, ...] = ()
    texts: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)

    def row(self, number: int) -> Row:
        for row in self.rows:
            if row.number == number:
                return row
        raise InputError(
            f"there is no row {number}; the rows are {', '.join(str(row.number) for row in self.rows) or 'none'}"
        )

    def with_row(self, new: Row) -> "Bench":
        rows = {row.number: row for row in self.rows} | {new.number: new}
        return replace(self, rows=tuple(rows.values()))

    def block(self, name: str, row: Row) -> Records:
        return getattr(self if name in ("lines", "standards") else row, name)

    def with_block(self, name: str, row: Row, records: Records) -> "Bench":
        if name in ("lines", "standards"):
            return replace(self, **{name: records})
        return self.with_row(replace(row, **{name: records}))
