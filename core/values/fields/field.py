"""Field declarations. One of these gives a value its file key, form row, `--set` syntax and reference entry."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, ClassVar

from ...errors import InputError, located, quoted, unknown
from ...physics.cables import Cable
from ..bands import DEFAULT_REGION, find_band, names_a_band
from ..expression import Expression, is_expression
from ..notation import plain, rectangular, si, split_si
from ..units import parse_complex, parse_list, parse_real

Values = Mapping[str, Any]


class Preferences:
    """The user's own cables and IARU region. They are asked for only when a name needs them."""

    def cables(self) -> Sequence[Cable]:
        return ()

    def region(self) -> int:
        return DEFAULT_REGION


@dataclass(frozen=True)
class Scope:
    """What a field may need, beyond the text, to read a value."""

    folder: Path = Path()
    bare_unit: str = ""
    siblings: Values = field(default_factory=dict)
    embedded: Callable[[str], Any] = lambda _name: None
    # The cables that a design file defines.
    cables: Sequence[Cable] = ()
    # The design's variables; None where expressions have no place.
    variables: Values | None = None
    user: Preferences = field(default_factory=Preferences)


@dataclass(frozen=True)
class Derived:
    """A field's value, and the expression that it follows."""

    value: Any
    expression: Expression


Expressions = tuple[tuple[str, Expression], ...]


@dataclass(eq=False, repr=False)
class Field:
    """Free text; the subclasses read other things.

    A declaration is a constant, compared by identity. Generating more methods for each class would slow start-up.
    """

    name: str
    label: str
    help: str
    default: Any = None
    required: bool = False
    # Applies only while the named field has one of these values.
    when: tuple[str, tuple[Any, ...]] | None = None
    # Setting this field clears these, which say the same thing another way.
    replaces: tuple[str, ...] = ()

    tunable: ClassVar[bool] = False

    def parse(self, raw: Any, scope: Scope) -> Any:
        if isinstance(raw, bool) or not isinstance(raw, str | int):
            raise InputError(f"{quoted(raw)} must be text, in quotes")
        return str(raw)

    def read(self, raw: Any, scope: Scope) -> Any:
        """As `parse`, but a numeric field also takes `= expression`."""
        if isinstance(raw, Derived):
            return raw
        if scope.variables is None or not (self.tunable or isinstance(self, Integer)) or not is_expression(raw):
            return self.parse(raw, scope)
        expression = Expression.parse(raw)
        number = expression.number(scope.variables)
        if isinstance(number, complex) and not isinstance(self, Impedance):
            raise InputError(f"{quoted(expression.text)} is complex, but this is a real number")
        return Derived(self.parse(number, Scope()), expression)

    def of_number(self, number: Any) -> Any:
        """The value that a number in SI base units stands for, unchecked."""
        return number

    def dump(self, value: Any) -> Any:
        """What a file holds."""
        return self.text(value)

    def text(self, value: Any) -> str:
        """Text that `parse` reads back as exactly this value."""
        return str(value)

    def split(self, value: Any) -> tuple[str, str]:
        """The text to edit, and the unit that a bare number takes beside it."""
        return "" if value is None else self.text(value), ""

    def takes(self) -> str:
        """What the reference page says that it accepts."""
        return "text"

    def applies(self, values: Values) -> bool:
        return self.when is None or values.get(self.when[0]) in self.when[1]

    def size(self, value: Any) -> float:
        """The number that tuning changes."""
        return value

    def resized(self, value: Any, size: Any) -> Any:
        return size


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
class Choice(Field):
    choices: tuple[str, ...] = ()

    def parse(self, raw: Any, scope: Scope) -> Any:
        for choice in self.choices:
            if str(raw).strip().lower() == choice.lower():
                return choice
        raise InputError(f"{quoted(raw)} is not one of {', '.join(self.choices)}")

    def takes(self) -> str:
        return ", ".join(f"`{choice}`" for choice in self.choices)


