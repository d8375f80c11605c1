"""Fields that hold a number, or a range of them."""

from dataclasses import dataclass
from typing import Any, ClassVar

from ...errors import InputError, quoted
from ..bands import find_band, names_a_band
from ..notation import plain, rectangular, si, split_si
from ..units import parse_complex, parse_list, parse_real
from .field import Field
from .scope import Scope


@dataclass(eq=False, repr=False)
class Number(Field):
    unit: str = ""
    usual_unit: str = ""
    low: float | None = None
    high: float | None = None
    positive: bool = False

    tunable: ClassVar[bool] = True

    def bounds(self) -> str:
        low, high = (None if end is None else si(end, self.unit, None) for end in (self.low, self.high))
        if low and high:
            return f"from {low} to {high}"
        parts = ["above 0" * self.positive, low and f"at least {low}", high and f"at most {high}"]
        return " and ".join(filter(None, parts))

    def checked(self, size: float) -> float:
        too_low = (self.low is not None and size < self.low) or (self.positive and size <= 0)
        if too_low or (self.high is not None and size > self.high):
            raise InputError(f"must be {self.bounds()}, not {si(size, self.unit, 7)}")
        return size

    def parse(self, raw: Any, scope: Scope) -> Any:
        return self.checked(parse_real(raw, self.unit, scope.bare_unit))

    def text(self, value: Any) -> str:
        return si(value, self.unit, None)

    def dump(self, value: Any) -> Any:
        if self.unit and self.split(value)[1] != "Ω":
            return self.text(value)
        return int(value) if value == int(value) and abs(value) < 1e15 else value

    def split(self, value: Any) -> tuple[str, str]:
        if not value:
            return "" if value is None else "0", self.usual_unit or self.unit
        return split_si(value, self.unit)

    def takes(self) -> str:
        return ", ".join(filter(None, (self.unit or "number", self.bounds())))


@dataclass(eq=False, repr=False)
class Integer(Field):
    low: int = 0
    high: int = 10**9

    @property
    def takes_expressions(self) -> bool:
        return True

    def parse(self, raw: Any, scope: Scope) -> Any:
        value = parse_real(raw)
        if value != int(value) or not self.low <= value <= self.high:
            raise InputError(f"must be a whole number from {self.low} to {self.high:,}, not {quoted(raw)}")
        return int(value)

    def dump(self, value: Any) -> Any:
        return value

    def takes(self) -> str:
        return f"whole number from {self.low}"


@dataclass(eq=False, repr=False)
class Impedance(Field):
    """A complex value in ohms. Tuning scales the whole of it."""

    resistive: bool = False

    tunable: ClassVar[bool] = True
    may_be_complex: ClassVar[bool] = True

    def parse(self, raw: Any, scope: Scope) -> Any:
        value = parse_complex(raw, "Ω")
        if self.resistive and value.real <= 0:
            raise InputError(f"needs a resistance above 0, not {quoted(raw)}")
        return value

    def text(self, value: Any) -> str:
        return rectangular(complex(value))

    def dump(self, value: Any) -> Any:
        return self.text(value) if value.imag else Number("", "", "").dump(value.real)

    def split(self, value: Any) -> tuple[str, str]:
        return super().split(value)[0], "Ω"

    def takes(self) -> str:
        return "Ω, may be complex"

    def size(self, value: Any) -> float:
        return value.real or value.imag

    def resized(self, value: Any, size: Any) -> Any:
        if not value.real:
            return size * (1j if value.imag else 1 + 0j)
        scaled = size * (value.imag / value.real)
        return size + 1j * (float(plain(scaled, 6)) if isinstance(scaled, float) else scaled)


@dataclass(eq=False, repr=False)
class Range(Field):
    """LOW:HIGH."""

    unit: str = ""

    def parse(self, raw: Any, scope: Scope) -> Any:
        if self.unit == "Hz" and names_a_band(raw):
            band = find_band(raw, scope.user.region())
            ends = [band.low, band.high]
        elif isinstance(raw, list | tuple):
            ends = [parse_real(end, self.unit) for end in raw]
        else:
            ends = parse_list(str(raw), self.unit, scope.bare_unit, ":")
        if len(ends) != 2 or not ends[0] < ends[1]:
            example = "7MHz:7.3MHz, or a band like 40m" if self.unit == "Hz" else "1:3"
            raise InputError(f"{quoted(raw)} is not a rising range like {example}")
        return tuple(ends)

    def text(self, value: Any) -> str:
        return ":".join(si(end, self.unit, None) for end in value)

    def split(self, value: Any) -> tuple[str, str]:
        return super().split(value)[0], "MHz" if self.unit == "Hz" else self.unit

    def takes(self) -> str:
        return "LOW:HIGH"
