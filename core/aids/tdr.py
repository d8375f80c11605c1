"""Reflection and impedance against distance, from a sweep."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .. import limits
from ..design.design import Design
from ..errors import InputError
from ..ladder.solver import solve
from ..numeric import LIGHT_SPEED, Complexes, Reals
from ..tiles.uniform_line import UniformLine
from ..values.fields.scope import Values
from ..values.notation import hertz, span


class Window(NamedTuple):
    """A taper for the sweep, which trades resolution for lower side lobes."""

    weights: Callable[[int], Reals]
    # The 6 dB width of its pulse, times the bandwidth.
    width: float
    # A level safely above its side lobes.
    sidelobes: float


WINDOWS = {
    "hann": Window(np.hanning, width=2.0, sidelobes=0.05),
    "kaiser": Window(lambda size: np.kaiser(size, 6), width=1.95, sidelobes=0.02),
    "blackman": Window(np.blackman, width=2.3, sidelobes=0.01),
    "none": Window(np.ones, width=1.21, sidelobes=0.3),
}
# The most of a sweep's bandwidth that may be missing above 0 Hz, and still be predicted.
_MISSING = 0.1
# On each side of the kernel that moves the sweep on to multiples of its step.
_TAPS = 12
_FAINTEST = 0.01
_MOST_FAULTS = 12
_FEWEST_POINTS = 10


@dataclass(frozen=True)
class TdrProfile:
    """What a line shows along its length. The four arrays have one value a distance."""

    metres: Reals
    # The size of the reflection at each distance: signed, unless the sweep starts too high to tell.
    reflection: Reals
    # The step response and its impedance; gaps where the sweep starts too high.
    step: Reals
    ohms: Reals
    # In metres: where echoes start to wrap round, and the width of one.
    range: float
    resolution: float
    vf: float
    # Indices of the distinct reflections, nearest first.
    faults: list[int]
    notices: list[str]

    @property
    def has_impedance(self) -> bool:
        """Whether the sweep starts low enough to give `step` and `ohms`."""
        return not np.isnan(self.step[0])


def line_velocity(kind: UniformLine, values: Values, design: Design) -> float:
    """The velocity factor of a pulse of this sweep, which is a little below the nominal one in a lossy cable."""
    f = design.frequencies()
    # A pulse that reaches down to 0 Hz moves at the phase velocity; a narrow band, at the group velocity.
    if design.grid_data and f[-1] > f[0] > _MISSING * f[-1]:
        low, high = f[0], f[-1]
    else:
        low, high = 0, f[-1] / 3
    beta_low, beta_high = np.asarray(kind.phase_constant(values, np.array([low, high])))
    return float(2 * np.pi * (high - low) / (beta_high - beta_low) / LIGHT_SPEED)


def _even_sweep(design: Design, notices: list[str]) -> tuple[Reals, Complexes]:
    """Evenly spaced frequencies, and the reflection at each."""
    f = design.frequencies()
    if design.grid_data is None:
        # A calculated design can be asked for just the points that suit.
        f = np.linspace(0, f[-1], max(len(f), 101))
    solution = solve(design, f)
    notices += solution.notices
    f = f[np.isfinite(solution["gamma"])]
    steps = np.diff(f)
    if len(steps) and np.ptp(steps) > 0.01 * steps.mean():
        notices.append("the points are uneven, so the widest step sets the range; a linear sweep is better")
        f = np.linspace(f[0], f[-1], int((f[-1] - f[0]) / steps.max()) + 1)
    if len(f) >= _FEWEST_POINTS and f[0] != f[-1]:
        gamma = solve(design, f)["gamma"]
        if np.isfinite(gamma).all():
            return f, gamma
    raise InputError(f"this needs at least {_FEWEST_POINTS} evenly spaced points with no gap between them")


def _continued(values: Complexes, count: int) -> Complexes:
    """`count` further values, by linear prediction, which is exact for a few distinct echoes."""
    known = values[-max(600, 10 * min(count, 300)) :]
    order = min(len(known) // 3, 60)
    rows = np.lib.stride_tricks.sliding_window_view(known, order + 1)
    weights = np.linalg.lstsq(rows[:, :-1], rows[:, -1], rcond=1e-7)[0]
    result = np.append(known[-order:], np.zeros(count, complex))
    ceiling = max(abs(values).max(), 1)
    for index in range(count):
        value = result[index : index + order] @ weights
        # A prediction that runs away is held at the largest size seen.
        result[index + order] = value / max(abs(value) / ceiling, 1)
    return result[order:]


def _from_zero(start: float, step: float, gamma: Complexes) -> Complexes:
    """The sweep on whole multiples of its step, down to 0 Hz."""
    whole, fraction = divmod(start / step + 1e-9, 1)
    below = _continued(gamma[::-1], int(whole) + _TAPS + 1)[::-1]
    above = _continued(gamma, _TAPS)
    extended = np.concatenate((below, gamma, above))
    offsets = np.arange(-_TAPS, _TAPS + 1) - fraction
    # A windowed sinc, tuned to the middle of the range so that far echoes pass as well as near ones.
    kernel = np.sinc(offsets) * np.cos(np.pi * offsets / (2 * _TAPS + 2)) ** 2 * np.exp(-0.84j * np.pi * offsets)
    return np.convolve(extended, kernel, "valid")[1:]


def _faults(size: Reals, sidelobes: float) -> list[int]:
    """The indices of the strongest peaks that are no side lobes, nearest first."""
    before = np.append(0, size[:-1])
    after = np.append(size[1:], np.inf)
    threshold = max(_FAINTEST, sidelobes * size.max())
    peaks = np.flatnonzero((size > before) & (size >= after) & (size > threshold))
    strongest = peaks[np.argsort(-size[peaks])[:_MOST_FAULTS]]
    return sorted(strongest.tolist())


class _Response(NamedTuple):
    reflection: Reals
    step: Reals
    # In metres.
    resolution: float


def _low_pass(spectrum: Complexes, window: Window, reach: float, samples: int) -> _Response:
    """From a spectrum that starts at 0 Hz, whose transform is real and so has a sign."""
    weights = window.weights(2 * len(spectrum) + 1)[len(spectrum) : -1]
    pulse = np.fft.irfft(spectrum * weights, samples)
    resolution = window.width * reach / (2 * len(spectrum))
    # The first pulse starts before 0 m, and so wraps round to the far end.
    early = int(min(3 * resolution / reach, 0.1) * samples)
    in_order = np.roll(pulse, early)
    step = (np.cumsum(in_order) - in_order / 2)[early:]
    reflection = pulse[: samples - early] * samples / (2 * weights.sum() - weights[0])
    return _Response(reflection, step, resolution)


def _band_pass(gamma: Complexes, window: Window, reach: float, samples: int) -> _Response:
    """From a band far above 0 Hz, which gives only the envelope."""
    weights = window.weights(len(gamma) + 2)[1:-1]
    envelope = abs(np.fft.ifft(gamma * weights, samples))
    resolution = window.width * reach / len(gamma)
    early = int(min(2 * resolution / reach, 0.1) * samples)
    reflection = envelope[: samples - early] * samples / weights.sum()
    return _Response(reflection, np.full(len(reflection), np.nan), resolution)


def reflectometry(design: Design, vf: float, window: str = "hann") -> TdrProfile:
    """The inverse Fourier transform of the reflection at node 0, along a line of velocity factor `vf`."""
    notices: list[str] = []
    f, gamma = _even_sweep(design, notices)
    limits.check(len(f), limits.TDR_POINTS, "points")
    taper = WINDOWS[window]
    spacing = (f[-1] - f[0]) / (len(f) - 1)
    reach = vf * LIGHT_SPEED / (2 * spacing)
    padding = 32 if len(f) < 5000 else 8
    samples = 2 ** int(np.ceil(np.log2(len(f) * padding)))
    if f[0] <= max(_MISSING * f[-1], 1.01 * spacing):
        response = _low_pass(_from_zero(f[0], spacing, gamma), taper, reach, samples)
        if f[0] > 2 * spacing:
            notices.append(
                f"the sweep below {hertz(f[0])} is predicted, so the impedance is less sure than the distances"
            )
    else:
        response = _band_pass(gamma, taper, reach, samples)
        notices.append(
            f"the sweep, {span(f[0], f[-1])}, starts too far from 0 Hz to give impedance or sign; it gives distances"
        )
    with np.errstate(all="ignore"):
        ohms = design.reference * (1 + response.step) / (1 - response.step)
    return TdrProfile(
        metres=np.arange(len(response.reflection)) * reach / samples,
        reflection=response.reflection,
        step=response.step,
        ohms=np.where(response.step >= 1, np.inf, np.maximum(ohms, 0)),
        range=reach,
        resolution=response.resolution,
        vf=vf,
        faults=_faults(abs(response.reflection), taper.sidelobes),
        notices=notices,
    )
