"""Thru-reflect-line calibration, and its simpler form for symmetric fixtures.

With (b1, a1) = T·(a2, b2), line·thru⁻¹ = X·diag(exp(−γl), exp(γl))·X⁻¹, where X is the left fixture. So X is the
matrix of eigenvectors but for one factor k on its first column, which the reflect or the symmetry supplies.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..errors import InputError
from ..network.network import Network
from ..network.waves import divide_right
from ..numeric import Array, Complexes, unwrapped
from .common import Calibration, CalibrationGrid, continuous_root, through_origin, two_port

# The usual rule: the line must be at least 20° from 0° and from 180°.
_USABLE = np.sin(np.radians(20))
_ASYMMETRY = 0.05
_SWITCHED = (
    "the fixtures do not hold the switch terms, so de-embedding them from a raw sweep gives a wrong device; "
    "correct each sweep with `cal trl`"
)


def _t_matrix(s: Array) -> Complexes:
    (s11, s12), (s21, s22) = s.transpose(1, 2, 0)
    return two_port(s12 * s21 - s11 * s22, s11, -s22, np.ones(1)) / s21[:, None, None]


def _s_matrix(t: Array) -> Complexes:
    (t11, t12), (t21, t22) = t.transpose(1, 2, 0)
    return two_port(t12, t11 * t22 - t12 * t21, np.ones(1), -t21) / t22[:, None, None]


def _without_switch(s: Array, forward: Array, reverse: Array) -> Complexes:
    """Remove the effect of the analyser's idle port not being matched."""
    (s11, s12), (s21, s22) = s.transpose(1, 2, 0)
    top = two_port(
        s11 - s12 * s21 * forward, s12 * (1 - s11 * reverse), s21 * (1 - s22 * forward), s22 - s12 * s21 * reverse
    )
    return top / (1 - s12 * s21 * forward * reverse)[:, None, None]


@dataclass
class _Line:
    """`near` is X and `far` is X⁻¹·thru, both still without k."""

    near: Array
    far: Array
    gamma_length: Complexes
    usable: Array


def _solve_line(grid: CalibrationGrid, thru: Array, line: Array, names: tuple[str, str]) -> _Line:
    for s, name in zip((thru, line), names, strict=True):
        grid.refuse(
            ~(abs(s[:, 0, 1] * s[:, 1, 0]) > 1e-12), f"{name} passes nothing at {{band}}; is it the right file?"
        )
    t_thru = _t_matrix(thru)
    values, near = np.linalg.eig(np.nan_to_num(divide_right(_t_matrix(line), t_thru)))
    far = divide_right(np.eye(2), near) @ t_thru
    # The other order of the eigenvalues would invert the product of the two fixtures' inner reflections. That
    # product is below 1 for any real fixtures, which settles each point even where the line passes 180°.
    swap = abs(near[:, 1, 0] * far[:, 0, 1]) > abs(near[:, 1, 1] * far[:, 1, 1])
    values[swap], near[swap], far[swap] = values[swap, ::-1], near[swap, :, ::-1], far[swap, ::-1]
    apart = abs(values[:, 0] - values[:, 1]) / 2
    if not np.any(apart[grid.wanted] > 0.01):
        grid.refuse(np.ones(1, bool), f"{names[1]} and {names[0]} are too alike at {{band}}; the line must be longer")
    grid.refuse(
        ~np.isfinite(far).all(axis=(1, 2)), f"{names[1]} and {names[0]} are too alike at {{band}}; crop that away"
    )
    delayed = values[:, 0] / np.sqrt(values[:, 0] * values[:, 1])
    usable = abs(np.sin(np.angle(delayed))) >= _USABLE
    grid.warn(~usable, f"{names[1]} is within 20° of 0° or 180° at {{band}}; the result is unreliable there")
    phase = unwrapped(-np.angle(delayed))
    phase = through_origin(grid.f, phase, 2 * np.pi) if len(phase) > 1 else phase % (2 * np.pi)
    if phase[-1] < phase[0] - 0.1:
        grid.notices.append(
            f"{names[1]} seems shorter than {names[0]}; if they are swapped, the reference planes are wrong"
        )
    return _Line(near, far, -np.log(abs(delayed)) + 1j * phase, usable)


def _reflect_factor(grid: CalibrationGrid, line: _Line, reflect: Array, name: str, expected: int) -> Array:
    (v11, v12), (v21, v22) = line.near.transpose(1, 2, 0)
    (w11, w12), (w21, w22) = line.far.transpose(1, 2, 0)
    left, right = reflect[:, 0, 0], reflect[:, 1, 1]
    times_k, over_k = (v12 - left * v22) / (left * v21 - v11), (w21 + w22 * right) / (w11 + w12 * right)
    gamma = np.sqrt(times_k * over_k)
    trusted = line.usable & np.isfinite(gamma)
    trusted = trusted if trusted.any() else np.isfinite(gamma)
    grid.refuse(~(abs(gamma) > 0.1) & trusted, f"{name} reflects too little at {{band}}; use a short or an open")
    # Start on the side that the user named, then follow the phase through the trusted points.
    phase = np.unwrap(np.angle(gamma[trusted] ** 2)) / 2
    guess = expected * np.exp(1j * np.interp(grid.f, grid.f[trusted], phase)) if trusted.any() else gamma
    if trusted.any() and abs(phase[0]) > np.radians(60):
        grid.notices.append(
            f"{name} starts far from a {'short' if expected < 0 else 'open'}, so S11 and S22 may have the wrong sign"
        )
    return times_k / np.where((gamma * np.conj(guess)).real < 0, -gamma, gamma)


