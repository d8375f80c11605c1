"""Impedance and effective permittivity of lines from their cross-sections.

Dimensions are in metres and impedances in ohms; arrays broadcast. A strip is `w` wide and `t` thick, and a
microstrip lies on a substrate `h` high, of relative permittivity `er`.
"""

import numpy as np

from ..numeric import LIGHT_SPEED, MU_0, RealTerm

# The impedance of free space.
ETA_0 = MU_0 * LIGHT_SPEED


def coax_in_air(inner: RealTerm, outer: RealTerm) -> RealTerm:
    """Z0 = η0/2π · ln(D/d), from the two diameters. Exact."""
    return ETA_0 / (2 * np.pi) * np.log(outer / inner)


def twinlead_in_air(wire: RealTerm, spacing: RealTerm) -> RealTerm:
    """Z0 = η0/π · arcosh(s/d), from the wires' diameter and the distance between their centres. Exact."""
    return ETA_0 / np.pi * np.arccosh(spacing / wire)


def stripline_in_air(w: RealTerm, b: RealTerm, t: RealTerm) -> RealTerm:
    """Z0 of a strip midway between planes `b` apart, after Wheeler (1978)."""
    x = np.maximum(t / b, 1e-15)
    exponent = 2 / (1 + 2 * x / (3 * (1 - x)))
    edges = (x / (2 - x)) ** 2 + (0.0796 * x / (w / b + 1.1 * x)) ** exponent
    widening = x / (np.pi * (1 - x)) * (1 - np.log(edges) / 2)
    narrowness = 8 / np.pi / (w / (b - t) + widening)
    return ETA_0 / (4 * np.pi) * np.log(1 + narrowness / 2 * (narrowness + np.sqrt(narrowness**2 + 6.27)))


def offset_stripline_in_air(w: RealTerm, b: RealTerm, t: RealTerm, offset: RealTerm) -> RealTerm:
    """Z0 of a strip whose centre lies `offset` from midway between planes `b` apart.

    Each face has half the capacitance of a centred strip at its own distance from a plane. The edges add more: by
    conformal mapping for a wide, thin strip, and a share of that for others, fitted to a boundary-element solution.
    Capacitances here are a metre's, over ε0.
    """
    faces = ETA_0 / 2 * (1 / stripline_in_air(w, b - 2 * offset, t) + 1 / stripline_in_air(w, b + 2 * offset, t))
    gap = (b - t) / 2 - offset
    near = gap / (b - t)
    edges = -2 / np.pi * (np.log(near) / (1 - near) + np.log(1 - near) / near + 4 * np.log(2))
    share = 1 / (1 + (0.075 * b / w) ** 0.75) / (1 + 3 * t**2 / (b * gap))
    return ETA_0 / (faces + share * edges)


def _thin_microstrip_in_air(u: RealTerm) -> RealTerm:
    """Hammerstad and Jensen (1980): Z0 of a strip with no thickness; `u` is w/h."""
    shape = 6 + (2 * np.pi - 6) * np.exp(-((30.666 / u) ** 0.7528))
    return ETA_0 / (2 * np.pi) * np.log(shape / u + np.sqrt(1 + 4 / u**2))


def _widening(w: RealTerm, h: RealTerm, t: RealTerm) -> RealTerm:
    """How much wider, in units of h, a thick strip acts in air."""
    thickness = np.maximum(t / h, 1e-15)
    return thickness / np.pi * np.log(1 + 4 * np.e * np.tanh(np.sqrt(6.517 * w / h)) ** 2 / thickness)


def microstrip_in_air(w: RealTerm, h: RealTerm, t: RealTerm) -> RealTerm:
    """Z0 with the substrate taken away, after Hammerstad and Jensen (1980)."""
    return _thin_microstrip_in_air(w / h + _widening(w, h, t))


