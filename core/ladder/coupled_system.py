"""The small linear system that makes coupled elements agree with what feeds them."""

from collections.abc import Mapping

import numpy as np

from ..network.waves import divide_right
from ..numeric import Complexes, Mask, Reals, Term
from .equivalent_sources import Equivalent

# Elimination in the given order is trusted while each pivot is at least this share of the rest of its row.
_LEAST_PIVOT = 0.1
# And of its row as it was at first. Less means that the system is nearly singular.
_LEAST_LEFT = 1e-4


def _eliminated(system: Complexes, known: Complexes, size: Reals) -> tuple[Complexes, Mask]:
    """Gaussian elimination of all the cases at once, with no pivoting; and the cases where that was sound."""
    count = len(known)
    system, amounts = system.copy(), known.copy()
    sound = np.ones(known.shape[1], bool)
    for step in range(count):
        later = slice(step + 1, count)
        pivot = system[step, step]
        sound &= abs(pivot) > _LEAST_LEFT * size[step]
        inverse = 1 / pivot
        system[step, later] *= inverse
        amounts[step] *= inverse
        sound &= (abs(system[step, later]) * _LEAST_PIVOT <= 1).all(axis=0)
        for equation in range(step + 1, count):
            system[equation, later] -= system[equation, step] * system[step, later]
        amounts[later] -= system[later, step] * amounts[step]
    for step in range(count - 1, 0, -1):
        amounts[:step] -= system[:step, step] * amounts[step]
    return amounts, sound


def _solved(system: Complexes, known: Complexes) -> Complexes:
    """`system` is shaped (equation, unknown, case), and `known` (equation, case). A singular case gives a gap."""
    size = abs(system).max(axis=1)
    amounts, sound = _eliminated(system, known, size)
    if not sound.all():
        # An element behind an open, and nearly open itself, has an equation that is small but holds.
        levelled = system[:, :, ~sound] / size[:, None, ~sound]
        wanted = known[:, ~sound] / size[:, ~sound]
        amounts[:, ~sound] = divide_right(wanted.T[:, None, :], levelled.T)[:, 0].T
    return amounts


def element_sources(
    behind: Mapping[int, Equivalent], v: Complexes, i: Complexes, reference: float, given: Mapping[int, Term]
) -> dict[int, Complexes]:
    """By row, V − reference·I at each coupled element, in volts: the source that stands for it in the walks.

    `behind` is what feeds each element, in the order of the ports of `v` and `i`. Those are the network's independent
    solutions, shaped (port, solution, frequency), and the unknowns are how much there is of each. `given` holds the
    sizes of the sources that are no elements.
    """
    count = len(behind)
    terms = [term for side in behind.values() for term in (*side.state, *side.drive.values())]
    shape = np.broadcast_shapes(v.shape[2:], *map(np.shape, terms))
    if len(shape) > 1:  # many runs
        v, i = v[:, :, None], i[:, :, None]
    sources = {row: v[port] - reference * i[port] for port, row in enumerate(behind)}
    system = np.empty((count, count, *shape), complex)
    known = np.zeros((count, *shape), complex)
    for port, side in enumerate(behind.values()):
        system[port] = side.state.i * v[port] + side.state.v * i[port]
        for source, coefficient in side.drive.items():
            if source in sources:
                system[port] -= coefficient * sources[source]
            else:
                known[port] += coefficient * given[source]
    amounts = _solved(system.reshape(count, count, -1), known.reshape(count, -1)).reshape(count, *shape)
    return {row: (source * amounts).sum(axis=0) for row, source in sources.items()}
