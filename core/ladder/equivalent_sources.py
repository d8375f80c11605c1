"""Thévenin equivalents that stay finite for opens and shorts, and how they combine."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..network.chain import Chain, State, power_of_two_below, times
from ..numeric import ComplexTerm, Term

# A sum over the design's sources, as a coefficient for each source that counts.
Drive = Mapping[int, Term]


def _scaled(drive: Drive, factor: ComplexTerm) -> dict[int, Term]:
    return {source: times(factor, coefficient) for source, coefficient in drive.items()}


class Equivalent(NamedTuple):
    """All that lies to one side of a node: state.i·V − state.v·I = drive, where I flows into that side.

    So `state` is its impedance with every source off. No step divides, so none fails at an open or a short.
    """

    state: State
    drive: Drive

    def through(self, chain: Chain) -> "Equivalent":
        """As seen at the input of a two-port whose output it ends."""
        return _levelled(chain.loaded(self.state), self.drive, chain.reverse)

    def reversed(self) -> "Equivalent":
        """With its two terminals exchanged."""
        return Equivalent(self.state, _scaled(self.drive, -1))

    def joined(self, other: "Equivalent", in_series: bool) -> "Equivalent":
        """In series or in parallel with another, which must hold different sources."""
        own, theirs = self.state, other.state
        crossed = own.v * theirs.i + own.i * theirs.v
        if in_series:
            state = State(crossed, own.i * theirs.i)
            drive = _scaled(self.drive, theirs.i) | _scaled(other.drive, own.i)
        else:
            state = State(own.v * theirs.v, crossed)
            drive = _scaled(self.drive, theirs.v) | _scaled(other.drive, own.v)
        # Two opens in series are an open, and two shorts in parallel a short.
        lost = (state.v == 0) & (state.i == 0)
        if np.any(lost):
            state = State(np.where(lost, own.v, state.v), np.where(lost, own.i, state.i))
        return _levelled(state, drive, 1)

    def driven(self, sizes: Mapping[int, Term]) -> Term:
        """The value of `drive` where the sources have these sizes."""
        return sum(coefficient * sizes[source] for source, coefficient in self.drive.items())


def _levelled(state: State, drive: Drive, factor: ComplexTerm) -> Equivalent:
    """With its drive times `factor`, and all rescaled so that a long ladder cannot overflow."""
    scale = power_of_two_below(abs(state.v) + abs(state.i))
    return Equivalent(State(state.v * scale, state.i * scale), _scaled(drive, times(factor, scale)))
