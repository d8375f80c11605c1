"""One number of a design, for tuning, optimising or varying."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..errors import InputError, located, unknown_name
from ..numeric import ComplexTerm, Reals
from ..tiles.tile import Tile
from ..values.fields.field import Field
from ..values.fields.numbers import Number
from ..values.formulas import Formulas
from ..values.length import Length
from ..values.notation import plain, si
from ..values.variables import resolve_variables, roots_of
from .design import Design


@dataclass(frozen=True)
class Knob:
    """A field of the tile in `row`; in row 0, of the source; with no field, the variable `name`."""

    row: int
    name: str
    field: Field | None = None

    @staticmethod
    def find(design: Design, target: str) -> "Knob":
        """From `C1.c`, `3.length` or a variable's name."""
        owner, _, name = target.strip().rpartition(".")
        with located(target):
            if owner in ("", "variables"):
                return _variable_knob(design, name)
            return _tile_knob(design, design.row_of(owner), name)

    def value(self, design: Design) -> Any:
        """What it holds in this design: a `Variable`, or whatever its field parses."""
        if self.field is None:
            return design.variable_by_name[self.name]
        if self.row:
            return design.tiles[self.row - 1].effective(self.name)
        return design.source_z if self.name == "z" else design.source.power

    def size(self, design: Design) -> float:
        """The number that turning changes, in the unit that the value is kept in."""
        value = self.value(design)
        return self.field.size(value) if self.field else value.size

    def label(self, design: Design) -> str:
        """Its name, as `--set` takes it."""
        if self.field is None:
            return self.name
        if not self.row:
            return f"source.{self.name}"
        owner = design.tiles[self.row - 1].name or self.row
        return f"{owner}.{self.name}"

    def text(self, design: Design, figures: int = 6) -> str:
        """Its value, with its unit."""
        value = self.value(design)
        if self.field is None or isinstance(value, Length):
            return value.text(figures)
        if isinstance(self.field, Number):
            return si(value, self.field.unit, figures)
        return self.field.text(value)

    def turned(self, design: Design, size: float, figures: int = 6) -> Design:
        """The design with this size, checked. The size is rounded, so that what is shown is what is saved."""
        size = float(plain(size, figures))
        if self.field is None:
            return design.with_variable(self.value(design).resized(size))
        value = self.field.resized(self.value(design), size)
        if self.row:
            return design.spliced(self.row, 1, [design.tiles[self.row - 1].set(**{self.name: value})])
        return design.set(f"source.{self.name}", value)


def _variable_knob(design: Design, name: str) -> Knob:
    plain_names = roots_of(design.variable_by_name, design.variable_by_name)
    if not plain_names:
        raise InputError("name a tile and a field, like C1.c")
    if name not in plain_names:
        raise unknown_name("plain variable", name, plain_names)
    return Knob(0, name)


def _tile_knob(design: Design, row: int, name: str) -> Knob:
    tile = design.tiles[row - 1]
    field = tile.field(name)
    expressions = dict(tile.expressions)
    if field.name in expressions:
        raise InputError(f"it follows '{expressions[field.name]}'; name the variable instead")
    if not field.tunable or not field.applies(tile.values) or tile.effective(field.name) is None:
        raise InputError("it has no number to vary; give it a value first")
    return Knob(row, field.name, field)


def _knobs_behind(design: Design, names: Iterable[str]) -> list[Knob]:
    """The plain variables that these names come down to, where they have a size to scale."""
    variables = design.variable_by_name
    return [Knob(0, name) for name in roots_of(names, variables) if variables[name].value]


def knobs_of_row(design: Design, row: int) -> list[Knob]:
    """What can be tuned there, the main one first. An expression stands for its variables; row 0 has them all."""
    if not row:
        bound = dict(design.source.expressions)
        own = [Knob(0, field.name, field) for field in design.source.FIELDS if field.name not in bound]
        return _knobs_behind(design, design.variable_by_name) + own
    tile = design.tiles[row - 1]
    bound = dict(tile.expressions)
    fields = tile.tunable_fields()
    own = [Knob(row, field.name, field) for field in fields if field.name not in bound]
    variables = _knobs_behind(design, tile.variable_names())
    main_is_bound = bool(fields) and fields[0].name in bound
    return variables + own if main_is_bound else own + variables


def _following_arrays(tile: Tile, numbers: Mapping[str, ComplexTerm]) -> dict[str, object]:
    """The tile's values that depend on variables, where those may be arrays."""
    values: dict[str, object] = {}
    if tile.variable_names():
        for name, expression in tile.expressions:
            values[name] = tile.field(name).of_number(np.asarray(expression.evaluate(numbers)))
        for name, value in tile.given:
            if isinstance(value, Formulas):
                values[name] = value.bound_to(numbers)
    return values


def with_arrays(design: Design, sizes: Mapping[Knob, Reals]) -> Design:
    """Unchecked, with an array of sizes for each knob, shaped (run, 1): many designs to be solved as one."""
    changed = {knob.name: knob.value(design).resized(size) for knob, size in sizes.items() if knob.field is None}
    numbers = resolve_variables((design.variable_by_name | changed).values(), checked=False)
    outside_tiles = (*design.expressions, *design.source.expressions)
    fixed = [name for _, expression in outside_tiles for name in expression.names]
    if not changed.keys().isdisjoint(roots_of(fixed, design.variable_by_name)):
        raise InputError("a variable that sets the source or the reference cannot be varied here")
    tiles = []
    for row, tile in enumerate(design.tiles, 1):
        values = _following_arrays(tile, numbers) if changed else {}
        for knob, size in sizes.items():
            if knob.field and knob.row == row:
                values[knob.name] = knob.field.resized(knob.value(design), size)
        if values:
            given = dict(tile.given) | values
            tile = replace(tile, given=tuple(given.items()), many=True)
        tiles.append(tile)
    return replace(design, port=0, tiles=tuple(tiles))
