"""Calibration for an analyser that sends only from port 1, such as a NanoVNA."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..network.network import Network
from ..numeric import Complexes
from .common import Calibration, CalibrationGrid, two_port
from .one_port import ErrorBox, Standard, calibrate_port, grid_for


def _require_forward(network: Network, needs_s11: bool = True) -> None:
    if network.ports != 2 or (needs_s11 and "S11" in network.unmeasured):
        raise InputError(f"{network.name} must be a two-port file with S11 and S21 measured")


class _ForwardTerms(NamedTuple):
    """The forward half of the twelve-term error model, each at the device's points."""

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

    def correct(self, forward: Complexes, turned_round: Complexes) -> Complexes:
        """The twelve-term correction. The same terms serve both ways, since it is the device that is turned."""
        n11, n21 = self.normalised(forward)
        n22, n12 = self.normalised(turned_round)
        load = self.load_match
        first = 1 + n11 * self.port.match
        second = 1 + n22 * self.port.match
        round_trip = n21 * n12 * load
        top = two_port(
            s11=n11 * second - round_trip,
            s12=n12 * (first - n11 * load),
            s21=n21 * (second - n22 * load),
            s22=n22 * first - round_trip,
        )
        return top / (first * second - round_trip * load)[:, None, None]


def _forward_terms(
    grid: CalibrationGrid, standards: Sequence[Standard], thru: Network, isolation: Network | None
) -> _ForwardTerms:
    box = calibrate_port(grid, standards)
    s_thru = grid.s(thru)
    nothing = np.zeros(len(grid.f), complex)
    leakage = grid.s(isolation)[:, 1, 0] if isolation else nothing
    if "S11" in thru.unmeasured and not np.allclose(box.directivity, 0):
        grid.notices.append(f"{thru.name} has no reflection, so port 2 is taken to be matched")
        load_match = nothing
    else:
        load_match = box.correct(s_thru[:, 0, 0])
    transmission = (s_thru[:, 1, 0] - leakage) * (1 - box.match * load_match)
    strength = abs(transmission) / np.sqrt(np.maximum(abs(box.tracking), 1e-300))
    grid.refuse(~(strength > 1e-4), f"{thru.name} passes almost nothing at {{band}}; is it the thru?")
    grid.warn(strength < 1e-2, f"{thru.name} passes very little at {{band}}; is it the thru?")
    return _ForwardTerms(box.at(grid.wanted), load_match[grid.wanted], leakage[grid.wanted], transmission[grid.wanted])


def calibrate_one_path(
    device: Network,
    standards: Sequence[Standard],
    thru: Network,
    reverse: Network | None = None,
    isolation: Network | None = None,
    polar: bool = False,
) -> Calibration:
    """Fully corrected given `reverse`, the sweep of the device turned round; else S11 and S21 only.

    `standards` are as for `calibrate_sol`. `thru` is flush, and `isolation` is a sweep with nothing between the ports.
    """
    others = [network for network in (thru, reverse, isolation) if network]
    for network in (device, *others):
        _require_forward(network, needs_s11=network is device or network is reverse)
    grid = grid_for(device, standards, polar, *others)
    terms = _forward_terms(grid, standards, thru, isolation)
    raw = device.renormalised(grid.reference)
    with np.errstate(all="ignore"):
        if reverse is None:
            grid.notices.append(
                "forward only: port 2's mismatch stays in S11 and S21; a reversed sweep would remove it"
            )
            corrected = terms.correct_forward(raw.s)
        else:
            corrected = terms.correct(raw.s, grid.s(reverse)[grid.wanted])
        return Calibration(grid.result(corrected), raw)
