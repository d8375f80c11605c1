"""A filter's insertion loss and half-power points, as far as its sweep shows them."""

from typing import NamedTuple

import numpy as np

from ..ladder.solver import Solution, solve
from ..values.notation import si, span

# Solved between the two points of the sweep on either side of an edge, since a steep skirt is far from straight.
_POINTS = 33


class Passband(NamedTuple):
    # The least in the sweep, from the power that the source has available to the power in the load.
    loss_db: float
    # In hertz, where the power is half of the most: none, one for a cut-off, or the two outermost.
    edges: tuple[float, ...]
    # What lies between two edges is stopped, and not passed.
    is_notch: bool

    def edges_text(self) -> str:
        if not self.edges:
            return "none in this sweep"
        if len(self.edges) == 1:
            return f"cut-off {si(self.edges[0], 'Hz', 4)}"
        low, high = self.edges
        band = f"{span(low, high, 4)} ({si(high - low, 'Hz', 3)})"
        return f"notch {band}" if self.is_notch else band


def _edge(solution: Solution, before: int, level: float) -> float:
    """Where the gain crosses `level`, between the sweep's point `before` and the next."""
    f = np.linspace(solution.f[before], solution.f[before + 1], _POINTS)
    excess = solve(solution.design, f)["gt"] - level
    index = int(np.argmax(np.diff(excess >= 0)))
    share = excess[index] / (excess[index] - excess[index + 1])
    return float(f[index] + share * (f[1] - f[0]))


def find_passband(solution: Solution) -> Passband | None:
    """None where the sweep has a gap, or nothing gets through."""
    gain = solution["gt"]
    if not np.isfinite(gain).all() or gain.max() <= 0:
        return None
    level = float(gain.max()) / 2
    passes = gain >= level
    crossings = np.flatnonzero(np.diff(passes)).tolist()
    if passes[0] != passes[-1]:
        crossings = [crossings[-1] if passes[0] else crossings[0]]
    elif crossings:
        crossings = [crossings[0], crossings[-1]]
    edges = tuple(_edge(solution, index, level) for index in crossings)
    return Passband(float(-10 * np.log10(gain.max())), edges, is_notch=len(edges) == 2 and bool(passes[0]))
