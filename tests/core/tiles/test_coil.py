"""Coils from their dimensions."""

import numpy as np
import pytest
from rftiles.core import InputError, Tile, solve
from rftiles.core.physics.solenoid import Solenoid, proximity, wind_solenoid
from support import close, ladder

PAYNE = {"turns": 17, "diameter": "11.7 mm", "length": "21 mm", "wire": "0.5 mm", "position": "shunt"}


def test_payne_s_coil():
    coil = Solenoid(17, 11.7e-3, 21e-3, 0.5e-3)
    assert round(coil.resonance / 1e6, 1) == 153.4
    assert proximity(21 / 11.7, 0.4) == pytest.approx(1.5, abs=0.01) and proximity(1, 1) == pytest.approx(5.55)
    f = np.array([0, 10e6, 76.7e6])
    solution = solve(ladder(("coil", PAYNE)), f)
    direct, depth = 1.724e-8 * 0.6252 / (np.pi * 0.25e-3**2), 66.6 / np.sqrt(f[1:])
    droop = 1 - (f[1:] / 153.4e6) ** 2
    close(solution["z.im"][1:] / (2 * np.pi * f[1:] * 1.462e-6 / droop), 1, 1e-3)
    close(solution["z.re"] / [direct, *(direct * 1.5 * 0.0625 / (0.5 * depth - depth**2) / droop**2)], 1, 5e-3)


def test_a_coil_warns_near_and_above_resonance_and_must_fit():
    design = ladder(("coil", PAYNE))
    assert [len(solve(design, [f]).notices) for f in (50e6, 100e6)] == [0, 1]
    assert "does not hold" in solve(design, [200e6]).notices[0]
    assert Tile.of("coil", **PAYNE | {"wire": "AWG 18"}).values["wire"].metres() == pytest.approx(1.024e-3, rel=1e-3)
    with pytest.raises(InputError, match="17 turns of this wire need 34 mm"):
        Tile.of("coil", **PAYNE | {"wire": "2 mm"})


def test_winding_is_the_inverse():
    assert wind_solenoid(1.462e-6, 11.7e-3, 0.5e-3, None, 21e-3, 0).turns == pytest.approx(17, abs=0.01)
    assert wind_solenoid(1.462e-6 / 0.75, 11.7e-3, 0.5e-3, 21e-3 / 17, None, 76.7e6).turns == pytest.approx(
        17, abs=0.01
    )
    with pytest.raises(InputError, match="does not fit"):
        wind_solenoid(1e-3, 11.7e-3, 0.5e-3, None, 21e-3, 0)


@pytest.mark.parametrize(
    ("turns", "diameter", "length", "wire", "nanohenries"),
    [(5, 8e-3, 15e-3, 0.5e-3, 106.7), (2, 10e-3, 2e-3, 0.8e-3, 53.3), (17, 11.7e-3, 21e-3, 0.5e-3, 1462)],
)
def test_few_or_spaced_turns(turns, diameter, length, wire, nanohenries):
    """The values are from a separate evaluation of Neumann's double integral."""
    tile = {"turns": turns, "diameter": diameter, "length": length, "wire": wire, "position": "shunt"}
    assert solve(ladder(("coil", tile)), [1e5])["z.im"] / (2e5 * np.pi) == pytest.approx(nanohenries * 1e-9, rel=2e-3)
    assert wind_solenoid(nanohenries * 1e-9, diameter, wire, None, length, 0).turns == pytest.approx(turns, rel=2e-3)


def test_the_helix_meets_the_closed_forms_at_its_limits():
    mu0 = 4e-7 * np.pi
    ring = mu0 * 0.05 * (np.log(8 * 0.05 / 0.5e-3) - 2)
    assert Solenoid(1, 0.1, 1e-3, 1e-3).low_frequency_inductance == pytest.approx(ring, rel=5e-3)
    # Nagaoka's coefficient is 0.6884 for a coil as long as it is wide, and 0.9588 for one ten times as long.
    for turns, length, coefficient in ((1000, 0.1, 0.6884), (10_000, 1.0, 0.9588)):
        sheet = mu0 * turns**2 * np.pi * 0.05**2 / length * coefficient
        assert Solenoid(turns, 0.1, length, 1e-4).low_frequency_inductance == pytest.approx(sheet, rel=3e-3)
