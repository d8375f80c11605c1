"""What a newcomer sees first."""

from pathlib import Path

from ..core import __version__
from .actions import documents
from .desk import Desk, Hints, draw_title
from .modes.picker import Item, Picker
from .plots.canvas import Canvas, Ink

_WELCOME = (
    "Build a ladder of parts, cables and measurements. See the impedance, SWR and power at every node, and tune a "
    "part while the plots follow. New here? Press 3 for a worked example, then + and - to tune it, and ? for help."
)


class StartScreen(Picker):
    opaque = True

    def __init__(self, desk: Desk) -> None:
        examples = documents.example_items(desk)
        items = [
            Item("new design", lambda: documents.new_design(desk), "Start from a source and a load"),
            Item("open a file", lambda: documents.ask_file(desk, Path()), "A design, a Touchstone file or a CSV table"),
            examples[0],
            *documents.recent_items(desk)[:5],
            *examples[1:],
        ]
        super().__init__(desk, "Start", items, numbered=True)

    def close(self) -> None:
        """It stays under a file picker, and goes when a screen replaces it."""

    def key(self, key: str) -> None:
        if key in ("ctrl+c", "ctrl+q") or (key == "q" and not self.entry.text):
            self.desk.finished = True
        elif key in ("?", "f1"):
            documents.new_design(self.desk)
            self.desk.key("f1")
        else:
            super().key("ctrl+u" if key == "escape" else key)

    def hints(self) -> Hints:
        return [*super().hints()[:-1], ("?", "help"), ("q", "quit")]

    def draw(self, canvas: Canvas) -> None:
        draw_title(canvas, "an RF two-port calculator", __version__)
        width = min(canvas.width - 2, 110)
        body = canvas.part((canvas.width - width) // 2, 2, width)
        lines = canvas.wrap(_WELCOME, width - 2) if canvas.height > 14 else []
        for y, line in enumerate(lines):
            body.write(1, y, line, Ink.TEXT)
        top = len(lines) + bool(lines)
        self.draw_list(body.part(0, top, None, min(len(self.items) + 3, body.height - top - 1)).box(self.title))
