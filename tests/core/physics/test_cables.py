import csv

import numpy as np
import pytest
from rftiles.core import InputError, solve
from rftiles.core.physics.cables import MODELS, find_cable, fit_coefficients, per_metre, presets
from support import close, ladder, public


def test_the_cable_model_gives_the_published_check_values():
    series, shunt, gamma = per_metre("cable", 50, 0.66, (0.13, 0.436, 0.0092), 14e6)
    close(np.sqrt(series / shunt), 50.6925 - 0.6292j, 2e-6)
    close([gamma.real * 30.48 * 8.685889638, 2 * np.pi * 14e6 / gamma.imag / 299792458], [1.74224, 0.65100], 5e-6)


def test_the_fixed_model_is_the_textbook_line():
    z0, gamma = 50.75 - 0.4j, (0.1 + 0.4 * 4 + 0.01 * 16) / 30.48 / 8.685889638 + 2j * np.pi * 16e6 / (0.66 * 299792458)
    line = {"length": 9, "z0": z0, "vf": 0.66, "k0": 0.1, "k1": 0.4, "k2": 0.01}
    tanh = np.tanh(gamma * 9)
    close(solve(ladder(("line", line), ("load", {"z": 120})), [16e6])["z"], z0 * (120 + z0 * tanh) / (z0 + 120 * tanh))


def test_a_quarter_wave_stub_resonates_where_asked():
    f = np.linspace(6.9e6, 7.3e6, 401)
    z = solve(ladder(("stub", {"cable": "rg58", "length": "90 deg @ 7.1 MHz"})), f)["z.mag"]
    assert f[z.argmax()] == pytest.approx(7.1e6, rel=1e-3)


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("rg58", "RG-58"),
        ("RG 8", "RG-8"),
        ("rg-213/u", "RG-213"),
        ("9913", "Belden 9913"),
        ("window", "450 ohm window"),
    ],
)
def test_names_match_loosely(typed, name):
    assert find_cable(typed).name == name


@pytest.mark.parametrize("typed", ["rg5", "lmr", "ecoflex", "RG-223", ""])
def test_a_near_miss_is_never_taken_for_another_cable(typed):
    with pytest.raises(InputError):
        find_cable(typed)


@pytest.mark.parametrize("model", MODELS)
def test_presets_follow_the_makers_figures(model):
    rows = list(csv.DictReader(public("cable-loss.csv").read_text().splitlines()))
    assert {row["name"] for row in rows} == {cable.name for cable in presets()}
    for cable in presets():
        f, loss = np.array([(row["mhz"], row["db_per_100ft"]) for row in rows if row["name"] == cable.name], float).T
        line = ("line", {"cable": cable.name, "length": "100 ft", "model": model})
        solution = solve(ladder(line), f * 1e6)
        computed = 8.685889638 * abs(np.arccosh(solution["a"]).real)
        assert abs(computed / loss - 1).max() < {"Belden 9913": 0.2, "H155": 0.14}.get(cable.name, 0.1), cable.name
        refitted = fit_coefficients(model, cable.z0, cable.vf, list(f * 1e6), list(loss))
        close(refitted, cable.coefficients(model), 2e-3)
