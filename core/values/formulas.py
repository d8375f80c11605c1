"""Expressions in the frequency, as a value that a field can hold."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ..numeric import Array, Term
from .expression import Expression


def frequency_names(f: Term) -> dict[str, Term]:
    return {"f": f, "w": 2 * np.pi * f, "s": 2j * np.pi * f}


@dataclass(frozen=True)
class Formulas:
    """One expression or four, with the values of the variables that they use."""

    expressions: tuple[Expression, ...]
    variables: tuple[tuple[str, Term], ...] = ()

    @property
    def names(self) -> list[str]:
        return [name for expression in self.expressions for name in expression.names]

    def bound_to(self, variables: Mapping[str, Term]) -> "Formulas":
        return replace(
            self, variables=tuple((name, variables[name]) for name in dict.fromkeys(self.names) if name in variables)
        )

    def at(self, f: Term) -> list[Array]:
        values = frequency_names(f) | dict(self.variables)
        return [expression.evaluate(values) + np.zeros(np.shape(f), complex) for expression in self.expressions]
