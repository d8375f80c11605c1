"""Ideal blocks to connect with. Each takes the frequencies first, in hertz."""

import numpy as np
from numpy.typing import ArrayLike

from . import limits
from .errors import InputError
from .network.chain import Chain, State, scaled_hyperbolics
from .network.network import Network
from .numeric import Term

__all__ = ["coupled_lines", "divider", "impedance_step", "junction", "pi", "quadrature_coupler", "tee"]


def _check_ports(f: ArrayLike, ports: int, least: int) -> None:
    if not least <= ports <= limits.PORTS:
        raise InputError(f"this block has from {least} to {limits.PORTS} ports, not {ports}")
    limits.check(np.size(f) * ports**2, limits.MATRIX_ENTRIES, "matrix entries")


def junction(f: ArrayLike, ports: int = 3, z0: float = 50) -> Network:
    """All ports wired in parallel."""
    _check_ports(f, ports, 2)
    return Network(f, 2 / ports - np.eye(ports), z0, name="junction")


def divider(f: ArrayLike, ways: int = 2, isolated: bool = True, z0: float = 50) -> Network:
    """Port 1 is the input. Isolated, every port is matched; otherwise it is lossless and only port 1 is."""
    _check_ports(f, ways + 1, 3)
    s = np.zeros((ways + 1, ways + 1))
    s[0, 1:] = s[1:, 0] = ways**-0.5
    s[1:, 1:] = 0 if isolated else 1 / ways - np.eye(ways)
    return Network(f, s, z0, name="divider")


def quadrature_coupler(f: ArrayLike, z0: float = 50) -> Network:
    """3 dB. From port 1: port 2 is direct, port 3 is isolated, and port 4 lags by 90°."""
    s = np.array([[0, 1, 0, -1j], [1, 0, -1j, 0], [0, -1j, 0, 1], [-1j, 0, 1, 0]]) / np.sqrt(2)
    return Network(f, s, z0, name="quadrature coupler", port_names=("input", "direct", "isolated", "quadrature"))


def coupled_lines(
    f: ArrayLike, z_even: float, z_odd: float, angle_even: ArrayLike, angle_odd: ArrayLike | None = None, z0: float = 50
) -> Network:
    """Ports 1 and 2 end one line; 3 and 4 end the other, 3 beside 1. The angles are each mode's γl at `f`."""
    modes = []
    for z, angle in ((z_even, angle_even), (z_odd, angle_even if angle_odd is None else angle_odd)):
        whole = np.broadcast_to(np.asarray(angle, complex), (np.size(f),))
        cosh, sinh, scale = scaled_hyperbolics(np.real(whole), np.imag(whole))
        modes.append(np.stack(Chain(cosh, z * sinh, sinh / z, cosh, scale, scale).s(z0), axis=-1).reshape(-1, 2, 2))
    along, across = (modes[0] + modes[1]) / 2, (modes[0] - modes[1]) / 2
    names = ("input", "through", "coupled", "isolated")
    return Network(f, np.block([[along, across], [across, along]]), z0, name="coupled lines", port_names=names)


def impedance_step(f: ArrayLike, z1: float, z2: float) -> Network:
    """Where a line of `z1` meets one of `z2`: a plain thru, seen from those two references."""
    return Network(f, [[0, 1], [1, 0]], name="impedance step").renormalised([z1, z2])


def _ladder(f: ArrayLike, impedances: tuple[Term, ...], series_first: bool, z0: float, name: str) -> Network:
    chain = Chain(1, 0, 0, 1)
    for index, given in enumerate(impedances):
        z = np.broadcast_to(np.asarray(given, complex), (np.size(f),))
        part = State(np.where(np.isinf(z), 1, z), np.where(np.isinf(z), 0, 1))
        chain = chain.then((Chain.series if index % 2 != series_first else Chain.shunt)(part))
    network = Network(f, np.stack(chain.s(z0), axis=-1).reshape(-1, 2, 2), z0, name=name)
    return network.require_finite(f"this {name} has no S matrix")


def pi(f: ArrayLike, shunt1: ArrayLike, series: ArrayLike, shunt2: ArrayLike, z0: float = 50) -> Network:
    """From three impedances, each one value or one a frequency."""
    return _ladder(f, (shunt1, series, shunt2), False, z0, "pi")


def tee(f: ArrayLike, series1: ArrayLike, shunt: ArrayLike, series2: ArrayLike, z0: float = 50) -> Network:
    """From three impedances, each one value or one a frequency."""
    return _ladder(f, (series1, shunt, series2), True, z0, "tee")
