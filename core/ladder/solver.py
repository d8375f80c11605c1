"""Solve a ladder at every node, over all frequencies at once."""

from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate

import numpy as np
from numpy.typing import ArrayLike

from .. import limits
from ..design.design import Design
from ..errors import InputError
from ..network.chain import OPEN, THRU, Chain, State, power_of_two_below, times
from ..network.network import Network
from ..numeric import Array, Term, ratio
from ..tiles.kind import Context
from ..tiles.tile import Tile
from ..values.notation import hertz

_Computed = tuple[Chain | State, list[str]]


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


class Solution:
    """A design solved at the frequencies `f`. Ask it for quantities: `solution["swr"]`, `solution["z@2"]`."""

    def __init__(self, design: Design, context: Context, chains: list[Chain], end: State, notices: list[str]) -> None:
        self.design, self.f, self.polar, self.chains, self.notices = design, context.f, context.polar, chains, notices
        self.states, self._carries = _walk(
            chains, end, None if any(tile.many for tile in design.tiles) else len(self.f)
        )
        self._actual: dict[int, State] = {}
        self._spans: dict[tuple[int, int], Chain] = {}

    def __getitem__(self, quantity: str) -> Array:
        from .quantities import evaluate

        return evaluate(self, quantity)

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

    def network(self, first: int = 0, last: int | None = None) -> Network:
        """The reflection at `first` as a one-port or, given `last`, the two-port between the nodes."""
        ports, filler = 1 if last is None else 2, np.zeros(len(self.f))
        if last is None:
            entries = [self[f"gamma@{first}"]]
        else:
            # Where part of the ladder was measured one way only, so is the whole.
            one_way = any(first < row <= last for row in self.design.one_way)
            entries = [filler if one_way and n % 10 == 2 else self[f"s{n}@{first}:{last}"] for n in (11, 12, 21, 22)]
        s = np.stack(entries, axis=-1).reshape(-1, ports, ports)
        return Network(self.f, s, self.design.reference, name=self.design.title or "design", notices=self.notices)


class Solver:
    """Solves one design after another, computing again only the tiles that changed."""

    def __init__(self, polar: bool = False) -> None:
        self._context = Context(np.empty(0), 0, polar)
        self._cache: dict[object, _Computed] = {}

    def solve(self, design: Design, f: ArrayLike | None = None) -> Solution:
        frequencies = design.frequencies() if f is None else np.array(f, float, ndmin=1)
        if (
            frequencies.ndim != 1
            or not len(frequencies)
            or not 0 <= frequencies.min() <= frequencies.max() <= limits.FREQUENCY
        ):
            raise InputError("a frequency is missing, negative or impossibly high")
        limits.check(len(frequencies) * len(design.tiles), limits.TILE_POINTS, "tiles times points")
        if design.reference != self._context.reference or not np.array_equal(frequencies, self._context.f):
            self._context, self._cache = Context(frequencies, design.reference, self._context.polar), {}
        kept: dict[object, _Computed] = {}
        chains, end, notices, last = [], OPEN, [], len(design.tiles) if design.terminated else 0
        with np.errstate(all="ignore"):
            for row, tile in enumerate(design.tiles, 1):
                key = object() if tile.many else (tile.kind, tile.given, row == last)
                result, said = kept[key] = self._cache.get(key) or self._compute(tile, row == last)
                if said:
                    notices += [f"{design.label(row)}: {notice}" for notice in dict.fromkeys(said)]
                if isinstance(result, Chain):
                    chains.append(result)
                else:
                    end = result
            self._cache = kept
            return Solution(design, self._context, chains, end, notices)

    def _compute(self, tile: Tile, ends: bool) -> _Computed:
        if tile.bypassed:
            return THRU, []
        context, kind = self._context, tile.declaration
        context.notices = []
        return (kind.termination if ends else kind.oriented)(tile.values, context), context.notices


def solve(design: Design, f: ArrayLike | None = None) -> Solution:
    """Solve a design at the frequencies `f`, in hertz; by default, over its own sweep."""
    return Solver().solve(design, f)


def solve_at(design: Design, f: float) -> Solution:
    """At one frequency, where a gap is an error."""
    solution = solve(design, [f])
    if np.isnan(solution["gamma"]).any():
        raise InputError(f"there is no answer at {hertz(f)}. {'; '.join(solution.notices)}".rstrip(". "), "at")
    return solution
