"""Stability and maximum gain of a two-port."""

import numpy as np

from ..numeric import Array, Term, ratio, squared_magnitude
from .chain import Chain

# A lossless two-port has K = 1 exactly; rounding must not push it to either side.
_ROUNDING = 1e-9


def _rollett_terms(chain: Chain) -> tuple[Array, Array]:
    """K's numerator and denominator. In ABCD form they do not cancel in a filter's stop band, as S's do."""
    numerator = np.real(chain.a * np.conj(chain.d) + chain.b * np.conj(chain.c))
    return numerator, np.abs(chain.forward * chain.reverse)


def rollett(chain: Chain) -> Array:
    return ratio(*_rollett_terms(chain))


def maximum_gain(chain: Chain) -> Array:
    top, bottom = _rollett_terms(chain)
    margin = np.where(top > bottom * (1 + 1e-14), np.sqrt(np.abs(top**2 - bottom**2)), 0)
    available = ratio(squared_magnitude(chain.forward), top + margin)
    return np.where(top >= bottom, available, ratio(np.abs(chain.forward), np.abs(chain.reverse)))


def mu(chain: Chain, reference: float) -> Array:
    """Edwards and Sinsky's μ for the load side. Flip the chain for the source side."""
    s11, s12, s21, s22 = chain.s(reference)
    return ratio(1 - squared_magnitude(s11), abs(s22 - (s11 * s22 - s12 * s21) * np.conj(s11)) + abs(s12 * s21))


def matched_source(chain: Chain, reference: float) -> Array:
    """The source reflection of the simultaneous conjugate match. Flip the chain for the load's."""
    s11, s12, s21, s22 = chain.s(reference)
    delta = s11 * s22 - s12 * s21
    b, c = 1 + squared_magnitude(s11) - squared_magnitude(s22) - squared_magnitude(delta), s11 - delta * np.conj(s22)
    root = np.copysign(np.sqrt(np.maximum(b**2 - 4 * squared_magnitude(c), 0)), b)
    return np.where(rollett(chain) > 1 + _ROUNDING, ratio(2 * np.conj(c), b + root), complex(np.nan, np.nan))


def unstable_loads(chain: Chain, reference: float, angles: Array) -> Term:
    """The load stability circle: the loads that make the input's reflection exp(j·angle)."""
    s11, s12, s21, s22 = chain.s(reference)
    excess = np.exp(1j * angles) - s11
    return ratio(excess, s12 * s21 + excess * s22)
