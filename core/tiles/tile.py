"""One row of a ladder, as an immutable value."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from ..errors import InputError, located, quoted, unknown_name
from ..formats.measured import Measured
from ..network.network import Network
from ..values.fields.field import Expressions, Field
from ..values.fields.lists import items_of
from ..values.fields.numbers import Number
from ..values.fields.records import find_field, parse_values, split_derived, with_defaults
from ..values.fields.scope import Scope, Values
from ..values.formulas import Formulas
from ..values.notation import plain
from .kind import Kind
from .registry import KINDS

NAME = Field("name", "Name", "A name for the list, and for --set. It must be unique.")
_SPREAD = Number("", "", "", unit="%", low=0, high=99)


class _Tolerance(Field):
    """Per cent by field. The name "" stands for the tile's main field."""

    def parse(self, raw: Any, scope: Scope) -> Any:
        if isinstance(raw, tuple):
            return raw
        pairs = (
            raw.items()
            if isinstance(raw, dict)
            else (item.rpartition("=")[::2] for item in items_of(raw, r"[;,](?![0-9])"))
        )
        spreads = []
        for name, text in pairs:
            if not isinstance(text, str) and text != 0:
                raise InputError(f'{name}: {quoted(text)} reads two ways; write it like "5 %"')
            spreads.append((name.strip(), _SPREAD.parse(str(text).strip().removeprefix("±"), Scope())))
        return tuple(spreads)

    def text(self, value: Any) -> str:
        return ", ".join(f"{name}={plain(spread)} %" for name, spread in value)


TOLERANCE = _Tolerance(
    "tolerance", "Tolerance", "For a tolerance run: 5 % for the main value, or such as l=10 %, c=5 %."
)


