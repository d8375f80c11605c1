"""Walk a ladder from the load to the source, over all frequencies at once."""

from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate

import numpy as np

from ..design.design import Design
from ..network.chain import THRU, Chain, State, power_of_two_below, times
from ..numeric import Array, Term, ratio
from ..tiles.kind import Context


def _walk(chains: Sequence[Chain], end: State, points: int | None = None) -> tuple[list[State], list[Term]]:
    """The states from the first node to the last, and the factor that carries each one's scale to the next.

    Where every array is known to be `points` long, one block holds them all. Its spare third is never touched,
    but a block much larger than the tiles' own matrices keeps the allocator from returning the memory between solves.
    """
    if points is None:
        states = list(accumulate(reversed(chains), lambda state, chain: chain.apply(state), initial=end))
    else:
        states, room = [end], iter(np.empty((3 * len(chains) + 1, points), complex))
        spare = next(room)
        for chain in reversed(chains):
            states.append(chain.apply_into(states[-1], room, spare))
    size = np.abs(states[-1].v) + np.abs(states[-1].i)
    # Overflow and a lost state both persist to the first node, so one look there is enough.
    if size.min() > 1e-60 and size.max() < 1e60:
        return states[::-1], [chain.forward for chain in chains]
    return _careful_walk(chains, end)


def _careful_walk(chains: Sequence[Chain], end: State) -> tuple[list[State], list[Term]]:
    states, carries = [end], []
    for chain in reversed(chains):
        plain, state = chain.apply(states[-1]), chain.loaded(states[-1])
        scale = power_of_two_below(abs(state.v) + abs(state.i))
        states.append(State(state.v * scale, state.i * scale))
        # Between two opens, or two shorts, the level is 0/0.
        carries.append(np.where((plain.v == 0) & (plain.i == 0), np.nan, chain.forward * scale))
    return states[::-1], carries[::-1]


class NodeStates:
    """The voltage and current at every node of a design, at the frequencies `f`."""

    def __init__(self, design: Design, context: Context, chains: list[Chain], end: State, notices: list[str]) -> None:
        self.design, self.f, self.polar, self.chains, self.notices = design, context.f, context.polar, chains, notices
        points = None if any(tile.many for tile in design.tiles) else len(self.f)
        with np.errstate(all="ignore"):
            self.states, self._carries = _walk(chains, end, points)
        self._actual: dict[int, State] = {}
        self._spans: dict[tuple[int, int], Chain] = {}

    def carry(self, first: int, last: int) -> Term:
        """What the state at `last` is multiplied by to be on the same scale as that at `first`."""
        product = 1
        for factor in self._carries[first:last]:
            product = times(factor, product)
        if np.isfinite(product).all():
            return product
        # At 0 Hz a 0/0 is settled by its limit. Elsewhere the node is cut off for good, and nothing reaches it.
        known = np.isfinite(self.states[first].v + self.states[first].i)
        return np.where(np.isnan(product) & known & (self.f != 0), 0, product)

    def actual(self, node: int) -> State:
        """RMS volts and amperes, for the source's available power."""
        if node not in self._actual:
            level = self._level * self.carry(0, node)
            self._actual[node] = State(self.states[node].v * level, self.states[node].i * level)
        return self._actual[node]

    @cached_property
    def _level(self) -> Array:
        z, first = self.design.source_z, self.states[0]
        return ratio(2 * np.sqrt(self.design.source.power * z.real), first.v + z * first.i)

    def span(self, first: int, last: int) -> Chain:
        """The two-port between two nodes."""
        if (first, last) not in self._spans:
            chain = THRU
            for following in self.chains[first:last]:
                chain = chain.then(following)
            self._spans[first, last] = chain
        return self._spans[first, last]

    @cached_property
    def looking_back(self) -> list[State]:
        """At each node, towards the source."""
        return _walk([chain.flipped() for chain in reversed(self.chains)], State(self.design.source_z, 1))[0][::-1]
