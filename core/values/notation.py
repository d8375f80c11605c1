"""Write numbers for people to read, or exactly for files."""

import cmath
import math
from decimal import Decimal
from functools import lru_cache

from ..numeric import Reals, Term, true_runs
from .units import PREFIXES

_PREFIX_OF = {exponent: prefix for prefix, exponent in PREFIXES.items()}
_UNPREFIXED = ("", "dB", "%", "deg", "°", "S/m")
GAP = "–"


def _digits(number: Decimal) -> str:
    if number == 0:
        return "0"
    return format(number.normalize(), "f" if -7 < number.adjusted() < 16 else "e")


def decimal_of(value: float, figures: int | None = None) -> Decimal:
    return Decimal(repr(float(value)) if figures is None else f"{value:.{figures - 1}e}")


def plain(value: float, figures: int | None = None) -> str:
    """No prefix and no trailing zeros; exact where `figures` is None."""
    if not math.isfinite(value):
        return GAP if math.isnan(value) else "∞" if value > 0 else "-∞"
    return _digits(decimal_of(value, figures))


def prefix_for(value: float, unit: str) -> tuple[str, int]:
    """The prefixed unit that suits a value, and its power of ten."""
    if unit in _UNPREFIXED or value == 0 or not math.isfinite(value) or (unit == "Ω" and 0.01 <= abs(value) < 1e4):
        return unit, 0
    exponent = min(max(decimal_of(value).adjusted() // 3 * 3, 0 if unit == "Hz" else -15), 0 if unit == "m" else 12)
    exponent = max(exponent, -6) if unit == "m" else exponent
    return _PREFIX_OF[exponent] + unit, exponent


@lru_cache(maxsize=256)
def split_si(value: float, unit: str, figures: int | None = None) -> tuple[str, str]:
    if not math.isfinite(value):
        return plain(value), unit
    number = decimal_of(value, figures)
    name, exponent = prefix_for(float(number), unit)
    return _digits(number.scaleb(-exponent)), name


def si(value: float, unit: str, figures: int | None = 4) -> str:
    """`1.21 µH`. With `figures` None it reads back as exactly the same number."""
    return " ".join(split_si(value, unit, figures)).strip()


def hertz(value: float) -> str:
    return si(value, "Hz", 7)


def span(start: float, stop: float, figures: int = 6) -> str:
    """`6.8–7.4 MHz`, with more figures where the two ends are close."""
    if start == stop:
        return hertz(start)
    figures = min(max(figures, 3 + int(math.log10(max(abs(stop / (stop - start)), 1)))), 12)
    low, high = split_si(start, "Hz", figures), split_si(stop, "Hz", figures)
    return f"{low[0] if low[1] == high[1] or start == 0 else ' '.join(low)}–{' '.join(high)}"


def describe_ranges(f: Reals, mask: Term) -> str:
    """The stretches of frequency where `mask` holds."""
    found = [span(f[first], f[last]) for first, last in true_runs(mask)]
    return ", ".join(found[:4]) + (f" and {len(found) - 4} more" if len(found) > 4 else "")


def rectangular(value: complex, figures: int | None = None) -> str:
    """`50-j12`, or just the real part."""
    if not cmath.isfinite(value):
        return GAP if cmath.isnan(value) else "∞"
    real = plain(value.real, figures)
    return f"{real}{'-' if value.imag < 0 else '+'}j{plain(abs(value.imag), figures)}" if value.imag else real


def _ohms(value: float, decimals: int) -> str:
    if abs(value) >= 9999.5:
        return "".join(split_si(value, "Ω", 3)).removesuffix("Ω") if abs(value) < 1e15 else "∞"
    return f"{round(value, decimals) + 0:.{decimals if abs(value) < 999.95 else 0}f}"


def impedance(z: complex) -> str:
    """`49.8+j0.4`: at most about 13 characters, with more decimals where the value is small."""
    if not cmath.isfinite(z):
        return GAP if cmath.isnan(z) else "open"
    decimals = 1 if abs(z) >= 10 else 2 if abs(z) >= 1 else 3
    real_decimals = max(decimals, 2) if abs(z.real) < 1 else decimals
    reactance = _ohms(z.imag, decimals)
    return f"{_ohms(z.real, real_decimals)}{'−' if reactance.startswith('-') else '+'}j{reactance.lstrip('-')}"


def fixed(value: float, decimals: int) -> str:
    if not math.isfinite(value) or abs(value) >= 1e6:
        return plain(value) if not math.isfinite(value) else f"{value:.2e}"
    return f"{round(value, decimals) + 0:.{decimals}f}"


def polar(value: complex, decimals: int = 3) -> str:
    if not cmath.isfinite(value):
        return rectangular(value)
    return f"{fixed(abs(value), decimals)}∠{fixed(math.degrees(cmath.phase(value)), 1)}°"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
