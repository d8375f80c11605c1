"""Where the power goes, and what each part must stand."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from rftiles.core import (
    Design,
    Source,
    Tile,
)
from rftiles.core.aids.stress import power_budget
from strategies import passive_tiles
from support import close, ladder, seeded

LOAD = ("load", {"z": 50})


@seeded
@given(st.lists(passive_tiles, max_size=6))
def test_reflected_lost_and_delivered_power_add_up(tiles):
    design = Design((*tiles, Tile.of("load", z="30-j20")), source=Source(20 + 10j, 100))
    budget, omega = power_budget(design, 7e6), 2 * np.pi * 7e6
    close(budget.reflected + budget.lost + budget.delivered, 100)
    for tile, item in zip(tiles, budget.tiles, strict=False):
        if tile.kind in ("series", "shunt"):
            r, coil, _ = (part.rms_amperes for part in item.parts)
            close(r**2 * tile.values["r"] + coil**2 * omega * tile.values["l"] / tile.values["ql"], item.watts, 1e-8)


def test_stress_inside_a_resonant_branch_and_along_lines():
    omega = 2 * np.pi * 7e6
    tuned = power_budget(
        ladder(("series", {"l": 1000 / omega, "c": 1e-3 / omega}), LOAD, source=Source(power=50)), 7e6
    ).tiles[0]
    close([part[1:] for part in tuned.parts], [[1, 1000 * 2**0.5]] * 2)
    [highest] = (
        power_budget(ladder(("line", {"length": 500}), ("load", {"z": "50+j50"}), source=Source(power=50)), 7e6)
        .tiles[0]
        .parts
    )
    close(highest[1:], np.array([1, 50 * 2**0.5]) * (1 + 5**-0.5), 1e-5)
    [highest] = (
        power_budget(ladder(("stub", {"length": "90 deg @ 7 MHz"}), LOAD, source=Source(power=50)), 7e6).tiles[0].parts
    )
    close(highest[1:], [1, 50 * 2**0.5], 1e-5)
