"""The app without its terminal: a stack of modes that take keys and draw on a canvas.

Keys are handled one by one and at once, so typing ahead can never outrun a prompt or a form.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from ..core.errors import InputError
from .plots.canvas import Canvas, Ink, Look, Piece
from .state.drafts import Keeper
from .state.settings import Settings, load_settings, save_settings
from .state.theme import DEFAULT, built_in_theme, load_theme

_LOG_LENGTH = 200
Hints = Sequence[tuple[str, str]]


class Mode:
    """Something that takes the keys while it is on top."""

    # It fills the screen, so the modes under it are not drawn.
    opaque = False

    def __init__(self, desk: "Desk") -> None:
        self.desk = desk
        self.afterwards: Callable[[], object] = lambda: None

    def key(self, key: str) -> None:
        """`key` is a printable character, or a name such as `enter` or `ctrl+s`."""
        raise NotImplementedError

    def paste(self, text: str) -> None:
        """Pasted text is only ever text, never commands."""

    def poll(self) -> None:
        """Take in the result of work done elsewhere."""

    def click(self, x: int, y: int) -> None:
        """The mouse may help, but nothing needs it."""

    def draw(self, canvas: Canvas) -> None:
        """Draw on all but the bottom line."""

    def hints(self) -> Hints:
        return ()

    def draw_footer(self, line: Canvas) -> None:
        line.part(0, 0, line.width - 1).write_fitting(
            1, 0, ([(key, Ink.ACCENT), (f" {label}", Ink.DIM)] for key, label in self.hints())
        )

    def open(self) -> None:
        self.desk.modes.append(self)

    def close(self) -> None:
        if self in self.desk.modes:
            self.desk.modes.remove(self)
            self.afterwards()


class Docked(Mode):
    """A mode that the main screen draws beside the plots, so that they stay in view."""

    docked = True
    title = ""

    def wanted_height(self) -> int:
        raise NotImplementedError

    def draw_rows(self, canvas: Canvas) -> None:
        raise NotImplementedError

    def help_lines(self, canvas: Canvas) -> list[str]:
        return []


class Desk:
    def __init__(self, look: Look, size: tuple[int, int] = (80, 24)) -> None:
        self.look, self.size = look, size
        self.modes: list[Mode] = []
        self.message: list[Piece] = []
        self.log: list[Piece] = []
        self.finished = False
        # What forms and pickers were left with.
        self.memory: dict[str, Any] = {}
        # Asks for a repaint from any thread; the host replaces it.
        self.wake: Callable[[], object] = lambda: None
        self.keeper = Keeper()
        self.keymap: dict[str, list[str]] = {}
        self.settings, self.theme = Settings(), built_in_theme(DEFAULT)
        with self.reporting("; using the defaults"):
            self.settings = load_settings()
            self.theme = load_theme(self.settings.theme)

    def say(self, text: str, ink: Ink = Ink.TEXT) -> None:
        """Show a message until the next key. Warnings and errors are also kept."""
        if (text, ink) not in self.message:
            self.message.append((text, ink))
        if ink in (Ink.WARNING, Ink.ERROR):
            self.log = [*self.log[-_LOG_LENGTH:], (text, ink)]

    def warn(self, notices: Sequence[str]) -> None:
        for notice in notices:
            self.say(notice, Ink.WARNING)

    @contextmanager
    def reporting(self, consequence: str = "") -> Iterator[None]:
        """Turn bad input into a message. Any other exception is a fault, and is not hidden."""
        try:
            yield
        except InputError as error:
            self.say(f"{error}{consequence}", Ink.ERROR)

    def remember(self, **changes: Any) -> None:
        """Change the settings. The file is read afresh, so that another running copy's changes survive."""
        self.settings = replace(self.settings, **changes)
        with self.reporting("; the choice holds until you quit"):
            save_settings(replace(load_settings(), **changes))

    def key(self, key: str) -> None:
        self.message = []
        self.poll()
        with self.reporting():
            self.modes[-1].key(key)

    def poll(self) -> None:
        with self.reporting():
            self.modes[-1].poll()

    def paste(self, text: str) -> None:
        with self.reporting():
            self.modes[-1].paste(" ".join(text[:5000].split("\n")).strip())

    def render(self, depth: int | None = None) -> Canvas:
        """The screen; with `depth`, as it would be with only that many modes."""
        canvas = Canvas.blank(*self.size, self.look)
        modes = self.modes[:depth]
        body = canvas.part(0, 0, None, canvas.height - 1)
        for mode in modes[max(index for index, mode in enumerate(modes) if mode.opaque) :]:
            mode.draw(body)
        modes[-1].draw_footer(canvas.part(0, canvas.height - 1))
        lines = [(line, ink) for text, ink in self.message for line in canvas.wrap(text, canvas.width - 2)]
        room = max(canvas.height // 4, 1)
        if len(lines) > room:
            lines = [*lines[: room - 1], ("… press ! for all the messages", Ink.DIM)]
        for y, (line, ink) in enumerate(lines, body.height - len(lines)):
            body.part(0, y, None, 1).clear().write(1, 0, line, ink)
        return canvas


def draw_title(canvas: Canvas, title: str, right: str = "") -> None:
    bar = canvas.part(0, 0, None, 1).clear(Ink.BAR)
    end = bar.write_right(bar.width - 1, 0, right, Ink.BAR) if bar.measure(right) + 24 < bar.width else bar.width
    bar.write(1, 0, f"rftiles  {title}", Ink.BAR, end - 3)
