"""Single-ended ports to differential and common modes, and back (Bockelman and Eisenstadt, 1995)."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..errors import InputError, quoted
from ..numeric import Complexes, Reals
from .network import Network

_REFERENCE_FACTOR = {"D": 2.0, "C": 0.5, "S": 1.0}
# Each member port's share in a mode's wave.
_WEIGHTS = {"D": (0.5**0.5, -(0.5**0.5)), "C": (0.5**0.5, 0.5**0.5), "S": (1.0,)}


def mode_ports(mode: str) -> list[int]:
    """The single-ended ports, counted from 0, of a mode such as `D1,3`, `C1,3` or `S2`."""
    if not re.fullmatch(r"[DC][0-9]{1,3},[0-9]{1,3}|S[0-9]{1,3}", mode):
        raise InputError(f"has {quoted(mode)}, which is not like D1,2, C1,2 or S3")
    return [int(port) - 1 for port in mode[1:].split(",")]


def renumbered(modes: Sequence[str]) -> list[str]:
    """With their single-ended ports counted from 1 again, as they must be once others are gone."""
    remaining = sorted({port for mode in modes for port in mode_ports(mode)})
    return [mode[0] + ",".join(str(remaining.index(port) + 1) for port in mode_ports(mode)) for mode in modes]


def _transform(modes: Sequence[str], ports: int) -> Reals:
    """The orthogonal matrix that takes single-ended waves to the modes' waves."""
    matrix = np.zeros((len(modes), ports))
    for row, mode in enumerate(modes):
        members = mode_ports(mode)
        if not all(0 <= port < ports for port in members):
            raise InputError(f"names a port beyond 1 to {ports} in {mode}")
        matrix[row, members] = _WEIGHTS[mode[0]]
    if len(modes) != ports or not np.allclose(matrix @ matrix.T, np.eye(ports)):
        raise InputError(f"must use each of the {ports} ports once, with a D and a C for each pair")
    return matrix


def _check_modes(modes: Sequence[str], ports: int) -> None:
    """Modes are sound where they have a transform."""
    _transform(modes, ports)


def mode_references(modes: Sequence[str], single: Complexes) -> Complexes:
    """The modes' references, from single-ended ones along the last axis: twice for a D, and half for a C."""
    _check_modes(modes, single.shape[-1])
    columns = []
    for mode in modes:
        members = mode_ports(mode)
        if np.any(single[..., members[0]] != single[..., members[-1]]):
            raise InputError(f"pairs two ports with different references in {mode}")
        columns.append(single[..., members[0]] * _REFERENCE_FACTOR[mode[0]])
    return np.stack(columns, axis=-1)


def single_ended_references(modes: Sequence[str], z0: Complexes) -> Complexes:
    """Undo `mode_references`. A pair's reference comes from its differential mode alone."""
    _check_modes(modes, z0.shape[-1])
    single = np.empty(z0.shape, complex)
    for index, mode in enumerate(modes):
        if mode[0] != "C":
            single[..., mode_ports(mode)] = z0[..., [index]] / _REFERENCE_FACTOR[mode[0]]
    return single


def to_mixed_mode(network: Network, pairs: Sequence[tuple[int, int]]) -> Network:
    """Pair (positive, negative) ports. The result runs D1, D2, …, C1, C2, …, then the unpaired ports."""
    if network.modes:
        raise InputError(f"{network.name} is in mixed mode already")
    paired = [network.port_index(port) for pair in pairs for port in pair]
    if len(set(paired)) != 2 * len(pairs):
        raise InputError("a port can be in only one pair")
    network.require_complete("pair the ports of")
    z0 = network.z0.copy()
    z0[:, paired[1::2]] = z0[:, paired[::2]]
    if np.any(z0 != network.z0):
        network = network.renormalised(z0, network.waves).noting(
            f"{network.name}: each negative port was renormalised to its partner's reference"
        )
    modes = [f"{kind}{positive},{negative}" for kind in "DC" for positive, negative in pairs]
    modes += [f"S{port + 1}" for port in range(network.ports) if port not in paired]
    matrix = _transform(modes, network.ports)
    s = matrix @ network.s @ matrix.T
    return replace(network.without_noise(), s=s, z0=mode_references(modes, z0), modes=modes, port_names=())


def to_single_ended(network: Network) -> Network:
    """Undo `to_mixed_mode`, or read a mixed-mode file as its single-ended ports."""
    if not network.modes:
        raise InputError(f"{network.name} is not in mixed mode")
    try:
        z0 = single_ended_references(network.modes, network.z0)
    except InputError as error:
        raise InputError(f"{network.name}: its list of modes {error}") from None
    matrix = _transform(network.modes, network.ports)
    s = network.renormalised(mode_references(network.modes, z0), network.waves).s
    return replace(network.without_noise(), s=matrix.T @ s @ matrix, z0=z0, modes=(), port_names=())
