"""Lines from their geometry, against scikit-rf and closed forms."""

import field_solver
import numpy as np
import pytest
import skrf
from rftiles.core import InputError, Tile, solve
from scipy.special import ellipk
from support import close, ladder


def constants(kind, f, **values):
    """Z0 and γ, from the matrix of a short piece."""
    solution = solve(ladder((kind, {"length": "0.1 mm", **values})), f)
    return np.sqrt(solution["b"] / solution["c"]), np.arcsinh(np.sqrt(solution["b"] * solution["c"])) / 1e-4


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(("w", "h", "er"), [(3e-3, 1.6e-3, 4.4), (0.25e-3, 0.635e-3, 9.8), (5e-3, 0.5e-3, 2.2)])
def test_microstrip_against_scikit_rf(w, h, er):
    f = np.linspace(0.2e9, 12e9, 12)
    theirs = skrf.media.MLine(
        skrf.Frequency.from_f(f, unit="Hz"),
        w=w,
        h=h,
        t=35e-6,
        ep_r=er,
        tand=0.01,
        rho=1 / 5.8e7,
        rough=0,
        diel="frequencyinvariant",
    )
    z0, gamma = constants("microstrip", f, w=w, h=h, t="35 um", er=er, tand=0.01)
    close(z0.real / theirs.z0.real, 1, 0.005)
    close(gamma.imag / theirs.gamma.imag, 1, 0.005)
    without_metal = constants("microstrip", f, w=w, h=h, t="35 um", er=er, tand=0.01, sigma=1e30)[1]
    close(without_metal.real / theirs.alpha_dielectric, 1, 0.005)


def test_microstrip_conductor_loss_against_pucel_s_formula():
    w, h, t = 0.6e-3, 0.635e-3, 10e-6
    z0, gamma = constants("microstrip", [2e9], w=w, h=h, t=t, er=9.8)
    wide, surface = w + t / np.pi * (np.log(2 * h / t) + 1), np.sqrt(np.pi * 2e9 * 4e-7 * np.pi / 5.8e7)
    shape = (1 - (wide / 4 / h) ** 2) * (1 + h / wide + h / (np.pi * wide) * (np.log(2 * h / t) - t / h))
    assert gamma[0].real == pytest.approx(surface / (2 * np.pi * z0[0].real * h) * shape, rel=0.1)


def test_coax_against_scikit_rf():
    f = np.geomspace(10e6, 3e9, 6)
    theirs = skrf.media.Coaxial(
        skrf.Frequency.from_f(f, unit="Hz"), Dint=2.2e-3, Dout=7.25e-3, epsilon_r=2.25, tan_delta=2e-4
    )
    z0, gamma = constants("coax", f, inner="2.2 mm", outer="7.25 mm", er=2.25, tand=2e-4)
    close(z0 / theirs.z0, 1, 1e-4)
    close(gamma.real / theirs.gamma.real, 1, 0.005)


@pytest.mark.parametrize("w", [0.1, 0.5, 1, 3, 8])
def test_thin_stripline_against_the_exact_conformal_map(w):
    k = 1 / np.cosh(np.pi * w / 2)
    exact = 376.730313 / 4 / 2 * ellipk(k**2) / ellipk(1 - k**2)
    assert constants("stripline", [1e9], w=f"{w} mm", b="1 mm", t=0, er=4)[0][0] == pytest.approx(exact, rel=0.006)


def test_twinlead_against_the_closed_forms():
    z0, gamma = constants("twinlead", [100e6], wire="2 mm", spacing="6 mm")
    assert z0[0].real == pytest.approx(119.917 * np.arccosh(3), rel=0.002)
    resistance = 2 * np.sqrt(np.pi * 100e6 * 4e-7 * np.pi / 5.8e7) / (np.pi * 2e-3) * 3 / np.sqrt(8)
    assert gamma[0].real == pytest.approx(resistance / (2 * z0[0].real), rel=0.002)
    close(
        solve(ladder(("twinlead", {"wire": "2 mm", "spacing": "6 mm", "length": 1}), ("load", {})), [0])["z"],
        8 / 5.8e7 / np.pi / 4e-6,
    )


