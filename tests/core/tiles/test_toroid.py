"""Windings on cores, against the makers' tables and other people's measurements."""

import csv
import re

import numpy as np
import pytest
from rftiles.core import InputError, Tile, solve
from rftiles.core.physics.cores import cores, find_core
from rftiles.core.physics.toroid import turns_in_one_layer
from support import ladder, public


def alone(f, **values):
    return solve(ladder(("toroid", values), ("load", {"z": 0})), np.atleast_1d(f))["z"]


def public_rows(name):
    with public(f"cores/{name}").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_the_catalogue_has_every_published_core_with_its_figures():
    rows = public_rows("cores.csv")
    assert {row["name"] for row in rows} == {core.name for core in cores()}
    for row in rows:
        core = find_core(row["name"])
        published = [float(row[name]) for name in ("al_nh", "od_mm", "id_mm", "height_mm")]
        assert [core.al * 1e9, core.outer * 1e3, core.inner * 1e3, core.height * 1e3] == pytest.approx(published)
        assert core.material.mix == row["mix"]


def test_ferrite_follows_the_makers_permeability():
    in_air = {row["mix"]: (row["name"], float(row["l0_nh"]) * 1e-9) for row in public_rows("cores.csv")}
    rows = public_rows("ferrite-permeability.csv")
    for mix in ("31", "43", "52", "61", "67", "73", "75", "77"):
        points = [
            [float(row[key]) for key in ("frequency_hz", "mu_real", "mu_imag")] for row in rows if row["mix"] == mix
        ]
        f, real, loss = np.array(points).T
        name, l0 = in_air[mix]
        np.testing.assert_allclose(
            alone(f, core=name, turns=3), 2j * np.pi * f * 9 * l0 * (real - 1j * loss), rtol=2e-3
        )


def test_one_turn_on_an_ft240_43_is_as_near_a_measured_one_as_the_manual_says():
    rows = [row for row in public_rows("checks.csv") if row["source"] == "nanovna-saver"]
    on_hf = [row for row in rows if 1.8e6 < float(row["frequency_hz"]) < 30e6]
    assert len(on_hf) == 8
    for row in on_hf:
        z = alone(float(row["frequency_hz"]), core="FT240-43", turns=1).item()
        found, (low, high) = (z.real, (1.14, 1.22)) if row["quantity"] == "R_ohm" else (z.imag, (0.87, 1.10))
        assert low < found / float(row["measured"]) < high
        assert found == pytest.approx(float(row["model"]), rel=0.01)


def test_an_iron_powder_inductor_is_near_a_measured_one():
    measured = {
        row["quantity"]: float(row["measured"]) for row in public_rows("checks.csv") if "T50-2" in row["device"]
    }
    z = alone(7.9e6, core="T50-2", turns=29, wire="22 AWG").item()
    assert z.imag / (2 * np.pi * 7.9) == pytest.approx(measured["L_uH"], rel=0.05)
    assert z.imag / z.real == pytest.approx(measured["Q"], rel=0.12)


def test_al_is_the_catalogues_and_a_stack_multiplies_it():
    # Amidon gives 49 µH for 100 turns on a T50-2.
    assert alone(1e5, core="T50-2", turns=100).imag / (2 * np.pi * 1e5) == pytest.approx(49e-6, rel=1e-4)
    for name in ("T50-2", "FT240-43"):
        assert alone(7e6, core=name, turns=5, stack=3) == pytest.approx(3 * alone(7e6, core=name, turns=5))


def test_stray_capacitance_and_position_are_those_of_the_plain_circuit():
    f = np.array([0, 3.5e6, 28e6])
    choke = {"core": "FT240-31", "turns": 12, "wire": "2 mm"}
    built = ladder(("shunt", {"c": "2 pF"}), ("toroid", {**choke, "position": "shunt"}))
    np.testing.assert_allclose(alone(f, **choke, c="2 pF"), solve(built, f)["z"])
    # Twelve turns of about 57 mm, at 5.49 mΩ a metre.
    assert alone(0.0, **choke) == pytest.approx(3.76e-3, rel=0.01)


def test_no_core_gives_power_at_any_frequency():
    f = np.geomspace(1e3, 1e10, 60)
    assert all((alone(f, core=core.name, turns=2).real > 0).all() for core in cores())


def test_a_layer_holds_what_circles_in_a_circle_allow():
    core = find_core("T50-2")
    # Six circles fit round the inside of one three times as wide.
    assert turns_in_one_layer(core, core.inner / 3.01 / 1.08) == 6
    assert turns_in_one_layer(core, core.inner) == 0


@pytest.mark.parametrize(
    ("values", "f", "words"),
    [
        ({"core": "BN-73-202", "turns": 2}, 144e6, "data ends at 100 MHz"),
        ({"core": "T106-26", "turns": 9}, 14e6, "made for up to 1 MHz"),
        ({"core": "T50-2", "turns": 40, "wire": "20 AWG"}, 7e6, "one layer on T50-2 holds only 24"),
    ],
)
def test_it_warns_where_the_model_or_the_wire_runs_out(values, f, words):
    assert words in " ".join(solve(ladder(("toroid", values)), [f]).notices)


def test_names_are_read_loosely_but_never_guessed():
    assert [find_core(name).name for name in ("ft-240-43", "t 200-2b")] == ["FT240-43", "T200-2B"]
    for name, advice in (("FT240", "FT240-31, FT240-43"), ("T50-43", "T50-2"), ("ferrite", "write it like")):
        with pytest.raises(InputError, match=re.escape(advice)):
            Tile.of("toroid", core=name, turns=3)
    with pytest.raises(InputError, match="cannot pass through"):
        Tile.of("toroid", core="T25-2", turns=30, wire="1 mm")
