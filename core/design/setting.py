"""Setting one value of a design: which one a text names, and reading it into its record."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any, Literal, NamedTuple

from ..errors import InputError, located, unknown_name
from ..values.fields.records import parse_values, split_derived
from ..values.fields.scope import Scope


class Target(NamedTuple):
    """The value that a text such as `C1.c`, `source.power` or `variables.f0` names."""

    section: Literal["tiles", "source", "sweep", "variables"]
    # What stands before the dot; empty for a variable's bare name.
    owner: str
    name: str

    @staticmethod
    def parse(text: str, tile_names: Collection[str], variable_names: Collection[str]) -> "Target":
        """A tile's name comes before a section's, so a tile may be called `source`."""
        owner, dot, name = text.strip().rpartition(".")
        if dot:
            if owner in ("source", "sweep", "variables") and owner not in tile_names:
                return Target(owner, owner, name)
            return Target("tiles", owner, name)
        if name in variable_names:
            return Target("variables", "", name)
        with located(text):
            if variable_names:
                raise unknown_name("variable", name, variable_names)
            raise InputError("name a tile and a field, like C1.c or 3.length")


def with_values(record: Any, raw: Mapping[str, Any], scope: Scope | None = None) -> Any:
    """A copy of a Source, Sweep, View or Design with these values read into it; None restores a default."""
    values, expressions = split_derived(
        parse_values(record.FIELDS, raw, scope or Scope()), getattr(record, "expressions", ())
    )
    defaults = {field.name: field.default for field in record.FIELDS}
    superseded = [name for field in record.FIELDS if values.get(field.name) is not None for name in field.replaces]
    values = dict.fromkeys(superseded) | values
    expressions = tuple(item for item in expressions if values.get(item[0], 0) is not None)
    values = {name: defaults[name] if value is None else value for name, value in values.items()}
    return replace(record, **values, **({"expressions": expressions} if hasattr(record, "expressions") else {}))
