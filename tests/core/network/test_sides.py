"""Cascades of more than two ports, and of one-way sweeps."""

from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest
from rftiles.core import (
    InputError,
    Network,
    Tile,
    cascade,
    connect,
    deembed,
    ideal,
    read_network,
    terminate,
    to_mixed_mode,
    to_single_ended,
    write_network,
)
from support import close, peer, random_network, run, written

F = np.linspace(1e6, 5e6, 5)
# Scikit-rf joins ports 3 and 4 of one to ports 1 and 2 of the next.
A, B = random_network(1, 4), random_network(2, 4)
A_THEN_B = Network(F, (peer(A) ** peer(B)).s)
PAD = ideal.tee(F, 50 / 3, 200 / 3, 50 / 3)
DEVICE, MISMATCHED = random_network(3), random_network(4)


def pair(degrees):
    angle = 1j * np.radians(degrees) * F / 3e6
    return ideal.coupled_lines(F, 80, 35, angle, 0.9 * angle)


def in_modes(network):
    return to_mixed_mode(network, [(1, 2), (3, 4)])


def one_way(network, filler=0, s11=True):
    s = network.s.copy()
    s[:, :, 1] = filler
    if not s11:
        s[:, 0, 0] = filler
    return Network(F, s, network.z0, name="forward")


@pytest.mark.parametrize("options", [(), ("--mixed", "1,3:2,4"), ("--ports", "1,3,2,4")])
def test_two_30_degree_pairs_make_the_60_degree_pair(options):
    for degrees in (30, 60):
        block = ("--z-even", 80, "--z-odd", 35, "--length", f"{degrees} deg @ 10 MHz")
        assert run("block", "coupled", *block, "-o", "made.s4p").status == 0
        assert run("convert", "made.s4p", *options, "-o", f"{degrees}.s4p").status == 0
    assert run("cascade", "30.s4p", "30.s4p", "-o", "both.s4p").status == 0
    assert run("deembed", "60.s4p", "--left", "30.s4p", "-o", "rest.s4p").status == 0
    for name, expected in (("both.s4p", read_network("60.s4p")), ("rest.s4p", read_network("30.s4p"))):
        found = read_network(name)
        close(found.s, expected.s)
        assert (found.modes, found.port_names) == (expected.modes, expected.port_names)


@pytest.mark.parametrize("order", [order for order in permutations((1, 2, 3, 4)) if order[0] in (1, 3)])
def test_modes_in_any_order(order):
    first, second = in_modes(A).picked(order), in_modes(B).picked([3, 1, 4, 2])
    both = cascade(first, second)
    assert both.modes == first.modes
    close(to_single_ended(both).s, A_THEN_B.s)
    close(to_single_ended(deembed(both, left=first)).s, B.s)
    close(to_single_ended(deembed(both, right=second)).s, A.s)


def test_a_pair_ends_in_a_mixed_mode_load():
    load = random_network(5)
    expected = (
        A.s[:, :2, :2] + A.s[:, :2, 2:] @ load.s @ np.linalg.inv(np.eye(2) - A.s[:, 2:, 2:] @ load.s) @ A.s[:, 2:, :2]
    )
    loaded = cascade(in_modes(A), to_mixed_mode(load, [(1, 2)]).picked([2, 1]))
    close(to_single_ended(loaded).s, expected)
    close(to_single_ended(deembed(loaded, in_modes(A))).s, load.s)


@pytest.mark.parametrize(
    "names", [("in+", "in-", "out+", "out-"), ("IN_P", "IN_N", "OUTP", "OUTN"), ("near 1", "near 2", "far 1", "far 2")]
)
def test_port_names_give_the_sides(names):
    first = replace(A, port_names=names).picked([1, 3, 2, 4])
    second = replace(B, port_names=names).picked([2, 3, 4, 1])
    both = cascade(first, second)
    close(both.s, A_THEN_B.picked([1, 3, 2, 4]).s)
    assert "took ports 1,3 as its input side and 2,4 as its output side, by their names" in both.notices[0]


def test_names_with_two_sides_each_settle_nothing():
    network = replace(random_network(1, 4), port_names=["left_in", "left_out", "right_in", "right_out"])
    assert "took ports 1,2 as its input side" in cascade(network, network).notices[0]


def test_named_blocks():
    close(cascade(pair(10), pair(20), pair(30)).s, pair(60).s)
    # Two hybrids in a row are a crossover.
    close(abs(cascade(ideal.quadrature_coupler(F), ideal.quadrature_coupler(F)).s[0, :, 0]), [0, 0, 0, 1])


def test_with_no_labels_the_sides_are_named():
    for network, name in ((A, "a.s4p"), (B, "b.s4p")):
        write_network(network, name)
    for command in (("cascade", "a.s4p", "b.s4p"), ("deembed", "a.s4p", "--right", "b.s4p")):
        said = run(*command, "-o", "x.s4p").err
        assert all(f"{name}: took ports 1,2 as its input side and 3,4 as" in said for name in ("a.s4p", "b.s4p"))
    assert not cascade(DEVICE, PAD).notices


