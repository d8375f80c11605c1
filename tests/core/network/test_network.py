"""The network toolbox against scikit-rf and closed forms."""

import warnings
from dataclasses import replace

import numpy as np
import pytest
import skrf
from rftiles.core import (
    InputError,
    Network,
    cascade,
    connect,
    deembed,
    enforce_passivity,
    extract,
    ideal,
    passivity,
    read_network,
    reciprocity,
    terminate,
    to_mixed_mode,
    to_single_ended,
)
from support import close, peer, public, random_network, written

F = np.linspace(1e6, 5e6, 5)
THRU = Network(F, [[0, 1], [1, 0]])
SERIES_100 = Network(F, np.full((2, 2), 0.5))
COMPLEX = np.array([30 + 10j, 75 - 20j]) * np.linspace(1, 2, 5)[:, None]


def at_50(network):
    """scikit-rf's own renormalisation, so that results can be compared whatever their references."""
    other = network.copy() if isinstance(network, skrf.Network) else peer(network)
    other.renormalize(50)
    return other


@pytest.mark.parametrize("waves", ["power", "pseudo", "hfss"])
@pytest.mark.parametrize(("kind", "attribute"), [("z", "z"), ("y", "y"), ("abcd", "a"), ("h", "h"), ("t", "t")])
def test_conversions(kind, attribute, waves):
    network = replace(random_network(1, z0=COMPLEX), waves=waves)
    expected = getattr(peer(network) if kind in "zyt" else at_50(network), attribute)
    close(network.parameters(kind), expected, 1e-7)
    close(Network.from_parameters(kind, F, expected, COMPLEX, waves=waves).s, network.s, 1e-7)


def test_g_and_larger_t_matrices():
    close(random_network(2).parameters("g"), np.linalg.inv(peer(random_network(2)).h))
    a, b = random_network(3, 4), random_network(4, 4)
    close(a.parameters("t"), peer(a).t)
    close(cascade(a, b).parameters("t"), peer(a).t @ peer(b).t)
    with pytest.raises(InputError, match="even number"):
        random_network(1, 3).parameters("t")


@pytest.mark.parametrize("waves", ["power", "pseudo", "hfss"])
def test_renormalising(waves):
    network = random_network(5, z0=[50, 20])
    expected = skrf.network.z2s(peer(network).z, COMPLEX, {"hfss": "traveling"}.get(waves, waves))
    close(network.renormalised(COMPLEX, waves).s, expected)


def test_networks_with_no_z_or_y_matrix():
    assert np.isnan(THRU.parameters("z")).all() and np.isnan(SERIES_100.parameters("z")).all()
    close(THRU.renormalised([50, 200]).s[0], [[0.6, 0.8], [0.8, -0.6]], 1e-14)
    close(SERIES_100.renormalised(25).s[0], np.array([[2, 1], [1, 2]]) / 3, 1e-14)
    close(deembed(cascade(SERIES_100, THRU, SERIES_100), SERIES_100, SERIES_100).s, THRU.s, 1e-13)
    opens = Network(F, np.eye(2))
    close(cascade(opens, opens).s, opens.s)


@pytest.mark.parametrize("z0", [50, [[50, 75, 20], [100, 30, 60, 10]], [[50, 75 + 9j, 20], [100, 30, 60 - 30j, 10]]])
def test_connecting(z0):
    za, zb = (z0, z0) if z0 == 50 else z0
    a, b = random_network(6, 3, z0=za), random_network(7, 4, z0=zb)
    close(at_50(connect(a, 2, b, 3)).s, skrf.network.connect(at_50(a), 1, at_50(b), 2).s, 1e-7)
    close(at_50(connect(b, 1, None, 3)).s, skrf.network.innerconnect(at_50(b), 0, 2).s, 1e-7)
    assert list(connect(a, 2, b, 3).z0[0]) == [*a.z0[0, [0, 2]], *b.z0[0, [0, 1, 3]]]


