"""Reflection and impedance against distance, from a sweep."""

from dataclasses import dataclass

import numpy as np

from .. import limits
from ..design.design import Design
from ..errors import InputError
from ..ladder.solver import solve
from ..numeric import LIGHT_SPEED, Complexes, Reals
from ..tiles.uniform_line import UniformLine
from ..values.fields.scope import Values
from ..values.notation import hertz, span

# Each window, the 6 dB width of its pulse times the bandwidth, and a level safely above its side lobes.
WINDOWS = {
    "hann": (np.hanning, 2.0, 0.05),
    "kaiser": (lambda size: np.kaiser(size, 6), 1.95, 0.02),
    "blackman": (np.blackman, 2.3, 0.01),
    "none": (np.ones, 1.21, 0.3),
}
# The most of a sweep's bandwidth that may be missing above 0 Hz, and still be predicted.
_MISSING = 0.1
_TAPS = 12
_FAINTEST = 0.01


@dataclass(frozen=True)
class TdrProfile:
    metres: Reals
    # The size of the reflection at each distance: signed, unless the sweep starts too high to tell.
    reflection: Reals
    # The step response and its impedance; gaps where the sweep starts too high.
    step: Reals
    ohms: Reals
    range: float
    resolution: float
    vf: float
    # Indices of the distinct reflections, nearest first.
    faults: list[int]
    notices: list[str]

    @property
    def has_impedance(self) -> bool:
        return not np.isnan(self.step[0])


def line_velocity(kind: UniformLine, values: Values, design: Design) -> float:
    """The velocity factor of a pulse of this sweep, which is a little below the nominal one in a lossy cable."""
    f = design.frequencies()
    # A pulse that reaches down to 0 Hz moves at the phase velocity; a narrow band, at the group velocity.
    ends = np.array([f[0], f[-1]] if design.grid_data and f[-1] > f[0] > _MISSING * f[-1] else [0, f[-1] / 3])
    beta = np.imag(kind.constants(values, ends)[2])
    return float(2 * np.pi * (ends[1] - ends[0]) / (beta[1] - beta[0]) / LIGHT_SPEED)


def _even_sweep(design: Design, notices: list[str]) -> tuple[Reals, Complexes]:
    f = design.frequencies()
    if design.grid_data is None:
        # A calculated design can be asked for just the points that suit.
        f = np.linspace(0, f[-1], max(len(f), 101))
    solution = solve(design, f)
    notices += solution.notices
    f = f[np.isfinite(solution["gamma"])]
    if len(f) > 1 and np.ptp(np.diff(f)) > 0.01 * np.diff(f).mean():
        notices.append("the points are uneven, so the widest step sets the range; a linear sweep is better")
        f = np.linspace(f[0], f[-1], int((f[-1] - f[0]) / np.diff(f).max()) + 1)
    gamma = solve(design, f)["gamma"] if len(f) >= 10 else np.array([np.nan])
    if not np.isfinite(gamma).all() or f[0] == f[-1]:
        raise InputError("this needs at least 10 evenly spaced points with no gap between them")
    return f, gamma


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
        result[index + order] = value / max(abs(value) / ceiling, 1)
    return result[order:]


def _from_zero(f: Reals, gamma: Complexes) -> Complexes:
    """The sweep on whole multiples of its step, down to 0 Hz."""
    whole, fraction = divmod(f[0] / (f[1] - f[0]) + 1e-9, 1)
    extended = np.concatenate((_continued(gamma[::-1], int(whole) + _TAPS + 1)[::-1], gamma, _continued(gamma, _TAPS)))
    offsets = np.arange(-_TAPS, _TAPS + 1) - fraction
    # A windowed sinc, tuned to the middle of the range so that far echoes pass as well as near ones.
    kernel = np.sinc(offsets) * np.cos(np.pi * offsets / (2 * _TAPS + 2)) ** 2 * np.exp(-0.84j * np.pi * offsets)
    return np.convolve(extended, kernel, "valid")[1:]


def _faults(size: Reals, sidelobes: float) -> list[int]:
    padded = np.concatenate(([0], size, [np.inf]))
    peaks = np.flatnonzero(
        (size > padded[:-2]) & (size >= padded[2:]) & (size > max(_FAINTEST, sidelobes * size.max()))
    )
    return sorted(peaks[np.argsort(-size[peaks])[:12]].tolist())


def reflectometry(design: Design, vf: float, window: str = "hann") -> TdrProfile:
    notices: list[str] = []
    f, gamma = _even_sweep(design, notices)
    limits.check(len(f), limits.TDR_POINTS, "points")
    shape, width, sidelobes = WINDOWS[window]
    step = (f[-1] - f[0]) / (len(f) - 1)
    reach, low_pass = vf * LIGHT_SPEED / (2 * step), f[0] <= max(_MISSING * f[-1], 1.01 * step)
    size = 2 ** int(np.ceil(np.log2(len(f) * (32 if len(f) < 5000 else 8))))
    if low_pass:
        spectrum = _from_zero(np.array([f[0], f[0] + step]), gamma)
        weights = shape(2 * len(spectrum) + 1)[len(spectrum) : -1]
        pulse, resolution = np.fft.irfft(spectrum * weights, size), width * reach / (2 * len(spectrum))
        # The first pulse starts before 0 m, and so wraps round to the far end.
        early = int(min(3 * resolution / reach, 0.1) * size)
        rise = (np.cumsum(np.roll(pulse, early)) - np.roll(pulse, early) / 2)[early:]
        reflection = pulse[: size - early] * size / (2 * weights.sum() - weights[0])
        if f[0] > 2 * step:
            notices.append(
                f"the sweep below {hertz(f[0])} is predicted, so the impedance is less sure than the distances"
            )
    else:
        weights, resolution = shape(len(f) + 2)[1:-1], width * reach / len(f)
        reflection = (
            abs(np.fft.ifft(gamma * weights, size))[: size - int(min(2 * resolution / reach, 0.1) * size)]
            * size
            / weights.sum()
        )
        rise = np.full(len(reflection), np.nan)
        notices.append(
            f"the sweep, {span(f[0], f[-1])}, starts too far from 0 Hz to give impedance or sign; it gives distances"
        )
    with np.errstate(all="ignore"):
        ohms = np.where(rise >= 1, np.inf, np.maximum(design.reference * (1 + rise) / (1 - rise), 0))
    metres = np.arange(len(reflection)) * reach / size
    return TdrProfile(
        metres, reflection, rise, ohms, reach, resolution, vf, _faults(abs(reflection), sidelobes), notices
    )