@dataclass(eq=False, repr=False)
class Flag(Field):
    default: Any = False

    def parse(self, raw: Any, scope: Scope) -> Any:
        word = str(raw).strip().lower()
        if word not in ("true", "yes", "on", "1", "false", "no", "off", "0"):
            raise InputError(f"{quoted(raw)} is neither true nor false")
        return word in ("true", "yes", "on", "1")

    def text(self, value: Any) -> str:
        return "yes" if value else "no"

    def dump(self, value: Any) -> Any:
        return value

    def takes(self) -> str:
        return "`true`, `false`"


def items_of(raw: Any, separator: str = r"[,;\s]+") -> list[Any]:
    """A list from a file, or the same typed on one line."""
    if isinstance(raw, list | tuple):
        return list(raw)
    return [item.strip() for item in re.split(separator, str(raw).strip(" []")) if item.strip()]


class Ports(Field):
    def parse(self, raw: Any, scope: Scope) -> Any:
        ports = tuple(Integer("", "", "", low=1, high=999).parse(item, scope) for item in items_of(raw))
        if not ports or len(set(ports)) < len(ports):
            raise InputError("name each port once, like 2,1")
        return ports

    def text(self, value: Any) -> str:
        return ",".join(map(str, value))

    def dump(self, value: Any) -> Any:
        return list(value)

    def takes(self) -> str:
        return "port numbers"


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


@dataclass(eq=False, repr=False)
class Matrix(Field):
    """A square matrix of complex values. On one line, rows are parted by semicolons."""

    order: int | None = None

    def parse(self, raw: Any, scope: Scope) -> Any:
        rows = items_of(raw, r";|\]\s*,\s*\[")
        matrix = tuple(tuple(self.entry(item) for item in items_of(row, ",")) for row in rows)
        order = self.order or len(matrix)
        if not matrix or len(matrix) != order or any(len(row) != order for row in matrix):
            raise InputError(f"needs {order or 2} rows of {order or 2} values, like 0, 1; 1, 0")
        return matrix

    def entry(self, raw: Any) -> Any:
        return parse_complex(raw)

    def text(self, value: Any) -> str:
        return "; ".join(", ".join(map(rectangular, row)) for row in value)

    def dump(self, value: Any) -> Any:
        return [[Impedance("", "", "").dump(entry) for entry in row] for row in value]

    def takes(self) -> str:
        return "rows of complex values"


def find_field(fields: Iterable[Field], name: str) -> Field:
    by_name = {field.name: field for field in fields}
    if name.lower() not in by_name:
        error = unknown("key", name, by_name)
        error.field = name
        raise error
    return by_name[name.lower()]


def parse_values(fields: Iterable[Field], raw: Values, scope: Scope) -> dict[str, Any]:
    """Read each given value by its field, naming the field in any error."""
    fields, values = tuple(fields), {}
    scope = replace(scope, siblings={**scope.siblings, **raw})
    for name, item in raw.items():
        declared = find_field(fields, name)
        with located(declared.name, name):
            values[declared.name] = None if item is None else declared.read(item, scope)
    return values


def with_defaults(fields: Iterable[Field], given: Values) -> dict[str, Any]:
    return {field.name: field.default if given.get(field.name) is None else given[field.name] for field in fields}


def split_derived(changes: Values, before: Expressions = ()) -> tuple[dict[str, Any], Expressions]:
    """The plain values, and the expressions that hold after these changes."""
    kept = {name: expression for name, expression in before if name not in changes}
    new = {name: value.expression for name, value in changes.items() if isinstance(value, Derived)}
    values = {name: value.value if isinstance(value, Derived) else value for name, value in changes.items()}
    return values, tuple(sorted((kept | new).items()))


def as_typed(values: Values, expressions: Expressions) -> dict[str, Any]:
    """The values as a form or a file shows them."""
    return {**values, **{name: Derived(values[name], expression) for name, expression in expressions}}
