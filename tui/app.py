"""Connect the desk to a terminal, through Textual."""

import asyncio
import gc
import os
import signal
import sys
import time

from textual import events
from textual.app import App
from textual.driver import Driver
from textual.message import Message

from .actions.drafts import draft_is_behind, keep_draft
from .display import ALTERNATE_SCREEN, Display

_DRAFT_SECONDS = 0.25
# A little under 115,200 baud.
_SLOW_BYTES_A_SECOND = 10_500


class Paint(Message):
    """Queued behind any keys that are waiting, so that only the newest state is drawn."""


class TilesApp(App[None], inherit_bindings=False):
    ENABLE_COMMAND_PALETTE = False
    terminal: Driver | None = None

    def __init__(self, output: Display) -> None:
        super().__init__(ansi_color=True)
        self.output, self.desk = output, output.desk
        self._paint_pending, self._next_paint = False, 0.0
        self._draft_pending = False
        self.desk.wake = lambda: self.post_message(Paint())

    def on_mount(self) -> None:
        if sys.platform != "win32":
            for number in (signal.SIGHUP, signal.SIGTERM, signal.SIGINT):
                asyncio.get_running_loop().add_signal_handler(number, self._leave, number)
        self.output.release_signals()

    def _leave(self, number: int) -> None:
        keep_draft(self.desk, wait=True)
        if number == signal.SIGHUP:
            os._exit(128 + number)  # the terminal has gone, so there is nothing to put back, and trying could hang
        self.exit(return_code=128 + number)

    def _request_paint(self) -> None:
        if self.desk.finished:
            self.exit()
        elif not self._paint_pending:
            self._paint_pending = True
            asyncio.get_running_loop().call_later(self._next_paint - time.monotonic(), self.desk.wake)

    def get_driver_class(self) -> type[Driver]:
        """The usual driver, made to say when it has taken the terminal: at the start, and after a suspension."""
        app = self

        class Known(super().get_driver_class()):
            @property
            def is_headless(self) -> bool:
                """Textual then sends no frames of its own: see `repaint.py`."""
                return True

            def write(self, data: str) -> None:
                # Switching to it a second time would wipe the first frame, and lose the shell's cursor.
                if not (app.output.early and data == ALTERNATE_SCREEN):
                    super().write(data)

            def start_application_mode(self) -> None:
                app.output.release_input()
                super().start_application_mode()
                # Some terminals print part of Textual's queries, so what is shown is no longer known.
                app.terminal, app.output.early, app.output.shown = self, False, None
                app._show()

        return Known

    def _show(self) -> int:
        """Return the bytes sent."""
        codes = self.output.codes(self.desk.render())
        if codes and self.terminal:
            self.terminal.write(codes)
            self.terminal.flush()
        return len(codes.encode())

    def _keep_draft(self) -> None:
        said = len(self.desk.message)
        keep_draft(self.desk)
        self._draft_pending = self.desk.keeper.unchecked or draft_is_behind(self.desk)
        if self._draft_pending:
            self.set_timer(_DRAFT_SECONDS, self._keep_draft)
        if len(self.desk.message) > said:
            self._request_paint()

    def on_paint(self) -> None:
        self._paint_pending, start = False, time.monotonic()
        self.desk.poll()
        size = self._show()
        # After a slow frame, leave time to take in the keys that piled up during it.
        pause = min((time.monotonic() - start) / 4, 0.05)
        if self.desk.settings.low_bandwidth:
            # Frames sent faster than the link takes them would queue, and the screen would lag behind the keys.
            pause = max(pause, size / _SLOW_BYTES_A_SECOND)
        self._next_paint = time.monotonic() + pause
        if not self._draft_pending and draft_is_behind(self.desk):
            self._draft_pending = True
            self.set_timer(_DRAFT_SECONDS, self._keep_draft)
        if not gc.isenabled():
            gc.freeze()
            gc.enable()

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
            if self.desk.size != (size := (event.size.width, event.size.height)):
                self.desk.size, self.output.shown = size, None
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
