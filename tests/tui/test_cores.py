"""Cores in the app and in the commands."""

from piloted import App
from support import copy_examples


def test_a_toroid_is_added_by_picking_its_core():
    copy_examples("tuner.toml", "dipole.s1p")
    app = App("tuner.toml")
    app.press("a", *"toroid", "enter").shows("Core", "iron powder")
    app.press(*"ft240-43", "enter").shows("FT240-43", "ferrite varies")
    app.press("enter")
    assert [tile.summary() for tile in app.design.tiles if tile.kind == "toroid"] == ["10 t FT240-43"]
