"""A page of text: the help, the messages, or what a tool found."""

from collections.abc import Iterable, Sequence
from typing import ClassVar

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.widgets import Static

from ..plots.canvas import Ink, Piece
from ..state.app_state import AppState
from ..widgets.dialog import CANCEL_KEYS
from ..widgets.prompts import Option, option_lines
from ..widgets.theming import paragraphs_of
from .base import BaseScreen


def report_lines(lines: Iterable[str], notices: Iterable[str] = ()) -> list[list[Piece]]:
    text: list[list[Piece]] = [[(line, Ink.TEXT)] for line in lines]
    return [*text, [], *([(notice, Ink.WARNING)] for notice in notices)]


class Page(VerticalScroll):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up,k", "scroll_up", "scroll"),
        Binding("down,j", "scroll_down", "scroll"),
        Binding("pageup", "page_up", "page", key_display="PgUp "),
        Binding("pagedown,space", "page_down", "page"),
    ]


class ReportScreen(BaseScreen):
    """Digits pick from `options`."""

    BINDINGS: ClassVar[list[BindingType]] = [
        *(Binding(str(digit), f"choose({digit})", show=False) for digit in range(1, 10)),
        Binding(f"{CANCEL_KEYS},q,0,enter,?,!", "close", "back"),
    ]

    def __init__(
        self, state: AppState, title: str, lines: Sequence[Sequence[Piece]], options: Sequence[Option] = ()
    ) -> None:
        super().__init__(state)
        self.heading, self.lines, self.options = title, lines, options
        self._page = Page()

    def compose_body(self) -> ComposeResult:
        with self._page:
            yield Static(paragraphs_of(self.state, self.lines))
        if self.options:
            entries = [*((str(digit), option.label) for digit, option in enumerate(self.options, 1)), ("0", "back")]
            yield Static(option_lines(self.state, "NEXT?", entries, self.app.size.width - 1), id="next")

    def caption(self) -> tuple[str, str]:
        return self.heading, ""

    def take_focus(self) -> None:
        self.set_focus(self._page)

    def action_choose(self, digit: int) -> None:
        if digit == 0:
            self.action_close()
        elif digit <= len(self.options):
            with self.state.messages.reporting():
                self.options[digit - 1].choose()

    def on_click(self, event: events.Click) -> None:
        if digit := event.style.meta.get("digit"):
            self.action_choose(int(digit))

    def action_close(self) -> None:
        self.app.pop_screen()
