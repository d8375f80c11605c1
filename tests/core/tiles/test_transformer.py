"""A transformer's ratio, in turns or in impedance."""

import pytest
from rftiles.core import InputError, Tile, load_design, save_design, solve
from support import close, ladder


@pytest.mark.parametrize(
    ("given", "load"),
    [
        ({"n": "2:14"}, 2450),
        ({"n": 7}, 2450),
        ({"n": "3 : 7"}, 50 * 49 / 9),
        ({"ratio": "1:49"}, 2450),
        ({"ratio": "4:1"}, 12.5),
        ({"ratio": "50:75"}, 75),
        ({"ratio": 9}, 450),
        ({}, 50),
    ],
)
def test_each_way_to_give_the_ratio_matches_its_load_and_is_saved(given, load):
    design = ladder(("transformer", given), ("load", {"z": load}))
    close(solve(design, [7e6])["z"], 50)
    save_design(design, "balun.toml")
    assert load_design("balun.toml").tiles == design.tiles


def test_setting_one_ratio_clears_the_other():
    design = ladder(("transformer", {"n": 2}), ("load", {"z": 450})).set("1.ratio", "1:9")
    close([solve(each, [7e6])["z"].item() for each in (design, design.set("1.n", "1"))], [50, 450])


@pytest.mark.parametrize("given", [{"n": 1, "ratio": "1:4"}, {"n": "0:4"}, {"n": "1:2:3"}, {"ratio": "1:-4"}, {"n": 0}])
def test_what_is_refused(given):
    with pytest.raises(InputError):
        Tile.of("transformer", **given)