def test_unlike_modes_never_meet():
    mixed = in_modes(A)
    for join in (cascade, deembed):
        with pytest.raises(InputError, match="random1 is in mixed mode but random2 is not"):
            join(mixed, B)
        with pytest.raises(InputError, match=r"differential.* would meet a common|common.* would meet a differential"):
            join(mixed.picked([1, 2]), mixed.picked([3, 4]))
        with pytest.raises(InputError, match="do not make two like sides"):
            join(mixed.picked([1, 3]), PAD)
    differential = mixed.picked([1, 2])
    close(cascade(differential, PAD.renormalised(100)).s, (peer(differential) ** peer(PAD.renormalised(100))).s)


@pytest.mark.parametrize("filler", [0, 1])
@pytest.mark.parametrize(("left", "right"), [(PAD, None), (None, PAD), (MISMATCHED, None), (MISMATCHED, PAD)])
def test_a_one_way_sweep_beside_what_does_not_reflect_into_it(left, right, filler):
    def row(middle):
        return [network for network in (left, middle, right) if network]

    whole = peer(row(DEVICE)[0])
    for network in row(DEVICE)[1:]:
        whole = whole ** peer(network)
    both = cascade(*row(one_way(DEVICE, filler)))
    close(both.s[:, :, 0], whole.s[:, :, 0])
    found = deembed(one_way(Network(F, whole.s), filler), left, right)
    close(found.s[:, :, 0], DEVICE.s[:, :, 0])
    for result in (both, found):
        assert result.unmeasured == ("S12", "S22") and not result.s[:, :, 1].any()
        assert "S12 and S22 of the result are not known" in result.notices[-1]


def test_other_uses_of_a_one_way_sweep():
    forward, padded = one_way(DEVICE), Network(F, (peer(DEVICE) ** peer(PAD)).s)
    close(connect(forward, 2, PAD, 2).s[:, :, 0], padded.s[:, :, 0])
    close([terminate(forward, 2, 50).s, cascade(forward, Network(F, [[0]])).s], [DEVICE.s[:, :1, :1]] * 2)
    close(deembed(padded, right=replace(one_way(PAD), missing=("S12", "S22"))).s[:, :, 0], DEVICE.s[:, :, 0])
    only_s21 = one_way(DEVICE, s11=False)
    close(cascade(PAD, only_s21, PAD).s[:, 1, 0], DEVICE.s[:, 1, 0] / 4)
    close(deembed(only_s21, PAD, PAD).s[:, 1, 0], DEVICE.s[:, 1, 0] * 4)
    assert deembed(only_s21, PAD).unmeasured == ("S11", "S12", "S22")
    assert "reflects up to 0.002" in cascade(forward, Network(F, [[0.002, 0.5], [0.5, 0]])).notices[0]


@pytest.mark.parametrize(
    "join",
    [
        lambda forward: cascade(forward, MISMATCHED),
        lambda forward: cascade(forward, PAD, MISMATCHED),
        lambda forward: cascade(forward, ideal.tee(F, 25, 100, 25, z0=75)),
        lambda forward: cascade(MISMATCHED, one_way(DEVICE, s11=False)),
        lambda forward: deembed(forward, right=MISMATCHED),
        lambda forward: deembed(forward, right=ideal.tee(F, 25, 100, 25)),
        lambda forward: deembed(DEVICE, left=forward),
        lambda forward: deembed(one_way(DEVICE, s11=False), left=MISMATCHED),
        lambda forward: connect(forward, 1, PAD, 1),
        lambda forward: terminate(forward, 2, 75),
    ],
)
def test_where_the_missing_entries_matter_it_is_refused(join):
    with pytest.raises(InputError, match=r"not measured|only its S21"):
        join(one_way(DEVICE))


@pytest.mark.parametrize("join", [cascade, deembed])
def test_a_gap_is_named(join):
    with pytest.raises(InputError, match="holed has a gap at 1–5 MHz"):
        join(DEVICE, Network(F, [[0, np.nan], [1, 0]], name="holed"))


def test_an_ideal_amplifier_s_zeros_are_real():
    s = [[0, 0], [10, 0]]
    both = cascade(Tile.of("matrix", type="s", values=s), MISMATCHED)
    close(both.s, (peer(Network(F, s)) ** peer(MISMATCHED)).s)


def test_a_pad_is_taken_from_a_one_way_file():
    write_network(one_way(DEVICE), "forward.s2p")
    written("pad.toml", '[[tile]]\nkind = "attenuator"\nloss = "20 dB"\n')
    assert run("cascade", "pad.toml", "forward.s2p", "pad.toml", "-o", "padded.s2p").status == 0
    close(read_network("padded.s2p").s[:, :, 0], DEVICE.s[:, :, 0] / 100)
    assert run("deembed", "padded.s2p", "--left", "pad.toml", "--right", "pad.toml", "-o", "x.s2p").status == 0
    close(read_network("x.s2p").s, one_way(DEVICE).s)
    assert read_network("x.s2p").unmeasured
