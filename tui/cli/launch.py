"""Start the app."""

import os
import shutil
import sys
import warnings
from dataclasses import replace
from pathlib import Path

from ...core.errors import InputError
from ..actions.documents import open_path
from ..actions.drafts import keep_draft, offer_drafts
from ..desk import Desk
from ..display import Display
from ..modes.files import read_asking
from ..plots.canvas import Look
from ..start_screen import StartScreen
from ..state.keymap import keymap_path, load_keymap
from .output import needs_ascii


def _load_keys(desk: Desk) -> None:
    if os.path.exists(keymap_path()):
        from ..actions.table import all_actions
        from ..bench.screen import BENCH_ACTIONS

        with desk.reporting("; using the usual keys"):
            desk.keymap = load_keymap([action.name for action in (*all_actions(), *BENCH_ACTIONS)])


def start(desk: Desk, path: Path | None, port: int = 1, answers: dict[str, str] | None = None) -> None:
    """A file that cannot be read is refused here, before the terminal is taken over."""
    _load_keys(desk)
    if path is not None:
        read_asking(desk, path, lambda path, given: open_path(desk, path, given, port), answers)
    if not desk.modes or not desk.modes[0].opaque:
        desk.modes.insert(0, StartScreen(desk))
    offer_drafts(desk)


def launch(path: Path | None, port: int, ascii_only: bool, low_bandwidth: bool, answers: dict[str, str]) -> None:
    if not (sys.stdin.isatty() and sys.stdout.isatty()) or os.environ.get("TERM") == "dumb":
        if path and not os.path.exists(path):
            raise InputError(f"{path}: no such file or command; `rftiles --help` lists the commands")
        raise InputError("the app needs a terminal; in a script use `rftiles sweep` or `rftiles plot`, or try `ssh -t`")
    columns, lines = shutil.get_terminal_size()
    desk = Desk(Look(ascii_only or needs_ascii(sys.stdout), not os.environ.get("NO_COLOR")), (columns, lines))
    desk.settings = replace(desk.settings, low_bandwidth=low_bandwidth or desk.settings.low_bandwidth)
    start(desk, path, port, answers)

    # A library's warning would otherwise be printed across the screen.
    warnings.showwarning = lambda message, *_, **__: desk.warn([str(message)])
    if not sys.stderr.isatty():
        os.dup2(sys.stdout.fileno(), sys.stderr.fileno())  # Textual draws on standard error
    display = Display(desk)
    try:
        with display.first_frame():
            from ..app import TilesApp

            app = TilesApp(display)
            app.run()
    finally:
        keep_draft(desk, wait=True)
        desk.finished = True  # stops any job that is still running
    sys.exit(app.return_code)
