"""The path of the impedance from the load to the source at one frequency, one arc a tile."""

import numpy as np

from ..numeric import Complexes
from ..tiles.kind import Context
from .solver import Solution


def smith_arcs(solution: Solution, points: int = 120) -> dict[int, Complexes]:
    """By row: `points` reflections from the tile's far node to its near one. `solution` has a single frequency."""
    design = solution.design
    share = np.linspace(0, 1, points)
    arcs = {}
    with np.errstate(all="ignore"):
        for row, tile in enumerate(design.tiles[: design.last_node], 1):
            if tile.bypassed:
                continue
            growing = tile.declaration.growing(tile.values, Context(solution.f, design.reference), share)
            if growing is None:
                # A block with no natural way to grow gets a straight line.
                far = solution.states[row].gamma(design.reference)
                near = solution.states[row - 1].gamma(design.reference)
                arc = far + (near - far) * share
            else:
                arc = growing.loaded(solution.states[row]).gamma(design.reference)
            arcs[row] = np.broadcast_to(arc, share.shape)
    return arcs
