"""Calibration for an analyser that sends only from port 1, such as a NanoVNA."""

from collections.abc import Sequence

import numpy as np

from ..errors import InputError
from ..network.network import Network
from ..numeric import Array
from .common import Calibration, two_port
from .one_port import Standard, calibrate_port, grid_for


def _require_forward(network: Network, needs_s11: bool = True) -> None:
    if network.ports != 2 or (needs_s11 and "S11" in network.unmeasured):
        raise InputError(f"{network.name} must be a two-port file with S11 and S21 measured")


def calibrate_one_path(
    device: Network,
    standards: Sequence[Standard],
    thru: Network,
    reverse: Network | None = None,
    isolation: Network | None = None,
    polar: bool = False,
) -> Calibration:
    """Fully corrected given `reverse`, the sweep of the device turned round; else S11 and S21 only."""
    others = [network for network in (thru, reverse, isolation) if network]
    for network in (device, *others):
        _require_forward(network, needs_s11=network is device or network is reverse)
    grid = grid_for(device, standards, polar, *others)
    box, measured = calibrate_port(grid, standards), grid.s(thru)
    leak = grid.s(isolation)[:, 1, 0] if isolation else np.zeros(len(grid.f))
    load = box.correct(measured[:, 0, 0])
    if "S11" in thru.unmeasured and not np.allclose(box.directivity, 0):
        load = np.zeros(len(grid.f))
        grid.notices.append(f"{thru.name} has no reflection, so port 2 is taken to be matched")
    transmission = (measured[:, 1, 0] - leak) * (1 - box.match * load)
    weak = abs(transmission) / np.sqrt(np.maximum(abs(box.tracking), 1e-300))
    grid.refuse(~(weak > 1e-4), f"{thru.name} passes almost nothing at {{band}}; is it the thru?")
    grid.warn(weak < 1e-2, f"{thru.name} passes very little at {{band}}; is it the thru?")
    box, load, leak, transmission = box.at(grid.wanted), load[grid.wanted], leak[grid.wanted], transmission[grid.wanted]

    def levelled(s: Array) -> tuple[Array, Array]:
        return (s[:, 0, 0] - box.directivity) / box.tracking, (s[:, 1, 0] - leak) / transmission

    raw = device.renormalised(grid.reference)
    with np.errstate(all="ignore"):
        n11, n21 = levelled(raw.s)
        first = 1 + n11 * box.match
        if reverse is None:
            grid.notices.append(
                "forward only: port 2's mismatch stays in S11 and S21; a reversed sweep would remove it"
            )
            return Calibration(grid.result(two_port(n11 / first, np.zeros(1), n21 / first, np.zeros(1))), raw)
        n22, n12 = levelled(grid.s(reverse)[grid.wanted])
        second, round_trip = 1 + n22 * box.match, n21 * n12 * load
        s = two_port(
            n11 * second - round_trip, n12 * (first - n11 * load), n21 * (second - n22 * load), n22 * first - round_trip
        )
        return Calibration(grid.result(s / (first * second - round_trip * load)[:, None, None]), raw)
