"""Join networks, terminate their ports, and take fixtures away. All in waves, so a thru is as good as any.

Networks on different frequencies are interpolated onto their overlap: in magnitude and phase where `polar` is set.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from .. import limits
from ..errors import InputError
from ..numeric import Complexes, Reals
from ..values.notation import counted, describe_ranges, span
from .chain import State
from .network import SAME_FREQUENCY, Network
from .waves import divide_right

# Round trips through a fixture, as ratios of waves: below the first it passes nothing; the second is 40 dB each way.
_BLOCKED = 1e-14
_NOISY = 1e-4


def _shared_points(network: Network, networks: Sequence[Network]) -> Reals:
    """Those of a network's frequencies that all the networks cover."""
    covered = np.all([other.covers(network.f) for other in networks], axis=0)
    return network.f[covered]


def _is_on(network: Network, f: Reals) -> bool:
    return len(network.f) == len(f) and np.allclose(network.f, f, rtol=SAME_FREQUENCY, atol=0)


def on_common_grid(networks: Sequence[Network], polar: bool = False, lead: bool = False) -> list[Network]:
    """Bring networks onto their overlap, at the points of the densest; with `lead`, of the first."""
    chosen = networks[0]
    if all(np.array_equal(network.f, chosen.f) for network in networks):
        return list(networks)
    if not lead:
        chosen = max(networks, key=lambda network: len(_shared_points(network, networks)))
    f = _shared_points(chosen, networks)
    if not len(f):
        ranges = ", ".join(f"{network.name} covers {network.describe_range()}" for network in networks)
        raise InputError(f"the frequencies do not overlap: {ranges}")
    resampled = [network.resampled(f, polar) for network in networks]
    if all(_is_on(network, f) for network in networks):
        return resampled
    notice = (
        f"the frequencies differ; used their overlap, {span(f[0], f[-1])}, "
        f"at the {counted(len(f), 'point')} of {chosen.name}"
    )
    return [network.noting(notice) for network in resampled]


def side_by_side(networks: Sequence[Network], name: str) -> Network:
    """One network with all their ports in order, and no path between them. They must share their frequencies."""
    f = networks[0].f
    ports = sum(network.ports for network in networks)
    limits.check(len(f) * ports**2, limits.MATRIX_ENTRIES, "matrix entries")
    waves = next((network.waves for network in networks if network.references is None), "power")
    s = np.zeros((len(f), ports, ports), complex)
    port_names: list[str] = []
    notices: list[str] = []
    start = 0
    for network in networks:
        own = slice(start, start + network.ports)
        s[:, own, own] = network.renormalised(network.z0, waves).s
        port_names += network.port_names or [""] * network.ports
        notices += network.without_noise().notices
        start = own.stop
    if not any(port_names):
        port_names = []
    z0 = np.hstack([network.z0 for network in networks])
    return Network(f, s, z0, waves=waves, name=name, port_names=port_names, notices=notices)


def _blocks(s: Complexes, rows: Sequence[int], columns: Sequence[int]) -> Complexes:
    return s[:, list(rows)][:, :, list(columns)]


def _thrus(count: int) -> Reals:
    """The S matrix of `count` thrus, from the first half of the ports to the second."""
    return np.roll(np.eye(2 * count), count, axis=1)


def _with_real_references(network: Network, index: Sequence[int], partners: Sequence[int]) -> Network:
    """Waves pass straight from one port into another only where both have the same real reference."""
    z0 = network.z0.copy()
    for port, partner in zip(index, partners, strict=True):
        own = z0[:, port]
        is_resistive = not own.imag.any() and np.all(own.real > 0)
        z0[:, port] = z0[:, partner] = own if is_resistive else 50
    return network.renormalised(z0, network.waves)


