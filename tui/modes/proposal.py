"""A tool's designs, previewed on the plots until one is applied."""

from collections.abc import Callable, Sequence

from ...core.design.design import Design
from ..desk import Docked, Hints
from ..plots.canvas import Canvas, Ink
from ..tools.tool import Candidate
from ..workspace import Workspace
from .picker import moved, scrolled


class Proposal(Docked):
    def __init__(
        self,
        space: Workspace,
        title: str,
        candidates: Sequence[Candidate],
        adjust: Callable[[], object] | None = None,
        note: str = "",
    ) -> None:
        super().__init__(space.desk)
        self.space, self.title, self.candidates, self.note = space, title, candidates, note
        self.index, self.top, self.adjust = 0, 0, adjust
        self._changes_design = any(candidate.design != space.design for candidate in candidates)
        space.preview = candidates[0].design

    def close(self) -> None:
        self.space.preview = None
        super().close()

    def _apply(self, design: Design) -> None:
        if design != self.space.design:
            self.space.change(design)
            self.desk.say("Applied. Press u to undo.")

    def key(self, key: str) -> None:
        index = moved(self.index, {"j": "down", "k": "up"}.get(key, key), len(self.candidates), 5)
        if key in tuple("123456789")[: len(self.candidates)]:
            index = int(key) - 1
        if index is not None and len(self.candidates) == 1:
            self.top = max(self.top + {"down": 1, "up": -1}.get(key, 0), 0)
        elif index is not None:
            self.index, self.space.preview = index, self.candidates[index].design
        elif key in ("enter", "escape", "ctrl+c", "q", "0"):
            self.close()
            if key == "enter":
                self._apply(self.candidates[self.index].design)
        elif key == "s" and self.adjust:
            self.close()
            self.adjust()
        elif (action := self.space.action_for(key)) and action.name in (
            "swap_plot",
            "path",
            "zoom_in",
            "zoom_out",
        ):
            self.space.key(key)

    def hints(self) -> Hints:
        return [
            ("↑↓", "choose" if len(self.candidates) > 1 else "scroll"),
            *[("Enter", "apply")] * self._changes_design,
            *[("s", "settings")] * bool(self.adjust),
            ("v", "plot"),
            ("Esc", "cancel" if self._changes_design else "close"),
        ]

    def help_lines(self, canvas: Canvas) -> list[str]:
        usual = "This is a preview; nothing changes until you press Enter." * self._changes_design
        return canvas.wrap(self.note or usual, canvas.width - 2)[:2]

    def wanted_height(self) -> int:
        return sum(len(candidate.lines) for candidate in self.candidates) + 4

    def draw_rows(self, canvas: Canvas) -> None:
        several = len(self.candidates) > 1
        x = 3 if several else 1
        rows = [
            (index, text)
            for index, candidate in enumerate(self.candidates)
            for line in candidate.lines
            for text in canvas.wrap(line, canvas.width - x)
        ]
        own = [place for place, (index, _) in enumerate(rows) if index == self.index] or [0]
        if several:
            self.top = min(scrolled(self.top, own[-1], len(rows), canvas.height), own[0])
        self.top = min(self.top, max(len(rows) - canvas.height, 0))
        for y, (index, text) in enumerate(rows[self.top : self.top + canvas.height]):
            first = self.top + y == 0 or rows[self.top + y - 1][0] != index
            ink = Ink.SELECTED if several and index == self.index else Ink.TEXT if first or not several else Ink.DIM
            line = canvas.part(0, y, None, 1).clear(ink)
            line.write(x, 0, text, ink)
            if several and first:
                line.write_right(2, 0, str(index + 1), ink if index == self.index else Ink.ACCENT)
        if self.top + canvas.height < len(rows):
            canvas.write(canvas.width - 1, canvas.height - 1, "↓", Ink.ACCENT)
