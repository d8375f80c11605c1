"""The screen that does the main job: the ladder, the plots and the readout."""

import time
from collections.abc import Sequence
from pathlib import Path

from ..core.design.design import Design
from ..core.values.notation import counted, si, span
from .actions.table import BASIC, all_actions
from .desk import Desk, Docked, draw_title
from .modes.picker import scrolled
from .modes.screen import Action
from .panes.inspector import heading, inspector_lines
from .panes.ladder import draw_ladder, row_count
from .panes.layout import arrange
from .panes.readout import Readout
from .plots.canvas import Canvas, Ink
from .state.document import Document
from .workspace import Workspace

# Digits typed within this many seconds make one row number.
_DIGIT_GAP = 0.7


class MainScreen(Workspace):
    basic_actions = BASIC
    introduction = (
        "A design is a ladder of tiles from the source (row 0) down to the load. Node 0 is the input of row 1, and "
        "node k follows row k. Type a row's number to select it, tune it with + and -, and watch the plots. "
        "Everything is also in the option menus: press o, then digits."
    )

    def __init__(self, desk: Desk, document: Document[Design]) -> None:
        super().__init__(desk, document)
        self._digits, self._digit_time = "", 0.0
        self._top, self._list_size = 0, (0, 0)
        self._announced: set[str] = set()
        self._problems: list[str] = []

    @property
    def actions(self) -> Sequence[Action]:
        return all_actions()

    def key(self, key: str) -> None:
        digits, self._digits = self._digits, ""
        if key not in tuple("0123456789"):
            super().key(key)
            return
        now = time.monotonic()
        joins = now - self._digit_time < _DIGIT_GAP and int(digits + key) <= len(self.design.tiles)
        self._digits, self._digit_time = (digits + key if joins else key).lstrip("0"), now
        self.select(int(self._digits or 0))

    def click(self, x: int, y: int) -> None:
        if x < self._list_size[0] and 2 <= y <= self._list_size[1]:
            self.select(self._top + y - 2)

    def _draw_title(self, canvas: Canvas, warnings: int) -> None:
        design, f, path = self.design, self.solution().f, self.document.path
        name = design.title or (path.name if path else Path(self.document.suggested_name).stem)
        facts = [f"! {counted(warnings, 'warning')}"] * bool(warnings)
        facts += [span(f[0], f[-1]), counted(len(f), "pt"), si(design.reference, "Ω")]
        draw_title(canvas, "* " * self.document.unsaved + name, "  ".join(facts))

    def _draw_side(self, canvas: Canvas, readout: Readout | None, docked: Docked | None) -> None:
        lines = [] if docked else inspector_lines(self)
        wanted = 1 + (docked.wanted_height() if docked else max(len(lines), 4))
        list_height = min(
            row_count(self) + 1, max(canvas.height - wanted, min(5 if docked else 10, canvas.height // 2))
        )
        self._top = scrolled(self._top, self.row, row_count(self), list_height - 1)
        self._list_size = (canvas.width, list_height)
        draw_ladder(canvas.part(0, 0, None, list_height), self, self._top)
        below = canvas.part(0, list_height)
        below.rule(0, docked.title if docked else heading(self), Ink.ACCENT if docked else Ink.DIM)
        if docked:
            docked.draw_rows(below.part(0, 1))
            return
        for y, pieces in enumerate(lines, 1):
            below.write_pieces(1, y, pieces)
        if readout and below.height - wanted >= 3:
            readout.draw_details(below.part(0, wanted))
        if readout and below.height - wanted >= 11:
            readout.draw_nodes(below.part(0, wanted + 7))

    def draw(self, canvas: Canvas) -> None:
        scene = self.scene()
        readout = Readout(scene)
        docked = next((mode for mode in self.desk.modes if isinstance(mode, Docked) and mode.docked), None)
        # A form's help takes the readout's second line, and one more in a narrow terminal.
        bottom = canvas.height - (3 if docked and canvas.width < 120 else 2)
        layout = arrange(canvas.part(0, 1, None, bottom - 1), self.view.plot, self.one_plot)
        self._draw_side(layout.side, None if layout.details else readout, docked)
        if layout.details:
            readout.draw_details(layout.details)
            readout.draw_nodes(layout.details.part(0, 8))
        if layout.smith:
            scene.draw_smith(layout.smith)
        if layout.rect:
            scene.draw_rect(layout.rect)
        if layout.smith and layout.rect:
            # The zoom keys act on the marked plot.
            active = layout.smith if self.view.plot == "smith" else layout.rect
            active.write_right(active.width, 1 if active is layout.smith else 0, "◆", Ink.ACCENT)
        readout.draw_lines(canvas.part(0, bottom, None, 1 if docked else 2))
        for y, line in enumerate(docked.help_lines(canvas) if docked else (), bottom + 1):
            canvas.write(1, y, line, Ink.DIM)
        self._problems = scene.problems
        notices = self.notices()
        self._draw_title(canvas, len(notices))
        if self.desk.modes[-1] is self:
            self.desk.warn([notice for notice in notices if notice not in self._announced])
            self._announced = set(notices)

    def notices(self) -> list[str]:
        return [*super().notices(), *self._problems]
