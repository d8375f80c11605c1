"""Connect the desk to a terminal, through Textual."""

import time

import numpy as np
from rich.color import ColorSystem
from rich.console import COLOR_SYSTEMS
from rich.segment import Segment
from textual import events
from textual.app import App, ComposeResult
from textual.geometry import Region
from textual.message import Message
from textual.strip import Strip
from textual.widget import Widget

from .canvas import Canvas
from .desk import Desk
from .theme import Theme

# A gap of unchanged cells shorter than this costs fewer bytes to repaint than to skip.
_WORTH_SKIPPING = 16


def changed_regions(old: Canvas, new: Canvas) -> list[Region]:
    different = (old.letters != new.letters) | (old.inks != new.inks)
    regions = []
    for y in np.flatnonzero(different.any(axis=1)).tolist():
        columns = np.flatnonzero(different[y])
        if not (old.letters[y].all() and new.letters[y].all()):
            columns = np.arange(new.width)  # never cut a double-width character
        breaks = np.flatnonzero(np.diff(columns) > _WORTH_SKIPPING)
        for first, last in zip(
            columns[np.append(0, breaks + 1)].tolist(), columns[np.append(breaks, -1)].tolist(), strict=True
        ):
            regions.append(Region(first, y, last - first + 1, 1))
    return regions


class Display(Widget):
    """Shows a canvas, and repaints only the cells that changed."""

    DEFAULT_CSS = "Display { width: 100%; height: 100%; }"
    ALLOW_SELECT = False

    def __init__(self) -> None:
        super().__init__()
        self.canvas: Canvas | None = None
        self.palette: Theme | None = None

    def show(self, canvas: Canvas, palette: Theme) -> None:
        old, same_colours = self.canvas, palette is self.palette
        self.canvas, self.palette = canvas, palette
        if old is None or not same_colours or old.letters.shape != canvas.letters.shape:
            self.refresh()
        elif regions := changed_regions(old, canvas):
            self.refresh(*regions)

    def render_line(self, y: int) -> Strip:
        if self.canvas is None or self.palette is None or y >= self.canvas.height:
            return Strip.blank(self.size.width)
        styles = self.palette.styles
        return Strip([Segment(text, styles[ink]) for text, ink in self.canvas.runs(y)], self.canvas.width)


class Paint(Message):
    """Queued behind any keys that are waiting, so that only the newest state is drawn."""


class TilesApp(App[None], inherit_bindings=False):
    ENABLE_COMMAND_PALETTE = False
    ALLOW_SELECT = False

    def __init__(self, desk: Desk) -> None:
        super().__init__(ansi_color=True)
        self.desk, self.display_widget = desk, Display()
        self._palette: tuple[Theme, Theme] | None = None
        self._paint_pending, self._next_paint = False, 0.0
        desk.wake = lambda: self.post_message(Paint())

    def compose(self) -> ComposeResult:
        yield self.display_widget

    def _request_paint(self) -> None:
        if self.desk.finished:
            self.exit()
        elif not self._paint_pending:
            self._paint_pending = True
            wait = self._next_paint - time.monotonic()
            if wait > 0:
                self.set_timer(wait, self.desk.wake)
            else:
                self.desk.wake()

    def on_paint(self) -> None:
        self._paint_pending = False
        if self._palette is None or self._palette[0] is not self.desk.theme:
            colours = COLOR_SYSTEMS.get(self.console.color_system or "", ColorSystem.STANDARD)
            self._palette = (self.desk.theme, self.desk.theme.for_terminal(colours if self.desk.look.colour else None))
        start = time.monotonic()
        self.desk.poll()
        self.display_widget.show(self.desk.render(), self._palette[1])
        # After a slow frame, leave time to take in the keys that piled up during it.
        self._next_paint = time.monotonic() + min((time.monotonic() - start) / 4, 0.05)

    def _press(self, event: events.Key) -> None:
        key = event.key
        if key.startswith("alt+"):
            # Esc and a key typed quickly after it arrive as one.
            self.desk.key("escape")
            key = key.removeprefix("alt+")
            key = key[-1].upper() if key[:-1] == "shift+" else key
        self.desk.key(event.character if event.is_printable and event.character else key)

    async def on_event(self, event: events.Event) -> None:
        """Input goes straight to the desk, in the order that it came."""
        if self.desk.finished or not isinstance(event, events.InputEvent | events.Paste):
            await super().on_event(event)
            if not isinstance(event, events.Resize):
                return
            self.desk.size = (event.size.width, event.size.height)
        elif isinstance(event, events.Key):
            self._press(event)
        elif isinstance(event, events.Paste):
            self.desk.paste(event.text)
        elif isinstance(event, events.MouseDown):
            self.desk.modes[-1].click(int(event.screen_x), int(event.screen_y))
        elif isinstance(event, events.MouseScrollUp | events.MouseScrollDown):
            self.desk.key("up" if isinstance(event, events.MouseScrollUp) else "down")
        else:
            return
        self._request_paint()
