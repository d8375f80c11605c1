"""A design's named values."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from graphlib import CycleError, TopologicalSorter
from typing import Any

from ..errors import InputError, located, quoted
from ..numeric import Term
from .expression import CONSTANTS, FUNCTIONS, NAME, Expression, is_expression
from .notation import decimal_of, plain, rectangular, si
from .units import METRES, normalise_typed, parse_complex, parse_with_unit


@dataclass(frozen=True)
class Variable:
    name: str
    # In SI base units, or an expression in other variables.
    value: Term
    # Only for showing it: a base unit, or a unit of length.
    unit: str = ""

    @staticmethod
    def parse(name: str, raw: Any) -> "Variable":
        with located(name, name):
            if not NAME.fullmatch(name) or name != normalise_typed(name):
                raise InputError("a name is letters, digits and _, starting with a letter")
            if name in (*CONSTANTS, *FUNCTIONS, "f"):
                raise InputError("this name has a meaning already; choose another")
            if is_expression(raw):
                return Variable(name, Expression.parse(raw))
            if isinstance(raw, complex) or (isinstance(raw, str) and ("j" in raw or "@" in raw)):
                return Variable(name, parse_complex(raw, "Ω"))
            return Variable(name, *parse_with_unit(raw))

    def in_place_of(self, old: "Variable") -> "Variable":
        """Refuse henries for farads."""
        new_unit, old_unit = ("m" if unit in METRES else unit for unit in (self.unit, old.unit))
        if new_unit and old_unit and new_unit != old_unit:
            raise InputError(f"{self.name}: it is {old.text(6)}, so it cannot take {self.text(6)}")
        return self

    def text(self, figures: int | None = None) -> str:
        if isinstance(self.value, Expression | complex):
            return rectangular(self.value, figures) if isinstance(self.value, complex) else str(self.value)
        if self.unit in METRES:
            size = float(decimal_of(self.value) / Decimal(METRES[self.unit]))
            if figures or parse_with_unit(f"{plain(size)} {self.unit}")[0] == self.value:
                return f"{plain(size, figures)} {self.unit}"
        return si(self.value, "m" if self.unit in METRES else self.unit, figures)

    def dump(self) -> Any:
        return self.value if isinstance(self.value, float) and not self.unit else self.text()

    @property
    def size(self) -> float:
        """The number that tuning changes, in the variable's own unit."""
        return self.value / float(METRES.get(self.unit, 1))

    def resized(self, size: Term) -> "Variable":
        scale = METRES.get(self.unit, "1")
        value = float(decimal_of(size) * Decimal(scale)) if isinstance(size, float) else size * float(scale)
        return Variable(self.name, value, self.unit)


def resolve_variables(variables: Iterable[Variable], checked: bool = True) -> dict[str, Term]:
    """Every variable's number. Unchecked, the values may be arrays."""
    given = {variable.name: variable.value for variable in variables}
    needs = {name: value.names if isinstance(value, Expression) else [] for name, value in given.items()}
    try:
        order = [name for name in TopologicalSorter(needs).static_order() if name in given]
    except CycleError as error:
        cycle = error.args[1][::-1]
        raise InputError(f"these variables depend on each other: {quoted(' → '.join(cycle))}", cycle[0]) from None
    values = dict(given)
    for name in order:
        if isinstance(value := given[name], Expression):
            with located(name, name):
                values[name] = value.number(values) if checked else value.evaluate(values)
    return values


def roots_of(names: Iterable[str], variables: Mapping[str, Variable]) -> list[str]:
    """The plain, real variables that these names come down to."""
    seen = list(dict.fromkeys(names))
    for name in seen:
        if name in variables and isinstance(value := variables[name].value, Expression):
            seen += [other for other in value.names if other not in seen]
    return [name for name in seen if name in variables and isinstance(variables[name].value, float)]