@pytest.mark.parametrize(
    ("kind", "values", "solved"),
    [
        ("microstrip", {"h": "1.6 mm", "er": 4.4}, "w"),
        ("stripline", {"b": "2 mm", "er": 2.2}, "w"),
        ("coax", {"outer": "7 mm"}, "inner"),
        ("twinlead", {"wire": "12 AWG"}, "spacing"),
    ],
)
def test_each_solves_for_an_impedance_serves_as_a_stub_and_warns(kind, values, solved):
    size = Tile.of(kind, length=1, z0=90, **values).effective(solved)
    assert constants(kind, [500e6], **values, **{solved: size})[0][0].real == pytest.approx(90, rel=0.004)
    stub = ladder((kind, {"length": "45 deg @ 500 MHz", "z0": 90, "position": "shunt", "end": "open", **values}))
    assert solve(stub, [500e6])["z"][0] == pytest.approx(-90j, rel=0.01)
    assert not solve(stub, [500e6]).notices and "does not hold" in solve(stub, [300e9]).notices[-1]
    with pytest.raises(InputError, match="reaches no further"):
        Tile.of(kind, length=1, z0=5000, **values)


def test_the_field_solver_against_the_exact_conformal_map():
    k = 1 / np.cosh(np.pi / 2)
    close(field_solver.stripline_in_air(1, 1, 0, 0) / (376.730313 / 4 * ellipk(k**2) / ellipk(1 - k**2)), 1, 1e-3)


@pytest.mark.parametrize("t", [0, 0.02, 0.09])
@pytest.mark.parametrize("w", [0.1, 0.4, 1.5, 5])
def test_offset_stripline_against_a_field_solution(w, t):
    for offset in np.array([0, 0.2, 0.4]) * (1 - t):
        z0, _ = constants("stripline", [1e9], w=w * 1e-3, b=1e-3, t=t * 1e-3, offset=offset * 1e-3, sigma=1e30)
        assert z0[0].real == pytest.approx(field_solver.stripline_in_air(w, 1, t, offset, 20), rel=0.02)


def test_offset_stripline_s_loss_against_the_field_solution_s_incremental_inductance():
    z0, gamma = constants("stripline", [10e9], w="0.5 mm", b="1 mm", t="0.04 mm", offset="0.25 mm")
    before, after = (field_solver.stripline_in_air(0.5 - d, 1 + d, 0.04 - d, 0.25) for d in (0, 2e-4))
    resistance = np.sqrt(np.pi * 10e9 * 4e-7 * np.pi / 5.8e7) * (after - before) / 1e-7 / 376.73
    assert gamma[0].real == pytest.approx(resistance / (2 * z0[0].real), rel=0.05)


def test_an_offset_strip_is_solved_for_and_must_clear_the_planes():
    width = Tile.of("stripline", length=1, z0=50, b="1 mm", offset="0.3 mm").effective("w")
    assert field_solver.stripline_in_air(width.size, 1, 0.035, 0.3) == pytest.approx(50, rel=0.015)
    for size in ({"w": "1 mm"}, {"z0": 50}):
        with pytest.raises(InputError, match="touch a plane"):
            Tile.of("stripline", length=1, b="1 mm", offset="0.49 mm", **size)


def test_a_magnetic_conductor_against_the_closed_form():
    z0, gamma = constants("coax", [1e9], inner="2 mm", outer="7 mm", sigma=1.4e7, mur=100)
    surface = (1 + 1j) * np.sqrt(np.pi * 1e9 * 100 * 4e-7 * np.pi / 1.4e7)
    series = surface / np.pi * (1 / 2e-3 + 1 / 7e-3) + 2j * np.pi * 1e9 * 2e-7 * np.log(3.5)
    close([(z0 * gamma)[0].real, (z0 * gamma)[0].imag], [series.real, series.imag], 1e-4)