def _finish(grid: CalibrationGrid, line: _Line, k: Array, raw: Array) -> Calibration:
    factor = np.stack((k, np.ones_like(k)), axis=-1)
    left, right = line.near * factor[:, None, :], line.far / factor[:, :, None]
    through, unsure = continuous_root(grid.f, np.linalg.det(np.nan_to_num(left)) / left[:, 1, 1] ** 2)
    scale = (through * left[:, 1, 1])[:, None, None]
    a, b = _s_matrix(left / scale), _s_matrix(right * scale)
    fixtures = (grid.network(a, "left fixture"), grid.network(b, "right fixture"))
    a, b = fixtures[0].s, fixtures[1].s
    # Both fixtures are diagonal blocks of one four-port, which makes taking them away a few divisions.
    outer, inner = (
        np.stack(pair, axis=-1)[:, None, :] * np.eye(2) for pair in ((a[:, 0, 0], b[:, 1, 1]), (a[:, 1, 1], b[:, 0, 0]))
    )
    outward, inward = np.stack((a[:, 0, 1], b[:, 1, 0]), axis=-1), np.stack((a[:, 1, 0], b[:, 0, 1]), axis=-1)
    loaded = (raw - outer) / (outward[:, :, None] * inward[:, None, :])
    device = grid.result(divide_right(loaded, np.eye(2) + inner @ loaded))
    measured = Network(device.f, raw, grid.reference, name=grid.device.name)
    return Calibration(device, measured, fixtures, line.gamma_length[grid.wanted], unsure)


def _two_ports(*networks: Network) -> None:
    for network in networks:
        if network.ports != 2:
            raise InputError(f"{network.name} must be a two-port file")
        network.require_complete("calibrate with")


def calibrate_trl(
    device: Network,
    thru: Network,
    line: Network,
    reflect: Network,
    reflect_type: str = "short",
    switch_terms: tuple[Network, Network] | None = None,
    polar: bool = False,
) -> Calibration:
    """The reference planes are in the middle of the thru, and the reference impedance is the line's own."""
    _two_ports(device, thru, line, reflect)
    if reflect_type not in ("short", "open"):
        raise InputError("the reflect is a short or an open")
    grid = CalibrationGrid(device, [thru, line, reflect, *(switch_terms or ())], polar)
    terms = [grid.s(term)[:, 0, 0] for term in switch_terms] if switch_terms else [np.zeros(len(grid.f))] * 2
    with np.errstate(all="ignore"):
        s_thru, s_line, s_reflect = (_without_switch(grid.s(standard), *terms) for standard in (thru, line, reflect))
        solved = _solve_line(grid, s_thru, s_line, (thru.name, line.name))
        leaks = abs(s_reflect[:, 1, 0]) > 0.3 * abs(s_thru[:, 1, 0])
        grid.warn(leaks, f"{reflect.name} passes much of the signal at {{band}}; is it the reflect?")
        k = _reflect_factor(grid, solved, s_reflect, reflect.name, -1 if reflect_type == "short" else 1)
        raw = _without_switch(device.renormalised(grid.reference).s, *(term[grid.wanted] for term in terms))
        found = _finish(grid, solved, k, raw)
    return replace(found, fixture_notices=(_SWITCHED, *found.fixture_notices)) if switch_terms else found


def calibrate_thru_line(device: Network, thru: Network, line: Network, polar: bool = False) -> Calibration:
    """For two fixtures that are reciprocal mirror images, which need no reflect."""
    _two_ports(device, thru, line)
    grid = CalibrationGrid(device, [thru, line], polar)
    s_thru = grid.s(thru)
    asymmetry = abs(s_thru - s_thru[:, ::-1, ::-1]).max(axis=(1, 2))
    grid.warn(
        asymmetry > _ASYMMETRY, f"{thru.name} is not symmetric at {{band}}, so the result is wrong there; use TRL"
    )
    with np.errstate(all="ignore"):
        solved = _solve_line(grid, s_thru, grid.s(line), (thru.name, line.name))
        near, far = solved.near, solved.far
        # The thru passes S21² of one fixture, over the bounces between the two.
        bounces = 1 + near[:, 1, 0] * far[:, 0, 1] / (near[:, 1, 1] * far[:, 1, 1])
        k = (s_thru[:, 0, 1] + s_thru[:, 1, 0]) / 2 * bounces * near[:, 1, 1] ** 2 / np.linalg.det(near)
        return _finish(grid, solved, k, device.renormalised(grid.reference).s)
