"""A velocity factor that was measured at one frequency."""

import numpy as np
import pytest
from rftiles.core import InputError, Tile, load_design, save_design, solve
from rftiles.core.design.knobs import Knob
from support import close, ladder, written

C = 299792458


@pytest.mark.parametrize(
    "cable", [{"cable": "rg58"}, {"cable": "rg8x"}, {"cable": "rg58", "model": "fixed"}, {"k0": 2, "k2": 1}, {}]
)
def test_a_quarter_wave_is_cut_by_the_measured_velocity(cable):
    line = {"vf": "0.636 @ 1.85 MHz", **cable}
    stub = Tile.of("stub", length="90 deg @ 1.85 MHz", **line)
    close(stub.declaration.metres(stub.values), 0.636 * C / 1.85e6 / 4)
    # tanh γl = √(Z shorted ÷ Z open), as one would measure it.
    shorted, opened = (
        solve(ladder(("stub", {"length": 10, "end": end, **line})), [1.85e6])["z"] for end in ("short", "open")
    )
    close(abs(np.arctanh(np.sqrt(shorted / opened)).imag), 2 * np.pi * 1.85e6 * 10 / (0.636 * C))


def test_the_true_velocity_of_a_published_example_gives_its_nominal_one():
    tile = Tile.of("line", length=1, vf="0.651 @ 14 MHz", k0=0.13, k1=0.436, k2=0.0092)
    assert tile.declaration.nominal_vf(tile.values) == pytest.approx(0.66, abs=1e-5)


def test_it_is_saved_and_tuned_with_its_frequency():
    design = ladder(("line", {"length": 9, "cable": "rg58", "vf": "0.636 at 1850k"}))
    knob = Knob.find(design, "1.vf")
    save_design(knob.turned(design, 0.64), "line.toml")
    assert knob.text(load_design("line.toml")) == "0.64 @ 1.85 MHz"


def test_a_cable_block_takes_one():
    block = 'name = "Mine"\nvf = "0.651 @ 14 MHz"\ncable = [0.13, 0.436, 0.0092]\nfixed = [0, 0.4, 0.01]\n'
    [cable] = load_design(written("own.toml", f"format = 1\n[[cable]]\n{block}")).cables
    assert cable.vf == pytest.approx(0.66, abs=1e-5)


@pytest.mark.parametrize("vf", ["0.636 @ 1.85", "0.636 @ 0 MHz", "1.2 @ 7 MHz", "0.999 @ 1 MHz", "0.6 ft"])
def test_what_is_refused(vf):
    with pytest.raises(InputError, match="vf: "):
        Tile.of("line", length=1, cable="rg58", vf=vf)
