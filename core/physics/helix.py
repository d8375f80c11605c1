"""The inductance of a helix of round wire, from Neumann's integral."""

from functools import cache

import numpy as np

from ..numeric import MU_0, Reals, RealTerm

# Points further apart than so many turns see each other as parts of a current sheet.
_NEAR_TURNS = 8


@cache
def _quadrature() -> tuple[Reals, Reals]:
    """Gauss–Legendre nodes and weights from 0 to 1."""
    nodes, weights = np.polynomial.legendre.leggauss(32)
    return (nodes + 1) / 2, weights / 2


def helix_inductance(turns: RealTerm, diameter: RealTerm, length: RealTerm, wire: RealTerm) -> Reals:
    """In henries, with the current on the wire's surface. Sizes are in metres, and arrays broadcast.

    Take a helix of radius R that rises c a radian through Φ radians, in wire of radius a. Neumann's double integral
    depends only on the angle φ between two points, which leaves
    L = μ0/2π · ∫ (Φ − φ)·(R²·cos φ + c²) / √(4R²·sin²(φ/2) + c²φ² + a²) dφ, from 0 to Φ.
    """
    # The last two axes are for the integration.
    turns, diameter, length, wire = (np.expand_dims(size, (-2, -1)) for size in (turns, diameter, length, wire))
    whole = 2 * np.pi * turns
    radius, rise = diameter / 2, length / whole

    def integrand(along: Reals, around: Reals) -> Reals:
        distance = np.sqrt((diameter * np.sin(around / 2)) ** 2 + (rise * along) ** 2 + (wire / 2) ** 2)
        return np.maximum(whole - along, 0) * (radius**2 * np.cos(around) + rise**2) / distance

    nodes, weights = _quadrature()
    # Over half a turn, crowded towards the sharp peak where one turn passes another.
    around, around_weights = np.pi * nodes**3, 3 * np.pi * nodes**2 * weights
    starts = 2 * np.pi * np.arange(_NEAR_TURNS)[:, None]
    near = integrand(starts + around, around) + integrand(starts + 2 * np.pi - around, around)
    # Beyond that the integrand is averaged round the turn, at angles that are evenly spaced in ratio.
    first = 2 * np.pi * _NEAR_TURNS
    log_span = np.log(np.maximum(whole / first, 1))
    along = first * np.exp(log_span * nodes[:, None])
    far = integrand(along, around) * along * log_span * weights[:, None] / np.pi
    return MU_0 / (2 * np.pi) * ((near.sum(axis=-2) + far.sum(axis=-2)) @ around_weights)
