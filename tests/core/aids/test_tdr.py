"""Time-domain reflectometry."""

from dataclasses import replace

import numpy as np
import pytest
from rftiles.core import (
    Design,
    InputError,
    Network,
    solve,
)
from rftiles.core.aids.tdr import reflectometry
from support import close, ladder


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
