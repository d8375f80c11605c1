"""The reflectometer's screen."""

from collections.abc import Callable, Sequence

import numpy as np

from ...core.aids.tdr import TdrProfile
from ..desk import Desk, Hints, Mode, draw_title
from ..plots.canvas import Canvas, Ink
from ..plots.rect import draw_rect
from ..plots.tdr import describe_point, profile_plot, useful_range


class TdrScreen(Mode):
    opaque = True

    def __init__(self, desk: Desk, profile: TdrProfile, lines: Sequence[str], export: Callable[[], object]) -> None:
        super().__init__(desk)
        self.profile, self.lines, self.export = profile, lines, export
        self.index, self.shown = int(np.argmax(abs(profile.reflection))), useful_range(profile)

    def _frame(self, factor: float) -> None:
        """Scale the view, keeping the marker in it."""
        end, at = float(self.profile.metres[-1]), float(self.profile.metres[self.index])
        width = min(max((self.shown[1] - self.shown[0]) * factor, 4 * self.profile.resolution), end)
        if factor != 1 or not self.shown[0] <= at <= self.shown[1]:
            low = min(max(at - width / 2, 0), end - width)
            self.shown = (low, low + width)

    def key(self, key: str) -> None:
        faults, points = self.profile.faults, (self.shown[1] - self.shown[0]) / self.profile.metres[1]
        steps = {"[": -1 / 400, "]": 1 / 400, "left": -1 / 400, "right": 1 / 400, "{": -1 / 20, "}": 1 / 20}
        if key in steps:
            step = int(np.copysign(max(abs(steps[key]) * points, 1), steps[key]))
            self.index = min(max(self.index + step, 0), len(self.profile.metres) - 1)
        elif key == ">" and faults:
            self.index = next((fault for fault in faults if fault > self.index), faults[0])
        elif key == "<" and faults:
            self.index = next((fault for fault in reversed(faults) if fault < self.index), faults[-1])
        elif key == "w":
            self.export()
        elif key in ("escape", "q", "0", "ctrl+c"):
            self.close()
        self._frame({"z": 0.5, "Z": 2}.get(key, 1))

    def hints(self) -> Hints:
        return [("[]{}", "marker"), ("<>", "reflections"), ("zZ", "zoom"), ("w", "write CSV"), ("Esc", "back")]

    def draw(self, canvas: Canvas) -> None:
        draw_title(canvas, "TDR")
        notes = [line for text in self.lines for line in canvas.wrap(text, canvas.width - 2)][: canvas.height // 4]
        bottom = canvas.height - 1 - len(notes)
        draw_rect(canvas.part(0, 1, None, bottom - 1), profile_plot(self.profile, self.index, self.shown))
        canvas.write(1, bottom, describe_point(self.profile, self.index), Ink.MARKER)
        for y, line in enumerate(notes, bottom + 1):
            canvas.write(1, y, line, Ink.DIM if y == bottom + 1 else Ink.WARNING)
