"""A tile given by expressions in the frequency."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...errors import InputError, quoted
from ...network.chain import Chain, State
from ...numeric import Array
from ...values.expression import Expression
from ...values.fields.choices import Choice
from ...values.fields.field import Field
from ...values.fields.lists import items_of
from ...values.fields.scope import Scope, Values
from ...values.formulas import Formulas, frequency_names
from ...values.notation import describe_ranges, impedance
from ..kind import Context, Kind, Starter, Stress
from ..two_terminal import TwoTerminal


@dataclass(eq=False, repr=False)
class _FormulaField(Field):
    count: int = 1

    def parse(self, raw: Any, scope: Scope) -> Any:
        if isinstance(raw, Formulas):
            expressions = raw.expressions
        elif self.count == 1:
            expressions = (Expression.parse(raw),)
        else:
            # Commas inside brackets belong to a function.
            rows = [row if isinstance(row, list) else _outer_items(str(row)) for row in items_of(raw, ";")]
            if [len(row) for row in rows] != [2, 2]:
                raise InputError("needs two rows of two expressions, like 1, j*w*1u; 0, 1")
            expressions = tuple(Expression.parse(item) for row in rows for item in row)
        known = scope.variables or {}
        for expression in expressions:
            probe = expression.evaluate(frequency_names(np.array([1.1, 1.3e6, 1.7e9])) | dict(known))
            if not np.any(abs(probe) < 1e60):
                raise InputError(f"{quoted(expression.text)} is too large, or has no value")
        return Formulas(expressions).bound_to(known)

    def text(self, value: Any) -> str:
        texts = [expression.text for expression in value.expressions]
        return texts[0] if self.count == 1 else f"{texts[0]}, {texts[1]}; {texts[2]}, {texts[3]}"

    def dump(self, value: Any) -> Any:
        texts = [expression.text for expression in value.expressions]
        return texts[0] if self.count == 1 else [texts[:2], texts[2:]]

    def takes(self) -> str:
        return "expression" if self.count == 1 else "two rows of two expressions"


def _outer_items(text: str) -> list[str]:
    items, depth = [""], 0
    for piece in re.split(r"([(),])", text):
        depth += {"(": 1, ")": -1}.get(piece, 0)
        items[-1:] = [items[-1], ""] if piece == "," and not depth else [items[-1] + piece]
    return items


def _evaluated(formulas: Formulas, context: Context) -> list[Array]:
    """A pole at 0 Hz, such as a capacitor's, takes its value from just above, where it is as good as infinite."""
    results = formulas.at(context.f)
    if not context.f.all():
        near = formulas.at(np.maximum(context.f, 1e-50))
        results = [np.where(np.isfinite(value), value, limit) for value, limit in zip(results, near, strict=True)]
    broken = ~np.all([abs(value) < 1e100 for value in np.broadcast_arrays(*results)], axis=0)
    if broken.any():
        where = broken.reshape(-1, len(context.f)).any(axis=0)
        context.notices.append(f"the formula is too large or has no value at {describe_ranges(context.f, where)}")
    return [np.where(broken, np.nan, value) for value in results]


class Formula(TwoTerminal):
    name = "formula"
    help = "An impedance or a matrix, as expressions in `f` (Hz), `w` (2πf), `s` (jw) and the design's variables."
    own_fields = (
        _FormulaField("z", "Z", "An impedance, such as 5 + j*w*1.2u.", replaces=("values",)),
        Choice(
            "position",
            "Position",
            "Where Z goes; `load` ends the ladder.",
            "series",
            choices=("series", "shunt", "load"),
        ),
        _FormulaField("values", "Or matrix", "Instead of Z: 11, 12; 21, 22.", replaces=("z", "position"), count=4),
        Choice("type", "Matrix type", "S and T are at the reference.", "s", choices=("s", "y", "z", "abcd", "t")),
    )

    def check(self, values: Values) -> None:
        if (values["z"] is None) == (values["values"] is None):
            raise InputError("give either z or values", "z")
        if values["values"] and values["position"] != "series":
            raise InputError("position: counts only for z", "position")
        if values["z"] and values["type"] != "s":
            raise InputError("type: counts only for values", "type")
        if self.is_one_port(values) and (values["bypass"] or values["flip"] or values["invert"]):
            raise InputError("a load cannot be bypassed, flipped or inverted", "position")

    def is_one_port(self, values: Values) -> bool:
        return values["position"] == "load"

    def part(self, values: Values, context: Context) -> State:
        [z] = _evaluated(values["z"], context)
        is_open = (context.f == 0) & (abs(z) > 1e30)
        return State(np.where(is_open, 1, z), np.where(is_open, 0, 1))

    termination = part

    def chain(self, values: Values, context: Context) -> Chain:
        if values["z"]:
            return super().chain(values, context)
        m11, m12, m21, m22 = _evaluated(values["values"], context)
        return Chain.of_parameters(values["type"], m11, m12, m21, m22, context.reference)

    def growing(self, values: Values, context: Context, share: Array) -> Chain | None:
        return super().growing(values, context, share) if values["z"] else None

    def stresses(self, values: Values, context: Context, near: State, far: State) -> list[Stress]:
        is_branch = values["z"] and values["position"] != "load"
        return (TwoTerminal if is_branch else Kind).stresses(self, values, context, near, far)

    def glyph(self, values: Values) -> str:
        return self.symbol(values, "f")

    def summary(self, values: Values) -> str:
        return values["z"].expressions[0].text if values["z"] else f"{values['type'].upper()} formula"

    def details(self, values: Values, context: Context) -> list[str]:
        return [f"alone: {impedance(self.part(values, context).z().item())} Ω"] if values["z"] else []

    def starters(self, omega: float, reference: float) -> list[Starter]:
        return [
            Starter(
                "formula",
                {"z": "1 + j*w*10n"},
                about="An impedance or a matrix, as an expression in f",
                keywords="equation function custom model laplace",
            )
        ]