def _static_microstrip(w: RealTerm, h: RealTerm, t: RealTerm, er: RealTerm) -> tuple[RealTerm, RealTerm, RealTerm]:
    """Hammerstad and Jensen (1980): the impedance, the effective permittivity and the effective w/h."""
    u = w / h + _widening(w, h, t) * (1 + 1 / np.cosh(np.sqrt(er - 1))) / 2
    a = 1 + np.log((u**4 + (u / 52) ** 2) / (u**4 + 0.432)) / 49 + np.log(1 + (u / 18.1) ** 3) / 18.7
    thin_permittivity = (er + 1) / 2 + (er - 1) / 2 * (1 + 10 / u) ** (-a * 0.564 * ((er - 0.9) / (er + 3)) ** 0.053)
    in_air = _thin_microstrip_in_air(u)
    z0 = in_air / np.sqrt(thin_permittivity)
    permittivity = thin_permittivity * (microstrip_in_air(w, h, t) / in_air) ** 2
    return z0, permittivity, u


def _dispersed_permittivity(u: RealTerm, er: RealTerm, static: RealTerm, fn: RealTerm) -> RealTerm:
    """Kirschning and Jansen (1982); `fn` is f·h in GHz·mm. The names are the paper's."""
    p1 = 0.27488 + (0.6315 + 0.525 / (1 + 0.0157 * fn) ** 20) * u - 0.065683 * np.exp(-8.7513 * u)
    p2 = 0.33622 * (1 - np.exp(-0.03442 * er))
    p3 = 0.0363 * np.exp(-4.6 * u) * (1 - np.exp(-((fn / 38.7) ** 4.97)))
    p4 = 1 + 2.751 * (1 - np.exp(-((er / 15.916) ** 8)))
    return er - (er - static) / (1 + p1 * p2 * ((0.1844 + p3 * p4) * fn) ** 1.5763)


def _impedance_dispersion(u: RealTerm, er: RealTerm, static: RealTerm, dispersed: RealTerm, fn: RealTerm) -> RealTerm:
    """Jansen and Kirschning (1983): Z(f) ÷ Z(0). The names are the paper's."""
    r3 = 4.766 * np.exp(-3.228 * u**0.641)
    r4 = 0.016 + (0.0514 * er) ** 4.524
    r5 = (fn / 28.843) ** 12
    r7 = 1.206 - 0.3144 * np.exp(-0.03891 * er**1.4) * (1 - np.exp(-0.267 * u**7))
    r8 = 1 + 1.275 * (1 - np.exp(-0.004625 * r3 * er**1.674 * (fn / 18.365) ** 2.745))
    r9 = 5.086 * r4 * r5 / (0.3838 + 0.386 * r4) * np.exp(-22.2 * u**1.92) / (1 + 1.2992 * r5)
    r9 = r9 * (er - 1) ** 6 / (1 + 10 * (er - 1) ** 6)
    r11 = (fn / 19.47) ** 6 / (1 + 0.0962 * (fn / 19.47) ** 6)
    r15 = 0.707 * (0.00044 * er**2.136 + 0.0184) * (fn / 12.3) ** 1.097
    r16 = 1 + 0.0503 * er**2 * r11 * (1 - np.exp(-((u / 15) ** 6)))
    r17 = r7 * (1 - 1.1241 / (1 + 0.00245 * u**2) / r16 * np.exp(-0.026 * fn**1.15656 - r15))
    base = (0.9408 * dispersed**r8 - 0.9603) / ((0.9408 - r9) * static**r8 - 0.9603)
    # The fit has a pole near a permittivity of 1.02, where a line hardly disperses anyway.
    return np.where(static > 1.1, np.abs(base) ** r17, 1)


def microstrip(w: RealTerm, h: RealTerm, t: RealTerm, er: RealTerm, f: RealTerm) -> tuple[RealTerm, RealTerm]:
    """Z0 and the effective permittivity at `f` hertz: the static model, with the dispersion of both."""
    z0, static, u = _static_microstrip(w, h, t, er)
    fn = np.asarray(f * h * 1e-6)
    dispersed = _dispersed_permittivity(u, er, static, fn)
    return z0 * _impedance_dispersion(u, er, static, dispersed, fn), dispersed
