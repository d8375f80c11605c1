"""Join networks, terminate their ports, and take fixtures away. All in waves, so a thru is as good as any."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from .. import limits
from ..errors import InputError
from ..numeric import Array
from ..values.notation import counted, describe_ranges, span
from .chain import State
from .network import SAME_FREQUENCY, Network
from .waves import divide_right


def on_common_grid(networks: Sequence[Network], polar: bool = False, lead: bool = False) -> list[Network]:
    """Bring networks onto their overlap, at the points of the densest; with `lead`, of the first."""
    if all(np.array_equal(network.f, networks[0].f) for network in networks):
        return list(networks)
    grids = [n.f[np.all([other.covers(n.f) for other in networks], axis=0)] for n in networks]
    chosen = 0 if lead else max(range(len(grids)), key=lambda index: len(grids[index]))
    f = grids[chosen]
    if not len(f):
        ranges = ", ".join(f"{network.name} covers {network.describe_range()}" for network in networks)
        raise InputError(f"the frequencies do not overlap: {ranges}")
    alike = all(len(n.f) == len(f) and np.allclose(n.f, f, SAME_FREQUENCY, 0) for n in networks)
    notice = (
        f"the frequencies differ; used their overlap, {span(f[0], f[-1])}, "
        f"at the {counted(len(f), 'point')} of {networks[chosen].name}"
    )
    return [network.resampled(f, polar).noting(*[notice] * (not alike)) for network in networks]


def side_by_side(networks: Sequence[Network], name: str) -> Network:
    """One network with all their ports in order, and no path between them."""
    ports, points = sum(network.ports for network in networks), len(networks[0].f)
    limits.check(points * ports**2, limits.MATRIX_ENTRIES, "matrix entries")
    waves = next((network.waves for network in networks if network.references is None), "power")
    s, start, notices = np.zeros((points, ports, ports), complex), 0, []
    for network in networks:
        s[:, start : start + network.ports, start : start + network.ports] = network.renormalised(network.z0, waves).s
        start += network.ports
        notices += network.without_noise().notices
    names = [label for network in networks for label in network.port_names or [""] * network.ports]
    z0 = np.hstack([network.z0 for network in networks])
    return Network(networks[0].f, s, z0, waves, name, names if any(names) else (), notices=notices)


def _blocks(s: Array, rows: Sequence[int], columns: Sequence[int]) -> Array:
    return s[:, list(rows)][:, :, list(columns)]


def _with_real_references(network: Network, index: Sequence[int], partners: Sequence[int]) -> Network:
    """Waves pass straight from one port into another only where both have the same real reference."""
    z0 = network.z0.copy()
    for port, partner in zip(index, partners, strict=True):
        own = z0[:, port]
        z0[:, port] = z0[:, partner] = own if not own.imag.any() and np.all(own.real > 0) else 50
    return network.renormalised(z0, network.waves)


def _reduced(network: Network, inner: Sequence[int], feedback: Array) -> Network:
    """Close the `inner` ports, whose incident waves are `feedback` times their outgoing ones."""
    outer = [port for port in range(network.ports) if port not in inner]
    if not outer:
        raise InputError("that would leave no port")
    s = network.s
    loop = np.eye(len(inner)) - _blocks(s, inner, inner) @ feedback
    leaving, entering = _blocks(s, outer, inner) @ feedback, _blocks(s, inner, outer)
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
    swap = np.roll(np.eye(2 * len(first)), len(first), axis=1)
    return _reduced(_with_real_references(network, first, second), [*first, *second], swap)


def connect(a: Network, port_a: int, b: Network | None, port_b: int, polar: bool = False) -> Network:
    """Join a port of `a` to one of `b`, leaving a's other ports and then b's. With `b` None, join two ports of `a`."""
    first, second = a.port_index(port_a), (b or a).port_index(port_b)
    for network in (a, b or a):
        network.require_complete("connect")
    if b is None:
        if first == second:
            raise InputError("a port cannot be joined to itself; name two different ports")
        return _joined(a, [first], [second])
    return _joined(side_by_side(on_common_grid([a, b], polar), "connected"), [first], [a.ports + second])


def cascade(*networks: Network, polar: bool = False) -> Network:
    """Join each network's second half of ports to the next one's first. The last may be a load, with only that half."""
    if len(networks) < 2:
        raise InputError("a cascade needs at least two networks")
    half = networks[0].ports // 2
    for index, network in enumerate(networks):
        network.require_complete("cascade")
        if not half or (network.ports != 2 * half and (index < len(networks) - 1 or network.ports != half)):
            raise InputError(
                f"{network.name} has {counted(network.ports, 'port')}, which does not fit this cascade; "
                "use `connect`, or pick ports with `convert --ports`"
            )
    result, *rest = on_common_grid(networks, polar)
    for network in rest:
        result = _joined(side_by_side([result, network], "cascade"), range(half, 2 * half), range(2 * half, 3 * half))
    return result


def terminate(network: Network, port: int, z: ArrayLike) -> Network:
    """Close a port with an impedance, which may be 0, infinite, or one value a frequency."""
    index = network.port_index(port)
    network.require_complete("terminate")
    network = _with_real_references(network, [index], [index])
    load = np.broadcast_to(np.asarray(z, complex), network.f.shape)
    state = State(np.where(np.isinf(load), 1, load), np.where(np.isinf(load), 0, 1))
    return _reduced(network, [index], state.gamma(network.z0[:, index].real).reshape(-1, 1, 1))


def _left_inverse(matrix: Array) -> Array:
    """By least squares where there are more rows than columns; NaN where there is none."""
    if matrix.shape[1] == matrix.shape[2]:
        return divide_right(np.eye(matrix.shape[1]), matrix)
    adjoint = matrix.conj().swapaxes(1, 2)
    return divide_right(np.eye(matrix.shape[2]), adjoint @ matrix) @ adjoint


def extract(measured: Network, fixture: Network, dut_ports: Sequence[int], polar: bool = False) -> Network:
    """The device on the fixture's `dut_ports`. The fixture's other ports, in order, are those of `measured`."""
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
    s, seen = fixture.s, measured.renormalised(fixture.z0[:, outer]).s
    outward, inward = _blocks(s, outer, inner), _blocks(s, inner, outer)
    # The weakest round trip through the fixture sets how much it magnifies the measurement's noise.
    weakest = np.prod([np.linalg.svd(path, compute_uv=False)[:, -1] for path in (outward, inward)], axis=0)
    if np.any(weakest < 1e-14):
        raise InputError(
            f"{fixture.name} passes nothing at {describe_ranges(fixture.f, weakest < 1e-14)}; crop that away first"
        )
    loaded = (
        _left_inverse(outward) @ (seen - _blocks(s, outer, outer)) @ _left_inverse(inward.swapaxes(1, 2)).swapaxes(1, 2)
    )
    device = divide_right(loaded, np.eye(len(inner)) + _blocks(s, inner, inner) @ loaded)
    notices = [*measured.without_noise().notices, *fixture.notices]
    if np.any(weakest < 1e-4):
        notices.append(
            f"{fixture.name} loses over 40 dB each way at {describe_ranges(fixture.f, weakest < 1e-4)}, "
            "which magnifies noise"
        )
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
    for side in given:
        side.require_complete("invert")
        if side.ports != 2 * half or measured.ports not in ((2 * half,) if right else (half, 2 * half)):
            raise InputError(
                f"{side.name} ({counted(side.ports, 'port')}) does not fit beside {measured.name} "
                f"({counted(measured.ports, 'port')}); a one-port has only a left side, and `extract` takes any fixture"
            )
    measured, *given = on_common_grid([measured, *given], polar, lead=True)

    def thru(z0: Array) -> Network:
        real = np.where((z0.imag == 0) & (z0.real > 0), z0, 50)
        return Network(measured.f, np.roll(np.eye(2 * half), half, axis=1), np.hstack((real, real)))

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
    return replace(forward, s=np.stack((forward.s[:, :, 0], reverse.s[:, ::-1, 0]), axis=2))