@dataclass(frozen=True)
class Tile:
    """Build one with `Tile.of("series", l="1.2 uH", ql=200)`, which checks the values."""

    kind: str
    given: tuple[tuple[str, Any], ...] = ()
    name: str = ""
    # Per cent, by field.
    tolerance: tuple[tuple[str, float], ...] = ()
    # The fields that follow an expression. `given` holds their present values.
    expressions: Expressions = ()
    # Some of its values are arrays, one row a run.
    many: bool = False
    # Its block of the design file, so that its comments move with it.
    text: str = field(default="", compare=False, repr=False)

    @staticmethod
    def of(kind: str, name: str = "", **values: Any) -> "Tile":
        return Tile.parse({"kind": kind, "name": name, **values}, Scope())

    @staticmethod
    def parse(table: Values, scope: Scope) -> "Tile":
        raw = dict(table)
        kind = str(raw.pop("kind", "")).strip().lower()
        if not kind:
            misspelt = next((key for key in raw if "'kind'" in str(unknown_name("key", key, ["kind"]))), "")
            raise InputError(f"there is no `kind`; choose from {', '.join(KINDS)}", misspelt)
        if kind not in KINDS:
            raise InputError(str(unknown_name("kind", kind, KINDS)), "kind")
        fields = KINDS[kind].fields
        values = parse_values((NAME, *fields, TOLERANCE), raw, scope)
        values, expressions = split_derived(values)
        tile = Tile(kind, expressions=expressions).named(values.pop("name", ""))._holding(values)
        return tile.with_tolerance(values.get("tolerance"))

    @cached_property
    def declaration(self) -> Kind:
        return KINDS[self.kind]

    @cached_property
    def values(self) -> Values:
        """Every field's value, with defaults for those not given."""
        return with_defaults(self.declaration.fields, dict(self.given))

    @property
    def measured(self) -> Measured | None:
        return self.values.get("file")

    @property
    def one_way_data(self) -> Network | None:
        """Its data, where that is in the ladder and its S12 and S22 were not measured."""
        return None if self.bypassed else self.declaration.one_way_data(self.values)

    @cached_property
    def bypassed(self) -> bool:
        return bool(self.values.get("bypass"))

    @property
    def is_one_port(self) -> bool:
        return self.declaration.is_one_port(self.values)

    @property
    def ends_ladder(self) -> bool:
        """Whether it would, in the last row."""
        return self.is_one_port or (self.declaration.terminates and not self.bypassed)

    def field(self, name: str) -> Field:
        return find_field(self.declaration.fields, name)

    def effective(self, name: str) -> Any:
        """A field's value, or the one that it takes from a preset."""
        value = self.values[name]
        return self.declaration.implied(self.values).get(name) if value is None else value

    def tunable_fields(self) -> list[Field]:
        """The numeric fields that have a size to scale, the main one first."""
        fields = [field for field in self.declaration.fields if field.tunable and field.applies(self.values)]
        sized = [field for field in fields if self.effective(field.name) and field.size(self.effective(field.name))]
        return sorted(sized, key=lambda field: field.name in self.declaration.secondary_fields)

    def named(self, name: str) -> "Tile":
        name = name.strip()
        if re.fullmatch(r"[0-9]+", name):
            raise InputError(f"name: {quoted(name)} would read as a row number; add a letter", "name")
        return replace(self, name=name)

    def with_tolerance(self, spreads: Iterable[tuple[str, float]] | None) -> "Tile":
        named = {}
        with located("tolerance", "tolerance"):
            for name, spread in spreads or ():
                declared = self.field(name) if name else next(iter(self.tunable_fields()), None)
                if declared is None or not declared.tunable or self.effective(declared.name) is None:
                    raise InputError(f"{name or 'this tile'} has no number to vary")
                named[declared.name] = spread
        return replace(self, tolerance=tuple(sorted(named.items())))

    def set(self, scope: Scope | None = None, /, **raw: Any) -> "Tile":
        """A copy with these fields changed; None clears one. Values that they supersede are dropped."""
        scope = replace(scope or Scope(), siblings=dict(self.given))
        changes, expressions = split_derived(
            parse_values((*self.declaration.fields, TOLERANCE), raw, scope), self.expressions
        )
        if "tolerance" in changes:
            spreads = changes.pop("tolerance")
            return self.set(scope, **{key: raw[key] for key in raw if key.lower() != "tolerance"}).with_tolerance(
                spreads
            )
        values = dict(self.given)
        for name, value in changes.items():
            values.update(
                dict.fromkeys(self.field(name).replaces if value is not None and value != self.values[name] else ())
            )
        values |= changes
        for declared in self.declaration.fields:
            if declared.name not in changes and not declared.applies(with_defaults(self.declaration.fields, values)):
                values[declared.name] = None
        dropped = {name for name, value in values.items() if value is None}
        tile = replace(self, expressions=tuple(item for item in expressions if item[0] not in dropped))._holding(values)
        return replace(tile, tolerance=tuple(item for item in self.tolerance if tile.effective(item[0]) is not None))

    def variable_names(self) -> list[str]:
        formulas = [value for _, value in self.given if isinstance(value, Formulas)]
        return [name for source in (*dict(self.expressions).values(), *formulas) for name in source.names]

    def following(self, variables: Values) -> "Tile":
        """With its expressions worked out again."""
        formulas = {name: value for name, value in self.given if isinstance(value, Formulas)}
        if not formulas and not self.expressions:
            return self
        raw = {**dict(self.expressions), **formulas}
        fresh = parse_values(self.declaration.fields, raw, Scope(variables=variables))
        return self._holding(dict(self.given) | split_derived(fresh)[0])

    def holding(self, measured: Measured) -> "Tile":
        """With other data, and all else as it is."""
        return self._holding(dict(self.given) | {"file": measured})

    def _holding(self, values: Values) -> "Tile":
        fields = self.declaration.fields
        given = {
            field.name: values[field.name] for field in fields if values.get(field.name) not in (None, field.default)
        }
        tile = replace(self, given=tuple(given.items()))
        for declared in fields:
            if declared.required and declared.name not in given:
                raise InputError(f"{declared.name}: a {self.kind} tile needs this", declared.name)
            if declared.when and declared.name in given and not declared.applies(tile.values):
                needs = f"{declared.when[0]} is {' or '.join(map(str, declared.when[1]))}"
                raise InputError(f"{declared.name}: counts only where {needs}", declared.name)
        self.declaration.check(tile.values)
        return tile

    def summary(self) -> str:
        return self.declaration.summary(self.values)
