"""The path of the impedance from the load to the source at one frequency, one arc a tile."""

import numpy as np

from ..numeric import Array
from ..tiles.kind import Context
from .solver import Solution


def smith_arcs(solution: Solution, points: int = 120) -> dict[int, Array]:
    """By row: reflections from the tile's far node to its near one. `solution` has a single frequency."""
    design, share = solution.design, np.linspace(0, 1, points)
    found = {}
    with np.errstate(all="ignore"):
        for row, tile in enumerate(design.tiles[: design.last_node], 1):
            if tile.bypassed:
                continue
            far, near = (solution.states[node].gamma(design.reference) for node in (row, row - 1))
            growing = tile.declaration.growing(tile.values, Context(solution.f, design.reference), share)
            # A block with no natural way to grow gets a straight line.
            between = far + (near - far) * share
            if growing is not None:
                between = growing.loaded(solution.states[row]).gamma(design.reference)
            found[row] = np.broadcast_to(between, share.shape)
    return found
