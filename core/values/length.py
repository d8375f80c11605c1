"""Lengths, kept in the unit that the user cuts cable in."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, ClassVar

from ..errors import InputError, quoted
from ..numeric import LIGHT_SPEED, Term
from .fields.field import Field, Scope
from .notation import plain, si, split_si
from .units import METRES, finite, length_unit, parse_real, scale_of, split_number, tidy

_RADIANS = {"deg": math.pi / 180, "λ": 2 * math.pi}
_FEET_AND_INCHES = re.compile(r"([0-9]+) ?(?:ft|') ?([0-9.]+) ?(?:in|\")")


@dataclass(frozen=True)
class Length:
    """A size in a unit of distance, in seconds, or in degrees or wavelengths at the frequency `at`."""

    size: Term
    unit: str = "m"
    at: float = 0.0

    def metres(self, vf: Term = 1.0, beta: Callable[[float], Term] = lambda _f: math.nan) -> Term:
        """An angle uses the true phase constant, so that a 90° stub resonates where asked."""
        if self.unit in _RADIANS:
            return self.size * _RADIANS[self.unit] / beta(self.at)
        if self.unit == "AWG":
            return 0.127e-3 * 92 ** ((36 - self.size) / 39)
        return self.size * (LIGHT_SPEED * vf if self.unit == "s" else float(METRES[self.unit]))

    def text(self, figures: int | None = None) -> str:
        if self.unit == "s":
            return si(self.size, "s", figures)
        return f"{plain(self.size, figures)} {self.unit}" + (f" @ {si(self.at, 'Hz', figures)}" if self.at else "")


def parse_length(raw: object, bare_unit: str = "") -> Length:
    if not isinstance(raw, str):
        return Length(parse_real(raw))
    text = tidy(raw)
    if match := _FEET_AND_INCHES.fullmatch(text):
        return Length(int(match[1]) * 12 + parse_real(match[2]), "in")
    if not split_number(text)[1]:
        text = f"{text} {bare_unit}"
    size, _, frequency = text.partition("@")
    number, suffix = split_number(size)
    angle = "deg" if suffix and scale_of(suffix, "deg") else "λ" if suffix.lower() in ("λ", "wl") else ""
    if angle or frequency:
        at = parse_real(frequency, "Hz", "MHz" if bare_unit else "") if frequency.strip() else 0
        if not angle or at <= 0:
            raise InputError(f"{quoted(raw)} needs an angle and a frequency, like 90 deg @ 7.1 MHz")
        return Length(finite(number, raw), angle, at)
    if unit := length_unit(suffix or "m"):
        return Length(finite(number, raw), unit)
    if suffix.lower().endswith(("s", "sec")) and (scale := scale_of(suffix, "s")):
        return Length(finite(number * Decimal(scale), raw), "s")
    raise InputError(f"{quoted(raw)} is not a length; write it like 20 m, 66 ft, 90 deg @ 7.1 MHz or 18.8 ps")


class LengthField(Field):
    """A line's length: any distance, an angle or a delay."""

    tunable: ClassVar[bool] = True

    def parse(self, raw: Any, scope: Scope) -> Any:
        return raw if isinstance(raw, Length) else parse_length(raw, scope.bare_unit)

    def text(self, value: Any) -> str:
        return value.text()

    def split(self, value: Any) -> tuple[str, str]:
        if value is None:
            return "", "m"
        if value.unit == "s":
            return split_si(value.size, "s") if value.size else ("0", "ns")
        size, _, unit = value.text().partition(" ")
        return size, unit

    def takes(self) -> str:
        return "distance, angle or delay"

    def of_number(self, number: Any) -> Any:
        return Length(number)

    def size(self, value: Any) -> float:
        return value.size

    def resized(self, value: Any, size: Any) -> Any:
        return replace(value, size=size)


@dataclass(eq=False, repr=False)
class Distance(LengthField):
    """A dimension: a plain distance."""

    may_be_zero: bool = False

    def parse(self, raw: Any, scope: Scope) -> Any:
        length = super().parse(raw, scope)
        if length.unit not in (*METRES, "AWG") or not (
            1e-9 <= length.metres() <= 1e4 or (self.may_be_zero and not length.size)
        ):
            raise InputError(f"must be a distance above 0, like 1.6 mm or 0.5 in, not {quoted(length.text())}")
        return length

    def split(self, value: Any) -> tuple[str, str]:
        return ("", "mm") if value is None else super().split(value)

    def takes(self) -> str:
        return "distance"


class Wire(Distance):
    def parse(self, raw: Any, scope: Scope) -> Any:
        typed = f"{raw}awg" if scope.bare_unit == "AWG" and str(raw).strip().isdigit() else str(raw)
        match = re.fullmatch(r"(?:awg|#) ?([0-9]{1,2})|([0-9]{1,2}) ?awg", tidy(typed).lower())
        if match and "00" not in match.groups():
            return Length(float(match[1] or match[2]), "AWG")
        length = super().parse(raw, scope)
        if length.metres() > 0.5:
            raise InputError(f"{quoted(length.text())} is no wire; write it like 1 mm or 18 AWG")
        return length

    def takes(self) -> str:
        return "diameter or AWG"

    def size(self, value: Any) -> float:
        """A gauge tunes as its diameter."""
        return value.metres() * 1e3 if value.unit == "AWG" else value.size

    def resized(self, value: Any, size: Any) -> Any:
        return Length(size, "mm") if value.unit == "AWG" else super().resized(value, size)
