"""What the kinds offer to the app's list of tiles."""

import math

import numpy as np
import pytest
from rftiles.core import Design, Tile, solve
from rftiles.core.tiles.registry import KINDS


def starters(f=7.1e6):
    return [(kind, starter) for kind in KINDS.values() for starter in kind.starters(2 * math.pi * f, 50)]


def test_the_first_nine_common_starters_keep_their_order():
    common = [starter.title for _, starter in starters() if not starter.rare]
    assert common[:9] == [
        "series L",
        "series C",
        "shunt L",
        "shunt C",
        "line (coax)",
        "stub",
        "load",
        "data",
        "transformer",
    ]


def test_every_starter_has_keywords():
    assert [starter.title for _, starter in starters() if not starter.keywords] == []


@pytest.mark.parametrize("f", [137e3, 7.1e6, 1.296e9])
def test_the_trap_blocks_most_at_the_frequency_given(f):
    [(kind, trap)] = [(kind, starter) for kind, starter in starters(f) if starter.title == "trap"]
    design = Design((Tile.of(kind.name, **trap.values), Tile.of("load", z=50)))
    sweep = f * np.linspace(0.99, 1.01, 201)
    passed = solve(design, sweep)["s21.db"]
    assert sweep[passed.argmin()] == pytest.approx(f, rel=1e-4)
    assert passed.min() < -40


def test_the_optimiser_varies_tuning_parts_by_default():
    assert {name for name, kind in KINDS.items() if kind.adjustable} == {"series", "shunt", "stub", "coil"}


def test_new_coils_and_capacitors_have_a_q():
    lumped = [(kind, Tile.of(kind.name, **s.values)) for kind, s in starters() if kind.name in ("series", "shunt")]
    assert {tile.values["ql"] for _, tile in lumped if tile.values["l"]} == {200}
    assert {tile.values["qc"] for _, tile in lumped if tile.values["c"]} == {1000}
