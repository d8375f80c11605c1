from dataclasses import replace

import numpy as np
import pytest
import skrf
from rftiles.core import (
    InputError,
    Network,
    calibrate_one_path,
    calibrate_single,
    calibrate_sol,
    calibrate_solt,
    calibrate_thru_line,
    calibrate_trl,
    read_network,
    solve,
)
from rftiles.core.calibration.unknown_rows import solve_unknown
from support import close, ladder, peer, public, random_network

F = np.linspace(1e9, 9e9, 161)
LINE_ANGLE = 0.01 + 2j * np.pi * F * 83e-12  # from 30° through 180° to 269°


def constant(s):
    return Network(F, s)


def embedded(*networks):
    """By scikit-rf, so that the product does not check itself."""
    result = peer(networks[0])
    for network in networks[1:]:
        result = result ** peer(network)
    return Network(F, result.s, name=networks[len(networks) // 2].name)


def fixture(rng, perfect, matched=False):
    """Reciprocal, lossy, mismatched and several wavelengths long."""
    if perfect:
        return constant([[0, 1], [1, 0]])
    sizes = rng.uniform([0, 0.3, 0], [0.5, 0.9, 0.5]) * [not matched, 1, not matched]
    phases = [rng.uniform(0, 7), 0, rng.uniform(0, 7)] - 2 * np.pi * F[:, None] * rng.uniform(0.2e-9, 1e-9, 3)
    s11, s21, s22 = (sizes * np.exp(1j * phases)).T
    return Network(F, np.array([[s11, s21], [s21, s22]]).transpose(2, 0, 1))


def one_port_standards(left, gammas=(-1, 1, 0)):
    return [(replace(embedded(left, constant([[g]])), name=f"std{g}"), g) for g in gammas]


def forward_only(network):
    return network.with_s(network.s * [[1, 0], [1, 0]])


def trl_standards(left, right, reflect=-1):
    delay = np.exp(-LINE_ANGLE)[:, None, None] * [[0, 1], [1, 0]]
    gamma = reflect * 0.95 * np.exp(-2j * np.pi * F * 60e-12)  # turns well past 90°
    parts = (constant([[0, 1], [1, 0]]), constant(delay), constant(gamma[:, None, None] * np.eye(2)))
    return [
        replace(embedded(left, part, right), name=name)
        for part, name in zip(parts, ("thru", "line", "reflect"), strict=True)
    ]


def switched(network, forward, reverse):
    (s11, s12), (s21, s22) = network.s.transpose(1, 2, 0)
    f, r = forward.s[:, 0, 0], reverse.s[:, 0, 0]
    rows = [
        [s11 + s12 * s21 * f / (1 - s22 * f), s12 / (1 - s11 * r)],
        [s21 / (1 - s22 * f), s22 + s12 * s21 * r / (1 - s11 * r)],
    ]
    return network.with_s(np.array(rows).transpose(2, 0, 1))


def by_sol(left, right, device):
    return calibrate_sol(embedded(left, device), one_port_standards(left))


def by_least_squares(left, right, device):
    return calibrate_sol(embedded(left, device), one_port_standards(left, (0.5j, -1, -1, 0.3, -0.7j)))


def by_single(left, right, device):
    return calibrate_single(embedded(left, device), one_port_standards(left, [-1])[0])


def by_one_path(left, right, device):
    sweeps = (embedded(left, part, right) for part in (device, constant([[0, 1], [1, 0]]), device.picked([2, 1])))
    raw, thru, reverse = map(forward_only, sweeps)
    return calibrate_one_path(raw, one_port_standards(left), thru, reverse)


def solt_sweeps(left, right, device, thru):
    """The raw device, standards and thru, from an analyser with switch terms and leakage."""
    terms = [random_network(seed, 1, f=F, size=0.1) for seed in (1, 2)]
    leakage = random_network(3, f=F, size=0.01).s * [[0, 1], [1, 0]]

    def raw(part):
        seen = switched(embedded(left, part, right), *terms)
        return seen.with_s(seen.s + leakage)

    return raw(device), [(raw(constant(gamma * np.eye(2))), gamma) for gamma in (-1, 1, 0)], raw(thru)


def delayed(seconds):
    return constant(np.exp(-2j * np.pi * F * seconds)[:, None, None] * [[0, 1], [1, 0]])


def by_solt(left, right, device):
    raw, standards, thru = solt_sweeps(left, right, device, delayed(41e-12))
    return calibrate_solt(raw, standards, thru, isolation=standards[2][0], thru_is=41e-12)


def by_trl(left, right, device):
    return calibrate_trl(embedded(left, device, right), *trl_standards(left, right))


def by_trl_with_switch_terms(left, right, device):
    terms = tuple(random_network(seed, 1, f=F, size=0.1) for seed in (1, 2))
    raw, thru, line, reflect = (
        switched(n, *terms) for n in (embedded(left, device, right), *trl_standards(left, right, 1))
    )
    return calibrate_trl(raw, thru, line, reflect, "open", terms)


def by_thru_line(left, right, device):
    return calibrate_thru_line(embedded(left, device, right), *trl_standards(left, right)[:2])


@pytest.mark.parametrize(
    "method",
    [by_sol, by_least_squares, by_single, by_one_path, by_solt, by_trl, by_trl_with_switch_terms, by_thru_line],
)
def test_every_method_recovers_random_devices_from_random_fixtures(method):
    for seed in range(25):
        rng = np.random.default_rng(seed)
        left = fixture(rng, perfect=seed == 0, matched=method is by_single)
        right = left.picked([2, 1]) if method is by_thru_line else fixture(rng, perfect=seed == 0)
        device = random_network(seed, 1 if method in (by_sol, by_least_squares, by_single) else 2, f=F)
        found = method(left, right, device)
        close(found.device.s, device.s)
        assert ("switch terms" in " ".join(found.fixture_notices)) == (method is by_trl_with_switch_terms)
        for recovered, true in zip(found.fixtures, (left, right), strict=False):
            close(recovered.s, true.s)
        if found.gamma_length is not None:
            close(found.gamma_length, LINE_ANGLE)


@pytest.mark.parametrize("isolated", [False, True])
def test_solt_agrees_with_scikit_rf_on_noisy_sweeps_with_an_unsymmetrical_thru(isolated):
    rng = np.random.default_rng(7)
    adapter = fixture(rng, False)
    raw, standards, thru = solt_sweeps(fixture(rng, False), fixture(rng, False), random_network(7, f=F), adapter)
    sweeps = [sweep.with_s(sweep.s + rng.normal(0, 1e-3, sweep.s.shape)) for sweep, _ in standards]
    # The opens differ between the ports.
    ideals = [constant(np.diag(gammas)) for gammas in ([-1, -1], [1, 0.9 - 0.1j], [0, 0])]
    isolation = sweeps[2] if isolated else None
    found = calibrate_solt(raw, list(zip(sweeps, ideals, strict=True)), thru, isolation, thru_is=adapter)
    theirs = skrf.calibration.TwelveTerm(
        measured=[peer(n) for n in (*sweeps, thru)],
        ideals=[peer(n) for n in (*ideals, adapter)],
        n_thrus=1,
        isolation=peer(isolation) if isolated else None,
    )
    close(found.device.s, theirs.apply_cal(peer(raw)).s)


def test_solt_refuses_sweeps_that_it_cannot_use():
    left = fixture(np.random.default_rng(4), False)
    raw, standards, thru = solt_sweeps(left, left, random_network(4, f=F), delayed(0))
    load = standards[2][0]
    for message, arguments in {
        "one way only; use `cal one-path`": (forward_only(raw), standards, thru),
        "must be a two-port": (raw, one_port_standards(left), thru),
        "its reference is 75 Ω": (raw, standards, thru.renormalised(75)),
        "is it the thru": (raw, standards, load, load),
        "as it is defined, passes almost nothing": (raw, standards, thru, None, False, constant(np.eye(2))),
        "delay in seconds": (raw, standards, thru, None, False, 41),
    }.items():
        with pytest.raises(InputError, match=message):
            calibrate_solt(*arguments)


def test_trl_warns_of_the_band_near_180_degrees_and_needs_only_one_point():
    left, right, device = (
        fixture(np.random.default_rng(1), False),
        fixture(np.random.default_rng(2), False),
        random_network(1, f=F),
    )
    assert by_trl(left, right, device).device.notices == (
        "line is within 20° of 0° or 180° at 5.4–6.65 GHz; the result is unreliable there",
    )
    found = calibrate_trl(embedded(left, device, right).cropped(8e9, 8e9), *trl_standards(left, right))
    close(found.device.s, device.cropped(8e9, 8e9).s)
    assert not found.device.notices


def test_forward_only_is_exact_with_a_matched_port_2():
    left, device = fixture(np.random.default_rng(3), False), random_network(3, f=F)
    found = calibrate_one_path(forward_only(embedded(left, device)), one_port_standards(left), forward_only(left))
    close(found.device.s, forward_only(device).s)
    assert "forward only" in found.device.notices[0]


def test_poor_standards_are_named_with_their_band():
    left = fixture(np.random.default_rng(4), False)
    short, open_, load = one_port_standards(left)
    thru, line, reflect = trl_standards(left, left)

    def offset(f):
        return -np.exp(-2j * np.pi * f / 5e9)

    for message, attempt in {
        "and copy are too alike at 1–9 GHz": lambda: calibrate_sol(
            load[0], [short, (replace(short[0], name="copy"), 1), load]
        ),
        "too alike at 5 GHz": lambda: calibrate_sol(
            load[0], [short, (embedded(left, constant(offset(F))), offset), load]
        ),
        "std1 covers 1–8 GHz, but std0 also has 8.05–9 GHz": lambda: calibrate_sol(
            load[0], [short, (open_[0].cropped(0, 8e9), 1), load]
        ),
        "matched load reflects nothing": lambda: calibrate_single(short[0], load),
        "thru and thru are too alike": lambda: calibrate_trl(thru, thru, thru, reflect),
        "reflect passes nothing": lambda: calibrate_trl(thru, reflect, line, thru),
        "reflects too little": lambda: calibrate_trl(thru, *trl_standards(left, left, 0)),
    }.items():
        with pytest.raises(InputError, match=message):
            attempt()
    assert "swapped" in calibrate_sol(load[0], [short, (load[0], 1), (open_[0], 0)]).device.notices[-1]
    assert "disagree" in calibrate_sol(load[0], [short, open_, load, (load[0], 0.2)]).device.notices[-1]
    assert "not symmetric" in calibrate_thru_line(thru, thru, line).device.notices[0]


def test_the_measured_nanovna_set():
    def read(name):
        return read_network(public(f"calibration/nanovna-v2/{name}.s2p"))

    standards = [(read(f"cal_{name}_raw"), gamma) for name, gamma in (("short", -1), ("open", 1), ("match", 0))]
    found = calibrate_one_path(read("dut_raw_21"), standards, read("cal_thru_raw"), read("dut_raw_12"))
    expected = [[-0.052322 + 0.0262j, 0.422388 - 0.525099j], [-0.064412 - 0.060152j, -0.47195 - 0.427902j]]
    close(found.device.resampled([1.1e9, 1.9e9]).s[:, :, 0], expected, 1e-6)


def test_the_measured_w_band_set():
    names = (
        "mismatched_line.s2p",
        "thru.s2p",
        "line.s2p",
        "reflect.s2p",
        "forward_switch_term.s1p",
        "reverse_switch_term.s1p",
    )
    raw, thru, line, reflect, *terms = (read_network(public(f"calibration/trl-w-band/{name}")) for name in names)
    found = calibrate_trl(raw, thru, line, reflect, "short", tuple(terms)).device
    expected = [[-0.000739 + 0.001285j, 0.996676 + 0.002363j], [0.562196 - 0.180426j, -0.218028 - 0.793903j]]
    assert abs(found.resampled([92.5e9, raw.f[-1]]).s[:, :, 0] - expected).max() < 0.01
    theirs = skrf.calibration.TRL([peer(n) for n in (thru, reflect, line)], switch_terms=[peer(n) for n in terms])
    assert abs(found.s - theirs.apply_cal(peer(raw)).s).max() < 0.03


def test_solving_for_unknown_rows_and_for_the_load():
    device = random_network(5, f=F)
    tiles = [
        ("line", {"length": 0.3, "z0": 70}),
        ("data", {"file": device}),
        ("series", {"l": 1e-9}),
        ("shunt", {"c": 1e-12}),
    ]
    true = solve(ladder(*tiles, ("load", {"z": "20+j30"})), F)
    guess = ladder(tiles[0], ("series", {}), ("series", {}), tiles[3], ("load", {"z": 50}))
    close(solve(solve_unknown(guess, 2, 3, true.network(0, 4))).network(1, 2).s, true.network(1, 3).s)
    close(solve(solve_unknown(guess, 2, 5, true.network()))["z@1"], true["z@1"])
    close(solve(solve_unknown(ladder(*tiles), 4, 4, true.network(0, 4)))["z"], solve(ladder(*tiles))["z"], 1e-7)
    with pytest.raises(InputError, match="fixes only the load; make the rows 2:5"):
        solve_unknown(guess, 2, 2, true.network())
