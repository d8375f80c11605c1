"""What the terminal shows, from the first frame on.

Textual takes a third of the start-up time to import, so the first frame is painted before it.
"""

import signal
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from rich.color import ColorSystem
from rich.console import COLOR_SYSTEMS, Console

from .desk import Desk
from .plots.canvas import Canvas
from .repaint import Repainter
from .state.theme import Theme, built_in_theme

ALTERNATE_SCREEN = "\x1b[?1049h"
# Also no cursor and no wrapping; and the way back from all three.
_ENTER, _LEAVE = ALTERNATE_SCREEN + "\x1b[?25l\x1b[?7l", "\x1b[?7h\x1b[?25h\x1b[?1049l"


def _send(codes: str) -> None:
    sys.stdout.write(codes)
    sys.stdout.flush()


class Display:
    def __init__(self, desk: Desk) -> None:
        self.desk = desk
        # None where it is not known.
        self.shown: Canvas | None = None
        # Whether the first frame is up, and Textual has yet to take the terminal.
        self.early = False
        self._colours = COLOR_SYSTEMS.get(Console(force_terminal=True).color_system or "", ColorSystem.STANDARD)
        self._repainter: Repainter | None = None
        self._look: tuple[Theme, bool] | None = None
        self._input_mode, self._signal_mask = ExitStack(), ExitStack()

    def codes(self, canvas: Canvas) -> str:
        """What to send, to show this canvas."""
        desk, old = self.desk, self.shown
        if self._repainter is None or self._look != (desk.theme, desk.settings.low_bandwidth):
            self._look = (desk.theme, desk.settings.low_bandwidth)
            theme = built_in_theme("terminal") if desk.settings.low_bandwidth else desk.theme
            fitted = theme.for_terminal(self._colours if desk.look.colour else None)
            self._repainter, old = Repainter(fitted, self._colours), None
        self.shown = canvas
        return self._repainter.whole(canvas) if old is None else self._repainter.between(old, canvas)

    @contextmanager
    def first_frame(self) -> Iterator[None]:
        """Keys wait unechoed until `release_input`, and signals until `release_signals`."""
        # Textual paints it all again, which a slow link cannot afford.
        if sys.platform != "win32" and not self.desk.settings.low_bandwidth:
            import termios
            import tty

            frame, keyboard = self.codes(self.desk.render()), sys.stdin.fileno()
            mask = signal.pthread_sigmask(signal.SIG_BLOCK, (signal.SIGINT, signal.SIGTERM, signal.SIGTSTP))
            self._signal_mask.callback(signal.pthread_sigmask, signal.SIG_SETMASK, mask)
            self._input_mode.callback(termios.tcsetattr, keyboard, termios.TCSANOW, termios.tcgetattr(keyboard))
            tty.setraw(keyboard, termios.TCSANOW)
            self.early = True
            _send(_ENTER + frame)
        try:
            yield
        finally:
            self.release_input()
            if self.early:
                _send(_LEAVE)
            self.release_signals()

    def release_input(self) -> None:
        self._input_mode.close()

    def release_signals(self) -> None:
        self._signal_mask.close()
