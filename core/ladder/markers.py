"""Searches along a sweep: extremes, resonances and bandwidth."""

from typing import NamedTuple

import numpy as np

from ..design.design import Design
from ..numeric import Array, Reals
from .solver import Solution, Solver


def _refined(design: Design, low: float, high: float, quantity: str, score: np.ufunc) -> float:
    """Narrow down on the lowest `score` between two sweep points, so that the answer is not tied to their spacing."""
    found = low
    for _ in range(3):
        f = np.linspace(low, high, 41)
        values = score(Solver().solve(design, f)[quantity])
        best = int(np.argmin(np.where(np.isnan(values), np.inf, values)))
        low, high, found = f[max(best - 1, 0)], f[min(best + 1, 40)], float(f[best])
    return found


def find_extreme(solution: Solution, quantity: str, largest: bool, within: Array) -> float | None:
    """The frequency of a real quantity's minimum or maximum, among the points that `within` marks."""
    score = np.negative if largest else np.positive
    values = score(solution[quantity])
    candidates = np.flatnonzero(within & ~np.isnan(values))
    if not len(candidates):
        return None
    best = int(candidates[np.argmin(values[candidates])])
    if ".unwrapped" in quantity.lower() or not np.isfinite(values[best]):
        return float(solution.f[best])
    low, high = max(best - 1, candidates[0]), min(best + 1, candidates[-1])
    return _refined(solution.design, solution.f[low], solution.f[high], quantity, score)


def next_resonance(solution: Solution, node: int, after: float) -> float | None:
    """The next frequency, wrapping round, where the reactance changes sign: through zero or through a pole."""
    quantity = f"gamma.im@{node}"
    values = solution[quantity]
    signed = np.flatnonzero(abs(values) > 1e-12)
    turns = np.flatnonzero(np.diff(np.sign(values[signed])) != 0)
    if not len(turns):
        return None
    low, high = solution.f[signed[turns]], solution.f[signed[turns + 1]]
    first = int(np.searchsorted(high, after, "right"))
    found = [
        _refined(solution.design, low[i % len(turns)], high[i % len(turns)], quantity, np.abs)
        for i in (first, first + 1)
    ]
    # The first may be the one that the marker already stands on.
    return found[0] if found[0] > after * (1 + 1e-6) or first == len(turns) else found[1]


class SwrBand(NamedTuple):
    low: float
    high: float
    # The band runs on past the sweep or into a gap, so it is at least this wide.
    open_ended: bool


def swr_band(f: Reals, swr: Array, near: float, limit: float = 2) -> SwrBand | None:
    """The stretch with SWR within `limit` that holds the frequency `near`, or else lies closest to it."""
    good = swr <= limit
    if not good.any():
        return None
    inside = np.flatnonzero(good)
    centre = inside[np.argmin(abs(f[inside] - near))]
    outside = np.flatnonzero(~good)
    below, above = outside[outside < centre], outside[outside > centre]
    first, last = below[-1] + 1 if len(below) else 0, above[0] - 1 if len(above) else len(f) - 1

    def edge(inner: int, outer: int) -> tuple[float, bool]:
        if not 0 <= outer < len(f) or np.isnan(swr[outer]):
            return float(f[inner]), True
        # The reflection is straighter than the SWR, and finite.
        a, b, wanted = (1 - 2 / (value + 1) for value in (swr[inner], swr[outer], limit))
        return float(f[inner] + (f[outer] - f[inner]) * (wanted - a) / (b - a)), False

    (low, low_open), (high, high_open) = edge(first, first - 1), edge(last, last + 1)
    return SwrBand(low, high, low_open or high_open)
