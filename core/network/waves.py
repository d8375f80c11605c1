"""Conversions between waves, voltages and currents, for any number of ports.

Every conversion goes through n independent solutions of the network, held as the columns of a voltage and
a current matrix. That form exists for every network, so a thru or a series part needs no Z or Y matrix.
Matrices are shaped (frequency, port, port) and references (frequency, port).
"""

from typing import cast

import numpy as np

from ..errors import InputError, unknown_name
from ..numeric import Array, Complexes

WAVES = ("power", "pseudo", "hfss")
PARAMETERS = ("s", "z", "y", "h", "g", "abcd", "t")


def divide_right(top: Array, bottom: Array) -> Complexes:
    """top·bottom⁻¹ at each frequency; NaN where `bottom` is singular to working precision."""
    # Rows of volts and of amperes differ in size, so they are levelled before the condition is judged.
    with np.errstate(all="ignore"):
        size = np.abs(bottom).max(axis=2)
        level = bottom / size[:, :, None]
        usable = np.isfinite(level).all(axis=(1, 2))
        identity = np.eye(bottom.shape[-1])
        level = np.where(usable[:, None, None], level, identity)
        usable &= np.linalg.slogdet(level)[0] != 0
        inverse = np.linalg.inv(np.where(usable[:, None, None], level, identity))
        usable &= np.abs(inverse).max(axis=(1, 2)) < 1e14
        return np.where(usable[:, None, None], top @ (inverse / size[:, None, :]), complex(np.nan, np.nan))


def _definition(z0: Array, waves: str) -> tuple[Array, Array, Array]:
    """k, Z and Z' of a = k(V + Z·I), b = k(V − Z'·I), as columns."""
    if waves not in WAVES:
        raise unknown_name("wave definition", waves, WAVES)
    z: Array = z0[:, :, None] + 0j
    if not np.all(z != 0 if waves == "hfss" else z.real > 0):
        raise InputError("a reference impedance must have a positive real part")
    if waves == "power":
        return 0.5 / np.sqrt(z.real), z, z.conj()
    return (np.sqrt(z.real) / (2 * abs(z)) if waves == "pseudo" else 0.5 / np.sqrt(z)), z, z


def solutions_of_s(s: Array, z0: Array, waves: str) -> tuple[Complexes, Complexes]:
    k, z, z_back = _definition(z0, waves)
    identity, scale = np.eye(s.shape[-1]), k * (z + z_back)
    return cast(Complexes, (z_back * identity + z * s) / scale), cast(Complexes, (identity - s) / scale)


def s_of_solutions(v: Array, i: Array, z0: Array, waves: str) -> Complexes:
    k, z, z_back = _definition(z0, waves)
    return divide_right(k * (v - z_back * i), k * (v + z * i))


def _layout(kind: str, ports: int) -> tuple[Array, Array]:
    """For outputs = M·inputs: where the outputs, then the inputs, stand in (V, I) or (b, a), and their signs."""
    if kind not in PARAMETERS:
        raise unknown_name("parameter type", kind, PARAMETERS)
    if kind in ("h", "g") and ports != 2:
        raise InputError(f"{kind.upper()} parameters need two ports, not {ports}")
    if kind in ("abcd", "t") and ports % 2:
        raise InputError(f"{kind.upper()} parameters need an even number of ports, not {ports}")
    first, second, half = list(range(ports)), list(range(ports, 2 * ports)), ports // 2
    order = {
        "z": first + second,
        "y": second + first,
        "h": [0, 3, 2, 1],
        "g": [2, 1, 0, 3],
        "abcd": first[:half] + second[:half] + first[half:] + second[half:],
        "t": first[:half] + second[:half] + second[half:] + first[half:],
    }[kind]
    signs = np.ones((2 * ports, 1))
    if kind == "abcd":
        signs[-half:] = -1  # the far currents flow out
    return np.array(order), signs


def parameters_of_s(kind: str, s: Array, z0: Array, waves: str) -> Complexes:
    if kind == "s":
        return s.copy()
    ports = s.shape[-1]
    order, signs = _layout(kind, ports)
    pair = (s, np.broadcast_to(np.eye(ports), s.shape)) if kind == "t" else solutions_of_s(s, z0, waves)
    rows = np.concatenate(pair, axis=1)[:, order] * signs
    return divide_right(rows[:, :ports], rows[:, ports:])


def s_of_parameters(kind: str, matrix: Array, z0: Array, waves: str) -> Complexes:
    if kind == "s":
        return matrix.astype(complex)
    ports = matrix.shape[-1]
    order, signs = _layout(kind, ports)
    rows = (np.concatenate((matrix, np.broadcast_to(np.eye(ports), matrix.shape)), axis=1) * signs)[:, order.argsort()]
    first, second = rows[:, :ports], rows[:, ports:]
    return divide_right(first, second) if kind == "t" else s_of_solutions(first, second, z0, waves)
