import pytest
from piloted import App
from support import EXAMPLES, ROOT, matches_file


@pytest.mark.parametrize(
    ("name", "example", "keys", "options"),
    [
        ("tuner-80x24", "tuner", [], {}),
        ("tuner-120x40", "tuner", ["c"], {"size": (120, 40)}),
        ("form-80x24", "tuner", ["3", "enter", "20 yd"], {}),
        ("filter-80x24", "bandpass", ["o"], {}),
        ("filter-200x55", "bandpass", ["<"], {"size": (200, 55)}),
        ("tuner-60x20", "tuner", [], {"size": (60, 20)}),
        ("ascii-80x24", "tuner", [], {"ascii": True}),
    ],
)
def test_snapshot(name, example, keys, options):
    screen = App(EXAMPLES / f"{example}.toml", **options).press(*keys).final_text()
    matches_file(ROOT / "tests/tui/snapshots" / f"{name}.txt", screen + "\n")
