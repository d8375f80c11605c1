"""Array types, and the arithmetic that must survive opens and shorts."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Reals = NDArray[np.floating]
Complexes = NDArray[np.complexfloating]
Mask = NDArray[np.bool_]
Indices = NDArray[np.integer]
# Real or complex, where either will do or it depends on the arguments.
Array = np.ndarray[Any, Any]

# A number, or an array that broadcasts against the frequencies (the last axis).
RealTerm = float | Reals
ComplexTerm = complex | Reals | Complexes
# The same, unchecked: for arithmetic in which numpy's own annotations lose the element type.
Term = Any

LIGHT_SPEED = 299_792_458.0
MU_0 = 1.25663706212e-6
DB_PER_NEPER = 20 / np.log(10)


def ratio(top: Term, bottom: Term) -> Array:
    """Divide, so that x/0 is plain infinity (numpy's complex one is half NaN) and 0/0 is a gap."""
    with np.errstate(all="ignore"):
        result = np.true_divide(top, bottom)
    if np.iscomplexobj(result) and not np.isfinite(result).all():
        infinite = ~np.isfinite(result) & np.isfinite(top) & np.isfinite(bottom) & (top != 0)
        result = np.where(infinite, np.inf, np.where(np.isfinite(result), result, complex(np.nan, np.nan)))
    return result


def squared_magnitude(value: Term) -> Array:
    """The squared magnitude."""
    return np.real(value) ** 2 + np.imag(value) ** 2


def is_present(value: Term) -> bool:
    """Whether a part is there: zero and absent both mean that it is not."""
    return bool(value.any()) if isinstance(value, np.ndarray) else bool(value)


def true_runs(mask: Array) -> list[tuple[int, int]]:
    """The first and last index of each run of True."""
    edges = np.flatnonzero(np.diff(np.concatenate(([0], mask.astype(np.int8), [0]))))
    return [(int(first), int(end) - 1) for first, end in zip(edges[::2], edges[1::2], strict=True)]


def unwrapped(phase: Reals) -> Reals:
    """Unwrap along the last axis, stepping over gaps."""
    known = np.isfinite(phase)
    if known.all():
        return np.unwrap(phase)
    if phase.ndim > 1:
        return np.array([unwrapped(row) for row in phase])
    result = phase.copy()
    result[known] = np.unwrap(phase[known])
    return result


def bisect(function: Callable[[Term], Term], target: Term, below: Term, above: Term) -> Term:
    """Where a monotonic function reaches `target`, between two positive ends; else the nearer end. Takes arrays."""
    for _ in range(44):
        middle = np.sqrt(below * above)
        short = function(middle) < target
        below, above = np.where(short, middle, below), np.where(short, above, middle)
    return np.sqrt(below * above)
