"""No run of keys may crash the app. Set RANDOM_KEYS for a longer run."""

import os
import random
import shutil

import pytest
from rftiles.tui.modes.files import FilePicker
from rftiles.tui.start_screen import StartScreen
from rftiles.tui.state.examples import list_examples
from support import EXAMPLES, App

_KEYS = [*App.NAMES, *["enter", "escape", "tab", "o"] * 8, *"0123456789" * 4, "ctrl+s", "ctrl+p", "ctrl+r", "ctrl+u"]
# No slash or tilde, so that a typed file name stays in the test's folder.
_KEYS += [chr(code) for code in range(32, 127) if chr(code) not in "/~"]
_TEXTS = [
    "0",
    "-1",
    "1e-30",
    "1e30",
    "7.1",
    "1e9",
    "50-j20",
    "1:2",
    "s21.delay",
    "z,y",
    "k",
    "天线",
    "\x1b[2J",
    "[b]",
    "40m",
    "=2*x",
    "5 %",
    "swr < 2",
    "z = 50 at 7MHz",
]
_SIZES = [(80, 24)] * 4 + [(120, 40), (200, 50), (60, 20), (40, 12), (10, 4), (1, 1)]


@pytest.mark.parametrize("example", list_examples(), ids=lambda example: example.name)
def test_random_keys(example, tmp_path):
    rng = random.Random(example.name + os.environ.get("RANDOM_SEED", ""))
    folder = tmp_path / "a" / "b"
    shutil.copytree(EXAMPLES, folder, ignore=shutil.ignore_patterns("_*"))
    os.chdir(folder)
    app = App(example.path.name, ascii=rng.random() < 0.3, colour=rng.random() < 0.7)
    for _ in range(int(os.environ.get("RANDOM_KEYS", 400))):
        roll, top = rng.random(), app.desk.modes[-1]
        if isinstance(top, FilePicker) and not top.folder.resolve().is_relative_to(folder):
            app.desk.key("escape")
        elif roll < 0.01:
            app.desk.size = rng.choice(_SIZES)
        elif roll < 0.08:
            app.desk.paste(rng.choice(_TEXTS))
        elif roll < 0.16 and top is app.screen and not isinstance(top, StartScreen):
            with app.desk.reporting():
                rng.choice(top.actions).run(top)
        else:
            app.desk.key(rng.choice(_KEYS))
        app.finish_work()
        canvas = app.desk.render()
        assert (canvas.width, canvas.height) == app.desk.size
        assert canvas.text().replace("\n", "").isprintable() and (canvas.text().isascii() or not app.desk.look.ascii)
