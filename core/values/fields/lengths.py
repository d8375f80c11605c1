"""Fields that hold a line's length, a dimension or a wire's size."""

import re
from dataclasses import dataclass, replace
from typing import Any, ClassVar

from ...errors import InputError, quoted
from ..length import Length, parse_length
from ..notation import split_si
from ..units import METRES, normalise_typed
from .field import Field
from .scope import Scope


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
        match = re.fullmatch(r"(?:awg|#) ?([0-9]{1,2})|([0-9]{1,2}) ?awg", normalise_typed(typed).lower())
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
