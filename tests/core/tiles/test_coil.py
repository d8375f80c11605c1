"""Coils from their dimensions."""

import numpy as np
import pytest
from rftiles.core import InputError, Tile, solve
from rftiles.core.physics.solenoid import Solenoid, proximity, wind_solenoid
from support import close, ladder

PAYNE = {"turns": 17, "diameter": "11.7 mm", "length": "21 mm", "wire": "0.5 mm", "position": "shunt"}


def test_payne_s_coil():
    coil = Solenoid(17, 11.7e-3, 21e-3, 0.5e-3)
    assert (round(coil.low_frequency_inductance * 1e6, 3), round(coil.resonance / 1e6, 1)) == (1.488, 153.4)
    assert proximity(21 / 11.7, 0.4) == pytest.approx(1.5, abs=0.01) and proximity(1, 1) == pytest.approx(5.55)
    f = np.array([0, 10e6, 76.7e6])
    solution = solve(ladder(("coil", PAYNE)), f)
    direct, depth = 1.724e-8 * 0.6252 / (np.pi * 0.25e-3**2), 66.6 / np.sqrt(f[1:])
    droop = 1 - (f[1:] / 153.4e6) ** 2
    close(solution["z.im"][1:] / (2 * np.pi * f[1:] * 1.488e-6 / droop), 1, 1e-3)
    close(solution["z.re"] / [direct, *(direct * 1.5 * 0.0625 / (0.5 * depth - depth**2) / droop**2)], 1, 5e-3)


def test_a_coil_warns_near_and_above_resonance_and_must_fit():
    design = ladder(("coil", PAYNE))
    assert [len(solve(design, [f]).notices) for f in (50e6, 100e6)] == [0, 1]
    assert "does not hold" in solve(design, [200e6]).notices[0]
    assert Tile.of("coil", **PAYNE | {"wire": "AWG 18"}).values["wire"].metres() == pytest.approx(1.024e-3, rel=1e-3)
    with pytest.raises(InputError, match="17 turns of this wire need 34 mm"):
        Tile.of("coil", **PAYNE | {"wire": "2 mm"})


def test_winding_is_the_inverse():
    assert wind_solenoid(1.488e-6, 11.7e-3, 0.5e-3, None, 21e-3, 0).turns == pytest.approx(17, abs=0.005)
    assert wind_solenoid(1.488e-6 / 0.75, 11.7e-3, 0.5e-3, 21e-3 / 17, None, 76.7e6).turns == pytest.approx(
        17, abs=0.005
    )
    with pytest.raises(InputError, match="does not fit"):
        wind_solenoid(1e-3, 11.7e-3, 0.5e-3, None, 21e-3, 0)