def _reduced(network: Network, inner: Sequence[int], feedback: Reals | Complexes) -> Network:
    """Close the `inner` ports, whose incident waves are `feedback` times their outgoing ones.

    With o for the outer ports and i for the inner, S = Soo + Soi·F·(I − Sii·F)⁻¹·Sio.
    """
    outer = [port for port in range(network.ports) if port not in inner]
    if not outer:
        raise InputError("that would leave no port")
    s = network.s
    loop = np.eye(len(inner)) - _blocks(s, inner, inner) @ feedback
    leaving = _blocks(s, outer, inner) @ feedback
    entering = _blocks(s, inner, outer)
    through = divide_right(leaving, loop)
    stuck = np.isnan(through).any(axis=(1, 2)) & np.isfinite(s).all(axis=(1, 2))
    if stuck.any():
        # A lossless loop that nothing feeds, such as an open joined to an open, does not matter to the ports.
        inverse = np.linalg.pinv(loop[stuck], 1e-12)
        sealed = abs(loop[stuck] @ inverse @ entering[stuck] - entering[stuck]).max(axis=(1, 2)) < 1e-9
        through[stuck] = np.where(sealed[:, None, None], leaving[stuck] @ inverse, np.nan)
    result = network.picked([port + 1 for port in outer])
    return result.with_s(result.s + through @ entering).require_finite("the connection oscillates, and has no S matrix")


def _joined(network: Network, first: Sequence[int], second: Sequence[int]) -> Network:
    return _reduced(_with_real_references(network, first, second), [*first, *second], _thrus(len(first)))


def connect(a: Network, port_a: int, b: Network | None, port_b: int, polar: bool = False) -> Network:
    """Join a port of `a` to one of `b`, leaving a's other ports and then b's. With `b` None, join two ports of `a`."""
    other = a if b is None else b
    first = a.port_index(port_a)
    second = other.port_index(port_b)
    for network in (a, other):
        network.require_complete("connect")
    if b is None:
        if first == second:
            raise InputError("a port cannot be joined to itself; name two different ports")
        return _joined(a, [first], [second])
    both = side_by_side(on_common_grid([a, b], polar), "connected")
    return _joined(both, [first], [a.ports + second])


def cascade(*networks: Network, polar: bool = False) -> Network:
    """Join each network's second half of ports to the next one's first. The last may be a load, with only that half."""
    if len(networks) < 2:
        raise InputError("a cascade needs at least two networks")
    half = networks[0].ports // 2
    for index, network in enumerate(networks):
        network.require_complete("cascade")
        is_load = index == len(networks) - 1 and network.ports == half
        if not half or not (network.ports == 2 * half or is_load):
            raise InputError(
                f"{network.name} has {counted(network.ports, 'port')}, which does not fit this cascade; "
                "use `connect`, or pick ports with `convert --ports`"
            )
    result, *rest = on_common_grid(networks, polar)
    for network in rest:
        result = _joined(side_by_side([result, network], "cascade"), range(half, 2 * half), range(2 * half, 3 * half))
    return result


def terminate(network: Network, port: int, z: ArrayLike) -> Network:
    """Close a port with an impedance in ohms, which may be 0, infinite, or one value a frequency."""
    index = network.port_index(port)
    network.require_complete("terminate")
    network = _with_real_references(network, [index], [index])
    load = np.broadcast_to(np.asarray(z, complex), network.f.shape)
    gamma = State.of_impedance(load).gamma(network.z0[:, index].real)
    return _reduced(network, [index], gamma.reshape(-1, 1, 1))


def _left_inverse(matrix: Complexes) -> Complexes:
    """By least squares where there are more rows than columns; NaN where there is none."""
    if matrix.shape[1] == matrix.shape[2]:
        return divide_right(np.eye(matrix.shape[1]), matrix)
    adjoint = matrix.conj().swapaxes(1, 2)
    return divide_right(np.eye(matrix.shape[2]), adjoint @ matrix) @ adjoint


def _right_inverse(matrix: Complexes) -> Complexes:
    return _left_inverse(matrix.swapaxes(1, 2)).swapaxes(1, 2)


def _check_round_trip(fixture: Network, outward: Complexes, inward: Complexes) -> list[str]:
    """Refuse a fixture that passes nothing, and return a notice for one that magnifies the measurement's noise."""
    weakest_out = np.linalg.svd(outward, compute_uv=False)[:, -1]
    weakest_in = np.linalg.svd(inward, compute_uv=False)[:, -1]
    weakest = weakest_out * weakest_in
    if np.any(weakest < _BLOCKED):
        where = describe_ranges(fixture.f, weakest < _BLOCKED)
        raise InputError(f"{fixture.name} passes nothing at {where}; crop that away first")
    if np.any(weakest < _NOISY):
        where = describe_ranges(fixture.f, weakest < _NOISY)
        return [f"{fixture.name} loses over 40 dB each way at {where}, which magnifies noise"]
    return []


