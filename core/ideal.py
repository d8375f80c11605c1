"""Ideal blocks to connect with. Each takes the frequencies first, in hertz. Impedances are in ohms."""

import numpy as np
from numpy.typing import ArrayLike

from . import limits
from .errors import InputError
from .network.chain import THRU, Chain, State, scaled_hyperbolics
from .network.network import Network
from .numeric import Complexes, Reals
from .values.arguments import as_flag, as_frequencies, as_real, as_whole, per_frequency

__all__ = ["coupled_lines", "divider", "impedance_step", "junction", "pi", "quadrature_coupler", "tee"]


def _check_ports(f: Reals, ports: int, least: int) -> None:
    if not least <= ports <= limits.PORTS:
        raise InputError(f"this block has from {least} to {limits.PORTS} ports, not {ports}")
    limits.check(len(f) * ports**2, limits.MATRIX_ENTRIES, "matrix entries")


def _resistance(name: str, value: object) -> float:
    ohms = as_real(name, value, "Ω")
    if ohms <= 0:
        raise InputError(f"{name} must be above 0 Ω", name)
    return ohms


def _angles(name: str, value: ArrayLike, f: Reals) -> Complexes:
    angles = per_frequency(name, value, len(f))
    if not np.isfinite(angles).all():
        raise InputError(f"{name} must be finite", name)
    return angles


def _s_matrix(chain: Chain, z0: float) -> Complexes:
    """Shaped (frequency, 2, 2)."""
    return np.stack(chain.s(z0), axis=-1).reshape(-1, 2, 2)


def _line_s_matrix(z: float, angle: Complexes, z0: float) -> Complexes:
    cosh, sinh, scale = scaled_hyperbolics(np.real(angle), np.imag(angle))
    return _s_matrix(Chain(cosh, z * sinh, sinh / z, cosh, forward=scale, reverse=scale), z0)


def junction(f: ArrayLike, ports: int = 3, z0: float = 50) -> Network:
    """All ports wired in parallel: S = 2/ports − I."""
    ports = as_whole("ports", ports)
    _check_ports(as_frequencies(f), ports, 2)
    return Network(f, 2 / ports - np.eye(ports), z0, name="junction")


def divider(f: ArrayLike, ways: int = 2, isolated: bool = True, z0: float = 50) -> Network:
    """Port 1 is the input. Isolated, every port is matched; otherwise it is lossless and only port 1 is."""
    ways = as_whole("ways", ways)
    _check_ports(as_frequencies(f), ways + 1, 3)
    s = np.zeros((ways + 1, ways + 1))
    s[0, 1:] = s[1:, 0] = ways**-0.5
    if not as_flag("isolated", isolated):
        s[1:, 1:] = 1 / ways - np.eye(ways)
    return Network(f, s, z0, name="divider")


def quadrature_coupler(f: ArrayLike, z0: float = 50) -> Network:
    """3 dB. From port 1: port 2 is direct, port 3 is isolated, and port 4 lags by 90°."""
    s = np.array([[0, 1, 0, -1j], [1, 0, -1j, 0], [0, -1j, 0, 1], [-1j, 0, 1, 0]]) / np.sqrt(2)
    return Network(f, s, z0, name="quadrature coupler", port_names=("input", "direct", "isolated", "quadrature"))


def coupled_lines(
    f: ArrayLike, z_even: float, z_odd: float, angle_even: ArrayLike, angle_odd: ArrayLike | None = None, z0: float = 50
) -> Network:
    """Ports 1 and 2 end one line; 3 and 4 end the other, 3 beside 1.

    The angles are each mode's γl, in nepers + j·radians: one value, or one a frequency. Each mode is a plain line,
    and the four-port is half their sum along a line and half their difference across.
    """
    if angle_odd is None:
        angle_odd = angle_even
    f = as_frequencies(f)
    z0 = _resistance("z0", z0)
    even = _line_s_matrix(_resistance("z_even", z_even), _angles("angle_even", angle_even, f), z0)
    odd = _line_s_matrix(_resistance("z_odd", z_odd), _angles("angle_odd", angle_odd, f), z0)
    along = (even + odd) / 2
    across = (even - odd) / 2
    s = np.block([[along, across], [across, along]])
    return Network(f, s, z0, name="coupled lines", port_names=("input", "through", "coupled", "isolated"))


def impedance_step(f: ArrayLike, z1: float, z2: float) -> Network:
    """Where a line of `z1` meets one of `z2`: a plain thru, seen from those two references."""
    thru = Network(f, [[0, 1], [1, 0]], name="impedance step")
    references = [per_frequency(name, z, len(thru.f), "Ω") for name, z in (("z1", z1), ("z2", z2))]
    return thru.renormalised(np.column_stack(references))


def _parts(f: ArrayLike, **impedances: ArrayLike) -> list[State]:
    points = len(as_frequencies(f))
    return [State.of_impedance(per_frequency(name, z, points, "Ω")) for name, z in impedances.items()]


def _ladder(f: ArrayLike, sections: list[Chain], z0: float, name: str) -> Network:
    z0 = _resistance("z0", z0)
    chain = THRU
    for section in sections:
        chain = chain.then(section)
    return Network(f, _s_matrix(chain, z0), z0, name=name).require_finite(f"this {name} has no S matrix")


def pi(f: ArrayLike, shunt1: ArrayLike, series: ArrayLike, shunt2: ArrayLike, z0: float = 50) -> Network:
    """From three impedances, each one value or one a frequency."""
    first, middle, last = _parts(f, shunt1=shunt1, series=series, shunt2=shunt2)
    sections = [Chain.shunt(first), Chain.series(middle), Chain.shunt(last)]
    return _ladder(f, sections, z0, "pi")


def tee(f: ArrayLike, series1: ArrayLike, shunt: ArrayLike, series2: ArrayLike, z0: float = 50) -> Network:
    """From three impedances, each one value or one a frequency."""
    first, middle, last = _parts(f, series1=series1, shunt=shunt, series2=series2)
    sections = [Chain.series(first), Chain.shunt(middle), Chain.series(last)]
    return _ladder(f, sections, z0, "tee")