def test_terminating():
    network = random_network(8, 3, z0=[50, 75, 20 + 5j])
    z = peer(network).z
    close(terminate(network, 3, np.inf).parameters("z"), z[:, :2, :2])
    close(terminate(network, 3, 0).parameters("y"), peer(network).y[:, :2, :2])
    close(terminate(network, 3, 20 + 5j).s, network.picked([1, 2]).s)
    close(terminate(network, 3, 9j).parameters("z"), z[:, :2, :2] - z[:, :2, 2:] @ z[:, 2:, :2] / (z[:, 2:, 2:] + 9j))


def test_different_grids_meet_on_their_overlap():
    coarse, fine = Network([0, 4e6], [[0, 0.5], [0.5, 0]], name="coarse"), random_network(9, points=9)
    result = cascade(coarse, fine)
    close(result.s[:, 1, 0], fine.s[:7, 1, 0] / 2)
    assert "overlap, 1–4 MHz, at the 7 points of random9" in result.notices[0]
    with pytest.raises(InputError, match="do not overlap: coarse covers 0–4 MHz"):
        cascade(coarse, Network([9e6], [0]))


@pytest.mark.parametrize("size", [0.3, 0.6, 0.82, 0.94])
@pytest.mark.parametrize("degrees", [2, 6, 12, 20, 28])
def test_an_swr_between_points_is_within_5_percent_or_warned_of(size, degrees):
    cable = Network(F, size * np.exp(-1j * np.radians(degrees) * F / 1e6))
    between = cable.resampled(F[:-1] + 5e5)
    found = abs(between.s).max()
    error = 1 - (1 + found) / (1 - found) / ((1 + size) / (1 - size))
    assert error < 0.05 or between.notices
    assert error > 0.02 or not between.notices


def test_sparse_points_get_a_warning_and_polar_interpolation_mends_them():
    cable, between = Network(F, np.exp(-1j * F / 1e6)), F[:-1] + 5e5
    assert "57° between points" in cable.resampled(between).notices[0]
    close(cable.resampled(between, polar=True).s[:, 0, 0], np.exp(-1j * between / 1e6))
    assert not cable.resampled(F[1:]).notices and list(cable.cropped(2e6, 3.5e6).f) == [2e6, 3e6]
    with pytest.raises(InputError, match="covers 1–5 MHz, not 6 MHz"):
        cable.resampled([5e6, 6e6])


@pytest.mark.parametrize("ports", [1, 2, 4])
def test_deembedding_with_unequal_references(ports):
    size = max(ports, 2)
    left, right = (random_network(seed, size, z0=np.arange(size) * 10 + seed) for seed in (40, 60))
    device = random_network(12, ports, z0=75)
    sides = (left,) if ports == 1 else (left, right)
    measured = cascade(left, device, *sides[1:]).renormalised(33 + 5j)
    close(deembed(measured, *sides).renormalised(75).s, device.s)
    if ports == 2:
        close(deembed(cascade(device, right), right=right).renormalised(75).s, device.s)


@pytest.mark.parametrize("measured_ports", [2, 3])
def test_extracting_a_device(measured_ports):
    fixture, device = random_network(13, measured_ports + 2, size=0.2), random_network(14)
    # The device's port 1 is on the fixture's port 3, and its port 2 on the fixture's port 1.
    both = skrf.network.connect(peer(fixture), 2, peer(cascade(device, THRU)), 0)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        measured = skrf.network.innerconnect(both, 0, 2)
    close(extract(Network(F, measured.s), fixture, [3, 1]).s, device.s)
    with pytest.raises(InputError, match="passes nothing at 1–5 MHz"):
        deembed(device, Network(F, np.eye(2)))


