"""The twelve-term error model: six terms for each direction in which the analyser sends.

The equations are those of D. Rytting, "Network Analyzer Error Models and Calibration Methods".
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..network.network import Network
from ..numeric import Complexes
from .common import CalibrationGrid, two_port
from .kit import OffsetLine
from .one_port import ErrorBox, Standard, calibrate_port

# What the thru truly is.
KnownThru = OffsetLine | Network
FLUSH = OffsetLine()


class PathTerms(NamedTuple):
    """One direction's terms, each at the device's points. `port` is the one that sends."""

    port: ErrorBox
    load_match: Complexes
    leakage: Complexes
    transmission: Complexes

    def normalised(self, s: Complexes) -> tuple[Complexes, Complexes]:
        """A raw sweep's S11 and S21, with only the two ports' mismatch left in them."""
        reflected = (s[:, 0, 0] - self.port.directivity) / self.port.tracking
        passed = (s[:, 1, 0] - self.leakage) / self.transmission
        return reflected, passed

    def correct_forward(self, forward: Complexes) -> Complexes:
        """S11 and S21 with port 1's mismatch removed. S12 and S22 are 0."""
        n11, n21 = self.normalised(forward)
        first = 1 + n11 * self.port.match
        return two_port(n11 / first, 0, n21 / first, 0)


def correct_both_ways(forward: PathTerms, raw: Complexes, reverse: PathTerms, turned_round: Complexes) -> Complexes:
    """The device's S, shaped (frequency, 2, 2). `turned_round` has the raw S22 and S12 as its S11 and S21."""
    n11, n21 = forward.normalised(raw)
    n22, n12 = reverse.normalised(turned_round)
    first = 1 + n11 * forward.port.match
    second = 1 + n22 * reverse.port.match
    round_trip = n21 * n12
    top = two_port(
        s11=n11 * second - round_trip * forward.load_match,
        s12=n12 * (first - n11 * reverse.load_match),
        s21=n21 * (second - n22 * forward.load_match),
        s22=n22 * first - round_trip * reverse.load_match,
    )
    return top / (first * second - round_trip * forward.load_match * reverse.load_match)[:, None, None]


def thru_networks(known: KnownThru) -> list[Network]:
    """The definition, where it is data that the grid must cover."""
    return [known] if isinstance(known, Network) else []


def true_thru(grid: CalibrationGrid, known: KnownThru) -> Complexes:
    """The thru's S over the whole grid, shaped (frequency, 2, 2)."""
    if isinstance(known, OffsetLine):
        s = known.s(grid.f, grid.reference)
    elif known.ports == 2:
        known.require_complete("define the thru by")
        s = grid.s(known)
    else:
        raise InputError(f"{known.name} must be a two-port to define the thru", "thru_is")
    grid.refuse(~(abs(s[:, 0, 1] * s[:, 1, 0]) > 1e-8), "the thru, as it is defined, passes almost nothing at {band}")
    return s


def path_terms(
    grid: CalibrationGrid, standards: Sequence[Standard], thru: Network, known: Complexes, isolation: Network | None
) -> PathTerms:
    """The terms for sending from the sweeps' port 1. `known` is from `true_thru`."""
    box = calibrate_port(grid, standards)
    s_thru = grid.s(thru)
    (t11, t12), (t21, t22) = known.transpose(1, 2, 0)
    nothing = np.zeros(len(grid.f), complex)
    leakage = grid.s(isolation)[:, 1, 0] if isolation else nothing
    if "S11" in thru.unmeasured and not np.allclose(box.directivity, 0):
        grid.notices.append(f"{thru.name} has no reflection, so port 2 is taken to be matched")
        load_match = nothing
    else:
        # The far port is seen through the thru, as a device is through an error box.
        load_match = ErrorBox(t11, t22, t21 * t12).correct(box.correct(s_thru[:, 0, 0]))
    bounces = (1 - box.match * t11) * (1 - load_match * t22) - box.match * load_match * t21 * t12
    transmission = (s_thru[:, 1, 0] - leakage) * bounces / t21
    strength = abs(transmission) / np.sqrt(np.maximum(abs(box.tracking), 1e-300))
    grid.refuse(~(strength > 1e-4), f"{thru.name} passes almost nothing at {{band}}; is it the thru?")
    grid.warn(strength < 1e-2, f"{thru.name} passes very little at {{band}}; is it the thru?")
    return PathTerms(box.at(grid.wanted), load_match[grid.wanted], leakage[grid.wanted], transmission[grid.wanted])
