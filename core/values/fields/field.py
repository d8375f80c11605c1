"""What every field declares, and a value that follows an expression."""

from dataclasses import dataclass
from typing import Any, ClassVar

from ...errors import InputError, quoted
from ..expression import Expression, is_expression
from .scope import Scope, Values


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
    may_be_complex: ClassVar[bool] = False

    @property
    def takes_expressions(self) -> bool:
        return self.tunable

    def parse(self, raw: Any, scope: Scope) -> Any:
        if isinstance(raw, bool) or not isinstance(raw, str | int):
            raise InputError(f"{quoted(raw)} must be text, in quotes")
        return str(raw)

    def read(self, raw: Any, scope: Scope) -> Any:
        """As `parse`, but a numeric field also takes `= expression`."""
        if isinstance(raw, Derived):
            return raw
        if scope.variables is None or not self.takes_expressions or not is_expression(raw):
            return self.parse(raw, scope)
        expression = Expression.parse(raw)
        number = expression.number(scope.variables)
        if isinstance(number, complex) and not self.may_be_complex:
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
