"""Read a calibration kit's file."""

import math
import os
import re
from dataclasses import dataclass
from pathlib import Path

from ..calibration.kit import Kit, KitStandard, OffsetLine
from ..errors import InputError, located, quoted, unknown_name
from ..formats.textfile import as_path, read_text
from ..values.fields.field import Field
from ..values.fields.numbers import Number
from ..values.fields.records import parse_values, with_defaults
from ..values.fields.scope import Scope, Values
from ..values.units import parse_real
from .design_reader import check_format
from .toml_blocks import Blocks

# Real offsets lose some GΩ/s, so a value under this has lost its prefix.
_LEAST_LOSS = 1e6


@dataclass(eq=False, repr=False)
class _Scaled(Field[float]):
    """A value that makers print in a scaled unit. One copied without its scale is far over `largest`."""

    unit: str = ""
    largest: float = 0.0
    example: str = ""
    may_be_negative: bool = True

    def parse(self, raw: object, scope: Scope) -> float:
        value = parse_real(raw, self.unit)
        if abs(value) > self.largest:
            raise InputError(f"{quoted(raw)} is far too large; give its scale too, like {self.example}")
        if value < 0 and not self.may_be_negative:
            raise InputError(f"must be at least 0, not {quoted(raw)}")
        return value


class _Loss(Field[float]):
    def parse(self, raw: object, scope: Scope) -> float:
        if "db" in str(raw).lower():
            raise InputError(f'{quoted(raw)} is in dB; give the offset loss, like "2.2 Gohm/s"')
        value = parse_real(re.sub(r"/\s*s\s*$", "", raw) if isinstance(raw, str) else raw, "Ω")
        if value and not _LEAST_LOSS <= value <= 1e12:
            raise InputError(f'{quoted(raw)} is no likely offset loss; write it like "2.2 Gohm/s"')
        return value


_OFFSET = (
    _Scaled(name="delay", default=0.0, unit="s", largest=1e-6, example='"30 ps"', may_be_negative=False),
    _Loss(name="loss", default=0.0),
    Number(name="z0", unit="Ω", positive=True),
)
_CAPACITANCE = (
    _Scaled(name="c0", default=0.0, unit="F", largest=1e-9, example='"50 fF"'),
    _Scaled(name="c1", default=0.0, largest=1e-15, example="-300e-27, in F/Hz"),
    _Scaled(name="c2", default=0.0, largest=1e-21, example="20e-36, in F/Hz²"),
    _Scaled(name="c3", default=0.0, largest=1e-27, example="-0.2e-45, in F/Hz³"),
)
_INDUCTANCE = (
    _Scaled(name="l0", default=0.0, unit="H", largest=1e-6, example='"2 pH"'),
    _Scaled(name="l1", default=0.0, largest=1e-12, example="-100e-24, in H/Hz"),
    _Scaled(name="l2", default=0.0, largest=1e-18, example="2e-33, in H/Hz²"),
    _Scaled(name="l3", default=0.0, largest=1e-24, example="-0.01e-42, in H/Hz³"),
)
_SECTIONS = {
    "short": (*_OFFSET, *_INDUCTANCE),
    "open": (*_OFFSET, *_CAPACITANCE),
    "load": (*_OFFSET, Number(name="r", unit="Ω", positive=True), *_INDUCTANCE, *_CAPACITANCE),
    "thru": _OFFSET,
}
_KEYS = ("format", "title", *_SECTIONS)


def _section(file: Blocks, name: str) -> Values:
    table, block = file.table(name)
    with file.blame(block, name):
        return with_defaults(_SECTIONS[name], parse_values(_SECTIONS[name], table, Scope()))


def _offset(values: Values) -> OffsetLine:
    return OffsetLine(values["delay"], values["loss"], values["z0"])


def _standard(values: Values, resistance: float | None) -> KitStandard:
    return KitStandard(
        resistance,
        inductance=tuple(values.get(field.name, 0.0) for field in _INDUCTANCE),
        capacitance=tuple(values.get(field.name, 0.0) for field in _CAPACITANCE),
        offset=_offset(values),
    )


def _parse_kit(text: str, path: Path) -> Kit:
    file = Blocks(text, tuple(_SECTIONS))
    with file.blame(file.head):
        check_format(file.document)
    if not file.document.keys() & _SECTIONS.keys():
        raise InputError("this is not a kit: it has no [short], [open], [load] or [thru]")
    for key in file.document:
        if key not in _KEYS:
            with file.blame(file.locate(key)):
                raise InputError(str(unknown_name("key", key, _KEYS)), key)
    load = _section(file, "load")
    return Kit(
        short=_standard(_section(file, "short"), 0.0),
        open=_standard(_section(file, "open"), math.inf),
        load=_standard(load, load["r"]),
        thru=_offset(_section(file, "thru")),
        path=path,
    )


def load_kit(path: str | os.PathLike[str]) -> Kit:
    """Read a kit file. Its `short`, `open`, `load` and `thru` tell a calibration what those standards truly are."""
    file = as_path(path)
    text = read_text(file)
    with located(str(path)):
        return _parse_kit(text, file)
