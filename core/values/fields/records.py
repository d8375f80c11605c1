"""Read a whole table of values by its fields."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from ...errors import located, unknown_name
from .field import Derived, Expressions, Field
from .scope import Scope, Values


def find_field(fields: Iterable[Field], name: str) -> Field:
    by_name = {field.name: field for field in fields}
    if name.lower() not in by_name:
        error = unknown_name("key", name, by_name)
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