def extract(measured: Network, fixture: Network, dut_ports: Sequence[int], polar: bool = False) -> Network:
    """The device on the fixture's `dut_ports`. The fixture's other ports, in order, are those of `measured`.

    With o for those other ports and i for the device's, L = Soi⁻¹·(measured − Soo)·Sio⁻¹ and the device is
    L·(I + Sii·L)⁻¹. The inverses are by least squares where more ports were measured than the device has.
    """
    inner = [fixture.port_index(port) for port in dut_ports]
    outer = [port for port in range(fixture.ports) if port not in inner]
    if len(outer) != measured.ports or len(set(inner)) != len(inner):
        raise InputError(
            f"{fixture.name} has {counted(len(outer), 'port')} besides the device's, but {measured.name} has "
            f"{measured.ports}"
        )
    if not 0 < len(inner) <= len(outer):
        raise InputError(f"{counted(len(outer), 'measured port')} cannot fix a device of {len(inner)}")
    for network in (measured, fixture):
        network.require_complete("de-embed with")
    measured, fixture = on_common_grid([measured, fixture], polar, lead=True)
    fixture = _with_real_references(fixture, range(fixture.ports), range(fixture.ports))
    s = fixture.s
    seen = measured.renormalised(fixture.z0[:, outer]).s
    outward = _blocks(s, outer, inner)
    inward = _blocks(s, inner, outer)
    notices = [*measured.without_noise().notices, *fixture.notices, *_check_round_trip(fixture, outward, inward)]
    loaded = _left_inverse(outward) @ (seen - _blocks(s, outer, outer)) @ _right_inverse(inward)
    device = divide_right(loaded, np.eye(len(inner)) + _blocks(s, inner, inner) @ loaded)
    result = Network(measured.f, device, fixture.z0[:, inner], name="de-embedded", notices=notices)
    return result.require_finite("the device has no S matrix")


def deembed(
    measured: Network, left: Network | None = None, right: Network | None = None, polar: bool = False
) -> Network:
    """Take away what stood on each side. Both are in cascade order, so `right`'s port 1 faces the device."""
    given = [side for side in (left, right) if side]
    if not given:
        raise InputError("give a left or a right fixture")
    half = given[0].ports // 2
    fitting_ports = (2 * half,) if right else (half, 2 * half)
    for side in given:
        side.require_complete("invert")
        if side.ports != 2 * half or measured.ports not in fitting_ports:
            raise InputError(
                f"{side.name} ({counted(side.ports, 'port')}) does not fit beside {measured.name} "
                f"({counted(measured.ports, 'port')}); a one-port has only a left side, and `extract` takes any fixture"
            )
    measured, *given = on_common_grid([measured, *given], polar, lead=True)

    def thru(z0: Complexes) -> Network:
        real = np.where((z0.imag == 0) & (z0.real > 0), z0, 50)
        return Network(measured.f, _thrus(half), np.hstack((real, real)))

    sides = [given[0] if left else thru(measured.z0[:, :half])]
    if measured.ports > half:
        sides.append(given[-1] if right else thru(measured.z0[:, half:]))
    fixture = side_by_side(sides, " with ".join(side.name for side in given))
    return extract(measured, fixture, range(half + 1, half + measured.ports + 1))


def merge_reverse(forward: Network, reverse: Network, polar: bool = False) -> Network:
    """A whole two-port from two one-way sweeps, the second with the device turned round."""
    for network in (forward, reverse):
        if network.ports != 2 or "S11" in network.unmeasured:
            raise InputError(f"{network.name} must be a two-port with S11 and S21 measured")
    if forward.describe_references() != reverse.describe_references() or len(set(forward.references or ())) != 1:
        raise InputError(f"{forward.name} and {reverse.name} must have the same single reference")
    forward, reverse = on_common_grid([forward, reverse], polar, lead=True)
    return replace(forward, s=np.stack((forward.s[:, :, 0], reverse.s[:, ::-1, 0]), axis=2), missing=None)
