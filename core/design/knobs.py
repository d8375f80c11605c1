"""One number of a design, for tuning, optimising or varying."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ..errors import InputError, located, unknown_name
from ..numeric import Term
from ..tiles.tile import Tile
from ..values.expression import Expression
from ..values.fields.field import Field
from ..values.fields.numbers import Number
from ..values.formulas import Formulas
from ..values.length import Length
from ..values.notation import plain, si
from ..values.variables import Variable, resolve_variables, roots_of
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
                plain_ones = roots_of(design.variable_by_name, design.variable_by_name)
                if name not in plain_ones:
                    raise (
                        unknown_name("plain variable", name, plain_ones)
                        if plain_ones
                        else InputError("name a tile and a field, like C1.c")
                    )
                return Knob(0, name)
            row = design.row_of(owner)
            tile = design.tiles[row - 1]
            field = tile.field(name)
            if field.name in dict(tile.expressions):
                raise InputError(f"it follows '{dict(tile.expressions)[field.name]}'; name the variable instead")
            if not field.tunable or not field.applies(tile.values) or tile.effective(field.name) is None:
                raise InputError("it has no number to vary; give it a value first")
            return Knob(row, field.name, field)

    def value(self, design: Design) -> Term:
        if self.field is None:
            return design.variable_by_name[self.name]
        if self.row:
            return design.tiles[self.row - 1].effective(self.name)
        return design.source_z if self.name == "z" else design.source.power

    def size(self, design: Design) -> float:
        return self.field.size(self.value(design)) if self.field else self.value(design).size

    def label(self, design: Design) -> str:
        owner = (design.tiles[self.row - 1].name or self.row) if self.row else "source"
        return f"{owner}.{self.name}" if self.field else self.name

    def text(self, design: Design, figures: int = 6) -> str:
        value = self.value(design)
        if isinstance(value, Variable | Length):
            return value.text(figures)
        return (
            si(value, self.field.unit, figures)
            if isinstance(self.field, Number)
            else self.field.text(value)
            if self.field
            else ""
        )

    def turned(self, design: Design, size: float, figures: int = 6) -> Design:
        """Checked. The size is rounded, so that what is shown is what is saved."""
        size = float(plain(size, figures))
        if self.field is None:
            return design.with_variable(self.value(design).resized(size))
        value = self.field.resized(self.value(design), size)
        if self.row:
            return design.spliced(self.row, 1, [design.tiles[self.row - 1].set(**{self.name: value})])
        return design.set(f"source.{self.name}", value)


def knobs_of_row(design: Design, row: int) -> list[Knob]:
    """What can be tuned there, the main one first. An expression stands for its variables; row 0 has them all."""
    if row:
        tile = design.tiles[row - 1]
        bound = dict(tile.expressions)
        fields, names = [field for field in tile.tunable_fields() if field.name not in bound], tile.variable_names()
        main_is_bound = bool(names) and (not fields or tile.tunable_fields()[0].name in bound)
    else:
        fields = [field for field in design.source.FIELDS if field.name not in dict(design.source.expressions)]
        names, main_is_bound = list(design.variable_by_name), True
    variables = [
        Knob(0, name) for name in roots_of(names, design.variable_by_name) if design.variable_by_name[name].value
    ]
    own = [Knob(row, field.name, field) for field in fields]
    return variables + own if main_is_bound else own + variables


def with_arrays(design: Design, sizes: Mapping[Knob, Term]) -> Design:
    """Unchecked, with an array of sizes for each knob, shaped (run, 1): many designs to be solved as one."""
    changed = {knob.name: knob.value(design).resized(size) for knob, size in sizes.items() if knob.field is None}
    numbers = resolve_variables((changed.get(variable.name, variable) for variable in design.variables), checked=False)

    def follow(field: Field, expression: Expression) -> Term:
        return field.of_number(np.asarray(expression.evaluate(numbers)))

    def varied(row: int, tile: Tile) -> Tile:
        values = {}
        if changed and tile.variable_names():
            values = {name: follow(tile.field(name), expression) for name, expression in tile.expressions}
            values |= {name: value.bound_to(numbers) for name, value in tile.given if isinstance(value, Formulas)}
        values |= {
            k.name: k.field.resized(k.value(design), size) for k, size in sizes.items() if k.field and k.row == row
        }
        return replace(tile, given=tuple((dict(tile.given) | values).items()), many=True) if values else tile

    fixed = {
        name for record in (design, design.source) for _, expression in record.expressions for name in expression.names
    }
    if changed.keys() & set(roots_of(fixed, design.variable_by_name)):
        raise InputError("a variable that sets the source or the reference cannot be varied here")
    return replace(design, port=0, tiles=tuple(varied(row, tile) for row, tile in enumerate(design.tiles, 1)))
