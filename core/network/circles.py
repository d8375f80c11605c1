"""A two-port's circles of stability, gain and noise, at one frequency.

They lie in the plane of a source's or a load's reflection at `reference` ohms. The formulas are those of Gonzalez,
Microwave Transistor Amplifiers, chapters 3 and 4.
"""

import math
from typing import NamedTuple

import numpy as np

from ..numeric import Complexes
from .chain import Chain
from .noise import Correlation


class Circle(NamedTuple):
    """In the plane of a reflection."""

    centre: complex
    radius: float

    def points(self, count: int) -> Complexes:
        """Evenly spaced round it, the last on the first."""
        return self.centre + self.radius * np.exp(1j * np.linspace(-np.pi, np.pi, count))


class StabilityCircle(NamedTuple):
    """The terminations that make the other port's reflection 1 in size."""

    centre: complex
    radius: float
    stable_inside: bool


def _s(chain: Chain, reference: float) -> list[complex]:
    return [np.asarray(entry).item() for entry in chain.s(reference)]


def load_stability(chain: Chain, reference: float) -> StabilityCircle | None:
    """Flip the chain for the source's. None where the boundary is a straight line, or there is none."""
    s11, s12, s21, s22 = _s(chain, reference)
    delta = s11 * s22 - s12 * s21
    divisor = abs(s22) ** 2 - abs(delta) ** 2
    if not abs(divisor) > 1e-12:
        return None
    centre = (s22 - delta * s11.conjugate()).conjugate() / divisor
    return StabilityCircle(centre, abs(s12 * s21 / divisor), stable_inside=divisor < 0)


def _gain_circle(near: complex, far: complex, loop: complex, gain: float) -> Circle | None:
    """At the port whose own reflection is `near`. `loop` is S12·S21, and `gain` is in units of |S21|²."""
    delta = near * far - loop
    divisor = 1 + gain * (abs(near) ** 2 - abs(delta) ** 2)
    square = 1 - gain * (1 - abs(near) ** 2 - abs(far) ** 2 + abs(delta) ** 2) + (gain * abs(loop)) ** 2
    if not square >= 0 or divisor == 0:
        return None
    centre = gain * (near - delta * far.conjugate()).conjugate() / divisor
    radius = math.sqrt(square) / abs(divisor)
    # Far above the maximum gain the formula gives circles again, but of terminations that are not passive.
    return Circle(centre, radius) if abs(abs(centre) - radius) < 1 else None


def available_gain(chain: Chain, reference: float, decibels: float) -> Circle | None:
    """The sources that give this gain into a conjugate load. None where no passive source does."""
    s11, s12, s21, s22 = _s(chain, reference)
    return _gain_circle(s11, s22, s12 * s21, 10 ** (decibels / 10) / abs(s21) ** 2) if s21 else None


def operating_gain(chain: Chain, reference: float, decibels: float) -> Circle | None:
    """The loads that give this gain from a conjugate source. None where no passive load does."""
    s11, s12, s21, s22 = _s(chain, reference)
    return _gain_circle(s22, s11, s12 * s21, 10 ** (decibels / 10) / abs(s21) ** 2) if s21 else None


def noise_figure(noise: Correlation, reference: float, decibels: float) -> Circle | None:
    """The sources that give this noise figure. None below the least one, and where the noise is not known."""
    excess = 10 ** (decibels / 10) - np.asarray(noise.least_factor()).item()
    best = np.asarray(noise.best_source(reference)).item()
    if not (excess >= 0 and np.isfinite(best)):
        return None
    # This is 4·(Rn/R)/|1 + Γopt|², in a form that also holds where Γopt is −1.
    steepness = np.asarray(noise.vv / reference + noise.ii * reference).item() * 2 / (1 + abs(best) ** 2)
    n = excess / steepness
    return Circle(best / (1 + n), math.sqrt(n * max(n + 1 - abs(best) ** 2, 0)) / (1 + n))
