"""One-port calibration: three or more known standards, or Granlund's single load."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..network.network import Network
from ..numeric import Array, Complexes, Reals, ratio
from ..values.notation import plain
from .common import Calibration, CalibrationGrid, continuous_root, two_port

# What a standard truly reflects: a constant, a one-port, or a function of frequency.
Ideal = complex | Network | Callable[[Reals], Array]
Standard = tuple[Network, Ideal]
# Distances between standards, on the Smith chart. Below the first no analyser can tell them apart.
_TOO_ALIKE, _RATHER_ALIKE = 0.01, 0.1
_POOR_FIT = 0.02


@dataclass(frozen=True)
class Offset:
    """A reflection behind a matched line with a one-way delay."""

    gamma: complex
    delay: float = 0.0

    def __call__(self, f: Reals) -> Complexes:
        return self.gamma * np.exp(-4j * np.pi * f * self.delay)


class ErrorBox(NamedTuple):
    """S11, S22 and S21·S12 of what stands between the analyser and the device."""

    directivity: Array
    match: Array
    tracking: Array

    def correct(self, raw: Array) -> Array:
        return ratio(raw - self.directivity, self.tracking + self.match * (raw - self.directivity))

    def at(self, index: Array) -> "ErrorBox":
        return ErrorBox(*(term[index] for term in self))


def solve_box(raw: Array, ideal: Array) -> ErrorBox:
    """From reflections shaped (frequency, standard); by least squares where there are more than three."""
    rows = np.stack((raw * ideal, -ideal, np.ones_like(raw)), axis=-1)
    size = np.maximum(abs(rows).max(axis=1, keepdims=True), 1e-300)
    match, delta, directivity = ((np.linalg.pinv(rows / size) @ raw[:, :, None])[:, :, 0] / size[:, 0]).T
    return ErrorBox(directivity, match, directivity * match - delta)


def distinctness(raw: Array, ideal: Array) -> tuple[Array, Array]:
    """At each frequency: the least distance within the best three standards, and which pair is that close.

    Raw distances are scaled by the fixture's loss, so that a lossy fixture alone does not count against them.
    """
    pairs = list(combinations(range(raw.shape[1]), 2))
    seen, known = (np.stack([abs(values[:, a] - values[:, b]) for a, b in pairs], axis=1) for values in (raw, ideal))
    scale = known.max(axis=1, keepdims=True) / np.maximum(seen.max(axis=1, keepdims=True), 1e-12)
    apart = np.minimum(known, seen * scale)
    triples = np.array(
        [[pairs.index(pair) for pair in combinations(trio, 2)] for trio in combinations(range(raw.shape[1]), 3)]
    )
    best = triples[apart[:, triples].min(axis=2).argmax(axis=1)]
    within = np.take_along_axis(apart, best, axis=1)
    return within.min(axis=1), np.array(pairs)[best[np.arange(len(best)), within.argmin(axis=1)]]


def grid_for(device: Network, standards: Sequence[Standard], polar: bool, *others: Network) -> CalibrationGrid:
    known = [ideal for _, ideal in standards if isinstance(ideal, Network)]
    return CalibrationGrid(device, [*(raw for raw, _ in standards), *known, *others], polar)


def _reflections(grid: CalibrationGrid, standards: Sequence[Standard]) -> tuple[Array, Array]:
    def truth(ideal: Ideal) -> Array:
        if isinstance(ideal, Network):
            return grid.s(ideal)[:, 0, 0]
        return np.broadcast_to(ideal(grid.f) if callable(ideal) else complex(ideal), grid.f.shape)

    for raw, _ in standards:
        if "S11" in raw.unmeasured:
            raise InputError(f"{raw.name} holds no measured S11")
    raw, ideal = (
        np.column_stack([grid.s(raw)[:, 0, 0] for raw, _ in standards]),
        np.column_stack([truth(i) for _, i in standards]),
    )
    grid.refuse(~np.isfinite(raw + ideal).all(axis=1), "a standard has no value at {band}")
    return np.nan_to_num(raw), np.nan_to_num(ideal + 0j)


def calibrate_port(grid: CalibrationGrid, standards: Sequence[Standard]) -> ErrorBox:
    if not 3 <= len(standards) <= 24:
        raise InputError(f"this needs from 3 to 24 standards, not {len(standards)}")
    raw, ideal = _reflections(grid, standards)
    apart, pair = distinctness(raw, ideal)
    names = " and ".join(standards[index][0].name for index in pair[grid.wanted[apart[grid.wanted].argmin()]])
    grid.refuse(apart < _TOO_ALIKE, f"{names} are too alike at {{band}}; three distinct standards are needed there")
    grid.warn(apart < _RATHER_ALIKE, f"{names} are rather alike at {{band}}, which magnifies noise")
    box = solve_box(raw, ideal)
    grid.warn(abs(box.tracking) < 1e-3, "the standards barely show at {band}; was the cable connected?")
    grid.warn(abs(box.match) >= 1, "the error box reflects more than it is sent at {band}; are two standards swapped?")
    misfit = abs(box.correct(raw.T) - ideal.T).max(axis=0)
    worst = plain(misfit[grid.wanted].max(), 2)
    grid.warn(misfit > _POOR_FIT, f"the standards disagree by up to {worst} at {{band}}; check their definitions")
    return box


def _reflection_only(grid: CalibrationGrid, box: ErrorBox) -> Calibration:
    device = grid.device
    if "S11" in device.unmeasured:
        raise InputError(f"{device.name} holds no measured S11")
    if device.ports > 1:
        grid.notices.append(f"{device.name} has {device.ports} ports; only its S11 is corrected")
    raw = device.picked([1]).renormalised(grid.reference)
    through, unsure = continuous_root(grid.f, box.tracking)
    fixture = grid.network(two_port(box.directivity, through, through, box.match), "error box")
    return Calibration(grid.result(box.at(grid.wanted).correct(raw.s[:, 0, 0])), raw, (fixture,), None, unsure)


def calibrate_sol(device: Network, standards: Sequence[Standard], polar: bool = False) -> Calibration:
    """Correct a reflection from (raw, ideal) pairs, such as `(raw_short, -1)`: any three, or more by least squares."""
    grid = grid_for(device, standards, polar) if standards else CalibrationGrid(device, [device], polar)
    return _reflection_only(grid, calibrate_port(grid, standards))


def single_box(raw: Array, ideal: Array) -> ErrorBox:
    return ErrorBox(np.zeros_like(raw), np.zeros_like(raw), ratio(raw, ideal))


MATCHED_STANDARD = "a matched load reflects nothing, so it shows neither the fixture's loss nor its phase; use a short"


def calibrate_single(device: Network, standard: Standard, polar: bool = False) -> Calibration:
    """Granlund's method: the fixture is taken to be matched, with only loss and delay."""
    grid, name = grid_for(device, [standard], polar), standard[0].name
    raw, ideal = (values[:, 0] for values in _reflections(grid, [standard]))
    grid.refuse(abs(ideal) < _RATHER_ALIKE, f"{name} is matched, or nearly, at {{band}}: {MATCHED_STANDARD}")
    grid.refuse(abs(raw) < 1e-6, f"{name} reads as matched at {{band}}: {MATCHED_STANDARD}")
    grid.warn(abs(raw) < 0.03 * abs(ideal), f"{name} reflects very little at {{band}}; is it the right file?")
    return _reflection_only(grid, single_box(raw, np.where(ideal == 0, np.nan, ideal)))
