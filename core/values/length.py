"""Lengths, kept in the unit that the user cuts cable in."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from ..errors import InputError, quoted
from ..numeric import LIGHT_SPEED, Term
from .notation import plain, si
from .units import METRES, finite, length_unit, normalise_typed, parse_real, scale_of, split_number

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
    text = normalise_typed(raw)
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
