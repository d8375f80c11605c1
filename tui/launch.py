"""Start the app."""

import os
import shutil
import sys
from pathlib import Path

from ..core.errors import InputError
from .actions.documents import open_path
from .canvas import Look
from .desk import Desk
from .modes.files import read_asking
from .output import needs_ascii
from .start_screen import StartScreen


def start(desk: Desk, path: Path | None, port: int = 1, answers: dict[str, str] | None = None) -> None:
    """A file that cannot be read is refused here, before the terminal is taken over."""
    if path is not None:
        read_asking(desk, path, lambda path, given: open_path(desk, path, given, port), answers)
    if not desk.modes or not desk.modes[0].opaque:
        desk.modes.insert(0, StartScreen(desk))


def launch(path: Path | None, port: int, ascii_only: bool, answers: dict[str, str]) -> None:
    if not (sys.stdin.isatty() and sys.stdout.isatty()) or os.environ.get("TERM") == "dumb":
        if path and not os.path.exists(path):
            raise InputError(f"{path}: no such file or command; `rftiles --help` lists the commands")
        raise InputError("the app needs a terminal; in a script use `rftiles sweep` or `rftiles plot`, or try `ssh -t`")
    look = Look(ascii_only or needs_ascii(sys.stdout), not os.environ.get("NO_COLOR"))
    desk = Desk(look, tuple(shutil.get_terminal_size()))  # pyright: ignore[reportArgumentType]
    start(desk, path, port, answers)

    from .app import TilesApp

    app = TilesApp(desk)
    app.run()
    desk.finished = True  # stops any job that is still running
    sys.exit(app.return_code)