def test_mixed_mode():
    network = random_network(15, 4)
    expected = peer(network.picked([1, 3, 2, 4]))
    expected.se2gmm(2)
    mixed = to_mixed_mode(network, [(1, 3), (2, 4)])
    close(mixed.s, expected.s, 1e-7)
    assert mixed.references == (100, 100, 25, 25)
    close(to_single_ended(mixed.renormalised(50)).renormalised(50).s, network.s)


@pytest.mark.parametrize(("order", "sign"), [("D1,2 C1,2 S3", 1), ("\nD2,1 C2,1\nS3", -1)])
def test_a_mixed_mode_file_keeps_its_polarity(order, sign):
    rows = "1 .11 0 .12 0 .13 0\n.21 0 .22 0 .23 0\n.31 0 .32 0 .33 0"
    text = f"[Version] 2.0\n# RI\n[Number of Ports] 3\n[Mixed-Mode Order] {order}\n[Network Data]\n{rows}\n[End]"
    network = read_network(written("m.ts", text))
    assert network.references == (100, 25, 50)
    close(to_single_ended(network).s[0, 0, 2], (0.23 + sign * 0.13) / np.sqrt(2))


def test_the_public_probes():
    def probe(name):
        return read_network(public(f"probes/{name}"))

    close(probe("h_v1_series50.s2p").s[0, :, 0], [1 / 3, 2 / 3])
    close(probe("z_v11_per_port.s2p").parameters("z")[0, 0, 1], np.sqrt(50 * 75))
    close(probe("lower_21_12.ts").s[0], [[0.11, 0.21], [0.21, 0.22]])
    close([probe(name).s[0, 0, 0] for name in ("y_v1_matched.s1p", "z_v1_matched.s1p")], 0)
    halves = ("comment_gamma.s1p", "information_block.ts", "option_any_order.s1p", "v1_named_ts.ts", "cr_only.s1p")
    close([probe(name).s[0, 0, 0] for name in halves], 0.5)
    close(to_single_ended(probe("mixed_d21.ts")).s[0, 0, 2], 0.1 / np.sqrt(2))
    assert (len(probe("noise_equal_freq.s2p").f), probe("duplicate_then_drop.s2p").noise) == (2, None)


def test_passivity_and_reciprocity():
    amplifier = Network(F, [[0, 0.1], [1.25, 0]])
    close([passivity(amplifier), reciprocity(amplifier)], [[1.25] * 5, [1.15] * 5])
    mended = enforce_passivity(amplifier)
    close(mended.s[0], [[0, 0.1], [1, 0]])
    assert "5 of 5 points" in mended.notices[-1] and "was 0.25" in mended.notices[-1]
    # In pseudo-waves a passive load can reflect more than 1.
    coil = Network.from_parameters("z", F, [[50j]], 50 - 40j, waves="pseudo")
    assert abs(coil.s).min() > 1 and enforce_passivity(coil) == coil


def test_ideal_blocks():
    lossless = [
        ideal.junction(F, 5),
        ideal.divider(F, 3, isolated=False),
        ideal.quadrature_coupler(F),
        ideal.coupled_lines(F, 80, 30, 1j * F / 2e6, 1.1j * F / 2e6),
        ideal.impedance_step(F, 50, 75),
    ]
    for block in lossless:
        close(block.s[2] @ block.s[2].conj().T, np.eye(block.ports))
        close(reciprocity(block), 0)
    close(ideal.junction(F, 5).picked([1]).parameters("z"), 12.5)
    close(ideal.divider(F, 4).s[0, 1], [0.5, 0, 0, 0, 0])
    close(ideal.impedance_step(F, 50, 75).s[0, 0, 0], 0.2)
    close(ideal.coupled_lines(F, 100, 25, 0.5j * np.pi).s[0, :, 0], [0, -0.8j, 0.6, 0])
    close(ideal.tee(F, 10, 20j, 30).parameters("z")[0], [[10 + 20j, 20j], [20j, 30 + 20j]])
    close(ideal.pi(F, 10, 20, np.inf).parameters("y")[0], [[0.15, -0.05], [-0.05, 0.05]])
