"""Matching, optimising, stress, tolerance and TDR."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from core.ladder.test_solver import passive_tiles
from hypothesis import given
from hypothesis import strategies as st
from rftiles.core import (
    Design,
    InputError,
    Network,
    Source,
    Sweep,
    Tile,
    load_design,
    save_design,
    solve,
    write_network,
)
from rftiles.core.aids.goal_checker import Judge
from rftiles.core.aids.lumped_match import Parts
from rftiles.core.aids.match import FAMILIES, Request, find_matches
from rftiles.core.aids.optimize import optimize
from rftiles.core.aids.stress import stress
from rftiles.core.aids.tdr import reflectometry
from rftiles.core.aids.tolerance import monte_carlo
from rftiles.core.design.goals import parse_goal
from rftiles.core.physics.cables import find_cable
from rftiles.core.values.fields.scope import Scope
from support import close, ladder, seeded

CHRISTMAN = [(3.65e6, 706 - 310j), (3.65e6, 2324 - 1425j), (7.15e6, 81.9 - 436j), (14.175e6, 247 + 536j)]
LOAD = ("load", {"z": 50})


def matches(z, f=7e6, ql=200, qc=1000, **options):
    request = Request(0, Parts(f, ql, qc), find_cable("rg213"), find_cable("rg11"), **options)
    return find_matches(ladder(("load", {"z": z})), request)[0]


def goals(*texts):
    return [parse_goal(text, Scope()) for text in texts]


@pytest.mark.parametrize(
    ("f", "z"), [*CHRISTMAN, (7e6, 100), (7e6, 50 + 30j), (1.8e6, 2 - 900j), (144e6, 25 + 25j), (7e6, 52)]
)
def test_every_network_really_matches(f, z):
    found = matches(z, f, ql=80, qc=300)
    assert all(solve(match.design, [f])["swr"][0] < 1.002 for match in found)
    assert "L" in {match.family for match in found}
    close([-solve(match.design, [f])["pgain.db"][0] for match in found], sorted(match.loss_db for match in found), 1e-5)


def test_the_textbook_l_networks_and_their_figures():
    low, high = sorted(matches(200, ql=0, qc=0, family="L"), key=lambda match: match.tiles[0].name, reverse=True)
    omega = 2 * np.pi * 7e6
    close([low.tiles[0].values["l"] * omega, low.tiles[1].values["c"] * omega * 200], [50 * 3**0.5, 3**0.5], 1e-6)
    close([high.loss_db, high.peak_volts], [0, 20], 1e-6)
    close(solve(low.design, [low.band.low, low.band.high])["swr"], 2, 1e-3)
    assert len(matches(25 + 30j, family="L")) == 4 and len(matches(50 + 30j, ql=0, qc=0, family="L")[0].tiles) == 1
    assert {match.family for match in matches(100)} == set(FAMILIES)


def test_a_pi_has_the_chosen_q_and_rounding_shows_its_cost():
    for match in matches(1000, ql=0, qc=0, q=12, family="pi"):
        close(abs(solve(match.design, [7e6])["y.im@2"]) * 1000, 12, 1e-5)
    for match in matches(706 - 310j, series="E12", family="L"):
        values = [value for tile in match.tiles for name, value in tile.given if name in "lc"]
        assert all(f"{value:e}"[:3] in "1.0 1.2 1.5 1.8 2.2 2.7 3.3 3.9 4.7 5.6 6.8 8.2" for value in values)
        close(match.swr, solve(match.design, [7e6])["swr"])


@pytest.mark.parametrize(
    ("z", "options", "message"),
    [
        (-5, {}, "negative resistance"),
        (9j, {}, "no resistance"),
        (0, {}, "a short"),
        (5000, {"q": 2, "family": "pi"}, "Q above 9.95"),
    ],
)
def test_a_load_that_cannot_be_matched_gets_the_reason(z, options, message):
    with pytest.raises(InputError, match=message):
        matches(z, **options)


def six_part_ladder(seed):
    sizes = 10 ** np.random.default_rng(seed).uniform(-1.3, 1.3, 6)
    parts = [
        ("series", {"l": 1e-6 * size}) if n % 2 else ("shunt", {"c": 2e-10 * size}) for n, size in enumerate(sizes)
    ]
    return ladder(*parts, ("load", {"z": 10})), [f"{n + 1}.{'cl'[n % 2]}" for n in range(6)]


@pytest.mark.parametrize("seed", range(4))
def test_the_optimiser_gets_out_of_a_poor_start(seed):
    design, vary = six_part_ladder(seed)
    found = optimize(design, vary, goals("swr < 1.2 in 7MHz:14MHz"))
    assert solve(design, [10e6])["swr"] > 3 and found.verdicts[0].met
    assert solve(found.design, np.linspace(7e6, 14e6, 333))["swr"].max() < 1.2


def test_it_is_repeatable_can_be_stopped_and_admits_failure():
    design, vary = six_part_ladder(1)
    hard = goals("swr < 1.0001 in 2MHz:30MHz")
    calls = iter(range(10**6))
    stopped = optimize(design, vary, hard, progress=lambda *_: next(calls) < 30)
    assert (
        stopped.cancelled
        and not stopped.verdicts[0].met
        and stopped.verdicts[0].worst < Judge(design, hard).verdicts(design)[0].worst
    )
    assert optimize(design, vary[:2], hard, 5).design == optimize(design, vary[:2], hard, 5).design


def test_bounds_variables_and_several_goals():
    design = ladder(("series", {"l": 1e-6}), ("line", {"length": "3 ft"}), ("load", {"r": 50, "c": 1e-10}))
    design = design.set("variables.L", "1 uH").set("1.l", "= 2 * L")
    found = optimize(design, ["L", "2.length=0m:1mm"], goals("z.im = 0 at 7MHz within 0.01", "rl > 20 dB at 7MHz"))
    assert (
        all(verdict.met for verdict in found.verdicts)
        and found.design.tiles[1].values["length"].metres() <= 1.000001e-3
    )
    close(found.design.numbers["L"] * 2 * (2 * np.pi * 7e6) ** 2 * 1e-10, 1, 1e-3)
    assert optimize(design, ["L=0.5uH:1uH"], goals("swr < 1.1 at 7MHz")).at_bounds


def test_fitting_a_model_to_a_measurement():
    truth = ladder(("shunt", {"c": 8e-12}), ("load", {"r": 12, "l": 3.3e-6, "c": 47e-12}))
    write_network(solve(truth).network().renormalised(75), "m.s1p")
    guess = ladder(("shunt", {"c": 1e-10}), ("load", {"r": 100, "l": 5e-7, "c": 1e-9}))
    found = optimize(guess, ["1.c", "2.r", "2.l", "2.c"], goals("s11 = m.s1p"))
    close([found.design.tiles[1].values[name] / truth.tiles[1].values[name] for name in "rlc"], 1, 1e-4)
    save_design(found.design, "fitted.toml")
    Path("m.s1p").unlink()
    assert load_design("fitted.toml") == found.design


@pytest.mark.parametrize(
    ("text", "message"),
    [("swr", "not a goal"), ("z < 50", "complex"), ("swr < 2 in 7:7.3", "reads two ways"), ("swr < 2 in 41m",
      "unknown band"), ("swr < 2 in 4m", "region 2")],
)  # fmt: skip
def test_bad_goals(text, message):
    with pytest.raises(InputError, match=message):
        goals(text)


def test_a_goal_is_judged_at_its_band_s_edges_and_never_on_a_gap():
    design = ladder(("load", {"r": 50, "l": 1e-6}), sweep=Sweep(1e6, 30e6, 2))
    [verdict] = Judge(design, goals("z.im < 45.8 in 40m")).verdicts(design)
    assert (verdict.met, verdict.at) == (False, 7.3e6) and "7–7.3 MHz" in str(verdict)
    with pytest.raises(InputError, match="no data at"):
        Judge(Design.of_network(Network([7e6, 7.2e6], [0, 0])), goals("swr < 2 in 40m"))


@seeded
@given(st.lists(passive_tiles, max_size=6))
def test_reflected_lost_and_delivered_power_add_up(tiles):
    design = Design((*tiles, Tile.of("load", z="30-j20")), source=Source(20 + 10j, 100))
    budget, omega = stress(design, 7e6), 2 * np.pi * 7e6
    close(budget.reflected + budget.lost + budget.delivered, 100)
    for tile, item in zip(tiles, budget.tiles, strict=False):
        if tile.kind in ("series", "shunt"):
            r, coil, _ = (part.rms_amperes for part in item.parts)
            close(r**2 * tile.values["r"] + coil**2 * omega * tile.values["l"] / tile.values["ql"], item.watts, 1e-8)


def test_stress_inside_a_resonant_branch_and_along_lines():
    omega = 2 * np.pi * 7e6
    tuned = stress(
        ladder(("series", {"l": 1000 / omega, "c": 1e-3 / omega}), LOAD, source=Source(power=50)), 7e6
    ).tiles[0]
    close([part[1:] for part in tuned.parts], [[1, 1000 * 2**0.5]] * 2)
    [highest] = (
        stress(ladder(("line", {"length": 500}), ("load", {"z": "50+j50"}), source=Source(power=50)), 7e6)
        .tiles[0]
        .parts
    )
    close(highest[1:], np.array([1, 50 * 2**0.5]) * (1 + 5**-0.5), 1e-5)
    [highest] = (
        stress(ladder(("stub", {"length": "90 deg @ 7 MHz"}), LOAD, source=Source(power=50)), 7e6).tiles[0].parts
    )
    close(highest[1:], [1, 50 * 2**0.5], 1e-5)


def test_monte_carlo_against_the_uniform_distribution():
    design = ladder(("series", {"r": 10, "tolerance": "1 %"}), ("load", {"r": 40, "tolerance": {"r": "10 %"}}))
    spread = monte_carlo(design, ["z.re"], goals("z.re < 52 at 7MHz"), 4000, 1)
    assert spread.overall == pytest.approx(0.75, abs=0.02)
    close([edge[0] for edge in spread.envelopes["z.re"]], [45.9, 54.1], 1e-3)
    assert [(knob.row, round(share, 2)) for knob, _, share in spread.parts] == [(2, 0.98), (1, 0.02)]
    assert monte_carlo(design, ["z.re"], goals("z.re < 52 at 7MHz"), 4000, 1).overall == spread.overall


@pytest.mark.parametrize(
    ("kind", "values", "name"),
    [
        ("stub", {"cable": "rg58", "length": "30 deg @ 7 MHz"}, "length"), ("line", {"length": 3, "z0": "70-j1"}, "z0"),
        ("line", {"cable": "rg58", "length": "50 ns"}, "vf"), ("transformer", {"l1": 1e-5, "k": 0.9}, "k"),
        ("attenuator", {"loss": 3}, "loss"), ("series", {"l": 1e-6, "ql": 50}, "ql"),
        ("coil", {"turns": 9, "diameter": "2 cm", "length": "3 cm", "wire": "18 AWG"}, "wire"),
        ("microstrip", {"length": 1, "z0": 70, "h": "1 mm", "er": 4}, "z0"), ("coax", {"length": 1, "z0": 70,
         "outer": "7 mm"}, "er"),
    ],
)  # fmt: skip
def test_many_designs_at_once_agree_with_one_at_a_time(kind, values, name):
    from rftiles.core.design.knobs import Knob, with_arrays

    design = ladder((kind, values), ("load", {"z": 20}))
    knob = Knob.find(design, f"1.{name}")
    sizes = knob.size(design) * np.array([1.0, 1.05])
    together = solve(with_arrays(design, {knob: sizes[:, None]}), [0, 7e6])["z"]
    close(together, [solve(knob.turned(design, size, 15), [0, 7e6])["z"] for size in sizes], 1e-5)


def faulty_cable(f, fault=100):
    """20 m of 50 Ω, a shunt fault, 15 m of 75 Ω, and an open end."""
    tiles = (
        ("line", {"length": 20, "vf": 0.66}),
        ("shunt", {"r": fault}),
        ("line", {"length": 15, "vf": 0.66, "z0": 75}),
    )
    return Design.of_network(solve(ladder(*tiles), f).network())


@pytest.mark.parametrize(
    "f", [np.linspace(0, 300e6, 401), np.linspace(50e3, 300e6, 351), np.linspace(20.3e6, 300e6, 501)]
)
def test_tdr_finds_faults_and_impedances(f):
    profile = reflectometry(faulty_cable(f), 0.66)
    close(profile.metres[profile.faults[:2]], [20, 35], 2e-3)
    close(np.interp([10, 27], profile.metres, profile.ohms), [50, 300 / 7], 0.005)
    close(profile.range, 0.66 * 299792458 / (2 * (f[1] - f[0])))
    assert profile.reflection[profile.faults[0]] == pytest.approx(-1 / 13, rel=0.02)


@pytest.mark.parametrize("window", ["hann", "none", "blackman", "kaiser"])
@pytest.mark.parametrize("start", [0, 400e6])
def test_tdr_s_stated_resolution_is_its_pulse_s_width(window, start):
    f = np.linspace(start, 470e6, 301)
    profile = reflectometry(Design.of_network(Network(f, -np.exp(-4j * np.pi * f * 30 / 299792458))), 1, window)
    wide = profile.metres[abs(profile.reflection) > 0.5]
    assert np.ptp(wide) == pytest.approx(profile.resolution, rel=0.1) and len(profile.faults) == 1
    assert profile.metres[profile.faults[0]] == pytest.approx(30, abs=0.05) and profile.has_impedance == (start == 0)
    with pytest.raises(InputError, match="at least 10"):
        reflectometry(replace(Design.of_network(Network(f[:5], np.zeros(5)))), 1)
