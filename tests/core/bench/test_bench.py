from dataclasses import replace

import numpy as np
import pytest
from rftiles.core import InputError, solve
from rftiles.core.bench.fit import fit_bench
from rftiles.core.bench.printout import output_lines
from rftiles.core.bench.reduction import reduce_row
from rftiles.core.documents.bench_file import format_bench, load_bench, parse_bench
from support import EXAMPLES, ROOT, close, ladder

TEXT = (EXAMPLES / "figure4.toml").read_text()
BENCH = parse_bench(TEXT)
PRINTED = [
    "0.9988 -4.6",
    "0.6937 -5.3",
    "0.2831 36.4",
    "0.5430 108.5",
    "0.9126 -0.5",
    "0.7017 -8.5",
    "0.3058 28.1",
    "0.4854 99.0",
]


@pytest.mark.parametrize("path", [EXAMPLES / "figure4.toml", ROOT / "tests/samples/bench-format-1.toml"])
def test_figure_4_to_every_printed_digit(path):
    bench = load_bench(path)
    lines = output_lines(reduce_row(bench, bench.row(8)))
    assert [" ".join(line.split()[-2:]) for line in lines if line[7:8] == ")"] == PRINTED


def test_the_diode_tile_is_the_same_model():
    tile = ("diode", {**BENCH.diode, "i": "0.5 mA", "v": "890 mV"})
    solution = solve(ladder(tile), [25e9])
    assert f"{solution['gamma.mag'][0]:.4f} {solution['gamma.deg'][0]:.1f}" == PRINTED[2]


def test_one_load_and_unusual_vswr_on_a_load_that_is_no_diode():
    points = ", ".join(f"{{ vswr = {vswr}, x = 1 }}" for vswr in (3, "inf", -3, 1 / 3))
    bench = parse_bench(
        'kind = "bench"\nstandards = [{ gamma = -1 }]\n[[row]]\nfrequency = "1 GHz"\nguide_wavelength = 8\n'
        f"calibration = [{{ vswr = inf, x = 0 }}]\npoints = [{points}]\n"
    )
    close(reduce_row(bench, bench.rows[0]).measured, [-0.5j, -1j, -2j, 0.5j])
    assert parse_bench(format_bench(replace(bench, rows=(replace(bench.rows[0], text=""),)))) == bench


def simulated(truth, frequencies):
    """Readings through a random transducer, from the ladder solver and the textbook standing wave."""
    transducer = ("matrix", {"values": "0.2+j0.1, 0.7-j0.2; 0.7-j0.2, -j0.3"})

    def reading(f, *tiles):
        gamma = solve(ladder(transducer, *tiles), [f])["gamma"][0]
        return {"vswr": (1 + abs(gamma)) / (1 - abs(gamma)), "x": 10 * np.angle(-gamma) / (4 * np.pi)}

    lines = [("line", {"z0": line["z0"], "length": f"{line['delay']} s"}) for line in truth.lines]
    rows = []
    for number, f in enumerate(frequencies, 1):
        loads = [
            [("line", {"length": f"{s['delay']} s"}), ("load", {"z": 50 * (1 + s["gamma"])})] for s in truth.standards
        ]
        biases = [{"i": i, "v": v} for i, v in zip(np.geomspace(1e-6, 1e-2, 20), np.linspace(-1, 1, 20), strict=True)]
        points = tuple({**bias, **reading(f, *lines, ("diode", {**truth.diode, **bias}))} for bias in biases)
        calibration = tuple(reading(f, *load) for load in loads)
        rows.append(
            replace(
                truth.rows[0], number=number, frequency=f, guide_wavelength=10, calibration=calibration, points=points
            )
        )
    return replace(truth, rows=tuple(rows))


def test_many_rows_and_points_are_recovered_and_fitted():
    bench = simulated(BENCH, np.linspace(15e9, 30e9, 10))
    for row in bench.rows:
        close(reduce_row(bench, row).measured, reduce_row(bench, row).model)
    wrong = replace(
        bench, diode={**bench.diode, "r": 30, "c": 8e-15}, lines=({**bench.lines[0], "z0": 70}, bench.lines[1])
    )
    fit = fit_bench(wrong, ["r", "diode.c", "line1.z0"])
    close([fit.bench.diode["r"], fit.bench.diode["c"] * 1e15, fit.bench.lines[0]["z0"]], [18, 5, 80], 1e-5)
    assert fit.residual < 1e-6 < fit.before and not fit.unfixed


def test_a_fit_says_what_the_data_cannot_fix():
    """Two 50 Ω lines in a row show only the sum of their delays."""
    bench = simulated(replace(BENCH, lines=({"z0": 50.0, "delay": 2e-11},) * 2), [20e9, 25e9])
    assert fit_bench(bench, ["r", "line1.delay", "line2.delay"]).unfixed == ["line1.delay", "line2.delay"]
    unbiased = BENCH.with_block("points", BENCH.rows[0], BENCH.rows[0].points[:1])
    fit = fit_bench(unbiased, ["c", "r", "v1", "n"])
    assert fit.unfixed[-2:] == ["v1", "n"] and fit.bench.diode["v1"] == pytest.approx(0.028)


def test_a_save_keeps_comments_and_layout():
    assert format_bench(BENCH) == TEXT
    edited = BENCH.with_block("points", BENCH.rows[0], BENCH.rows[0].points[:2])
    assert parse_bench(format_bench(edited)) == edited and "# in the units of x" in format_bench(edited)
    spelled_out = parse_bench('kind = "bench"\n[diode] # mine\nr = 1\n[[row]]\n[[row.points]]\ni = 0\nv = 0\n')
    edited = replace(spelled_out.with_row(replace(spelled_out.rows[0], frequency=1e9)), title="x")
    assert parse_bench(format_bench(edited)) == edited and "# mine" in format_bench(edited)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("guide_wavelength", "wavelength", "line 13, row 8: .*did you mean 'guide_wavelength'"),
        ("vswr = 7, ", "", "row 8: points, entry 2: give both vswr and x"),
        ("vswr = 7,", "vswr = -1,", "infinite reflection"),
        (", { vswr = 14.5, x = 4.58 }", "", "row 8: it has 2 calibration readings"),
        (", { vswr = 7.5, x = 8.9 }, { vswr = 14.5, x = 4.58 }", "", "matched load reflects nothing"),
        ("11.364 ps", "20 ps", "loads 2 and 3 are too alike"),
    ],
)
def test_refusals(old, new, message):
    with pytest.raises(InputError, match=message):
        bench = parse_bench(TEXT.replace(old, new))
        reduce_row(bench, bench.rows[0])
