"""The bench screen: its blocks, the results of one row, and their Smith plot."""

import cmath
from collections.abc import Sequence

import numpy as np

from ...core.bench.reduction import ReducedRow, reduce_row, result_columns
from ...core.errors import InputError
from ...core.values.notation import counted, hertz, plain, polar, rectangular, si
from ..actions import documents
from ..actions.exports import ask_to_write
from ..actions.table import FILE, GENERAL, THEME
from ..desk import draw_title
from ..modes.screen import Action, Screen
from ..plots.canvas import Canvas, Ink
from ..plots.smith import Curve, Frame, Mark, draw_smith
from . import editing
from .state import BLOCK_TITLES, BenchState

_SIDE = 40


def _select(state: BenchState, direction: int) -> None:
    blocks = list(BLOCK_TITLES)
    state.block = blocks[(blocks.index(state.block) + direction) % len(blocks)]


def _step_row(state: BenchState, direction: int) -> None:
    numbers = sorted({state.number, *(row.number for row in state.bench.rows)})
    state.number = numbers[(numbers.index(state.number) + direction) % len(numbers)]


def _cycle_output(state: BenchState) -> None:
    following = {(True, True): (True, False), (True, False): (False, True)}
    state.show_model, state.show_measured = following.get((state.show_model, state.show_measured), (True, True))


def _export(state: BenchState) -> None:
    ask_to_write(
        state, "Write CSV:", ".csv", result_columns([reduce_row(state.bench, row) for row in state.bench.rows]).csv()
    )


def _edit(key: str, block: str, label: str) -> Action:
    title = f"Edit the {BLOCK_TITLES[block].lower()}"
    return Action(f"bench_{block}", key, f"edit/{label}", title, lambda s: editing.editor(s, block).open())


# fmt: off
BENCH_ACTIONS = (
    *GENERAL,
    Action("up", "up k", "", "Select the block above", lambda s: _select(s, -1)),
    Action("down", "down j", "", "Select the block below", lambda s: _select(s, 1)),
    Action("edit", "enter", "", "Edit the selected block", lambda s: editing.editor(s, s.block).open(), (4, "edit")),
    Action("bench_previous", "left [", "", "The row before (or type a digit)", lambda s: _step_row(s, -1), (5, "row")),
    Action("bench_next", "right ]", "", "The next row", lambda s: _step_row(s, 1), (5, "row")),
    Action("bench_run", "r", "run", "Run the HP 9830A's dialogue", lambda s: editing.Dialogue(s).start(), (2, "run")),
    _edit("l", "lines", "lines"), _edit("m", "diode", "diode"), _edit("s", "standards", "loads"),
    _edit("f", "frequency", "freq"), _edit("c", "calibration", "cal"), _edit("p", "points", "points"),
    Action("delete", "d", "edit/clear", "Clear the selected block; on Frequency, the whole row", editing.remove_block),
    Action("bench_row", "g", "show/row", "Go to a row, or start one, by its number", editing.ask_row),
    Action("bench_output", "v", "show/points", "Plot both kinds of point, the model's, or the measured", _cycle_output),
    Action("bench_printout", "t", "show/printout", "Show the full printout", editing.printout, (6, "print")),
    Action("messages", "!", "show/messages", "Show warnings and errors", Screen.open_messages),
    Action("bench_fit", "F", "fit", "Fit diode and line parameters to all rows", editing.ask_fit, (7, "fit")),
    *FILE,
    Action("export_csv", "", "file/export/CSV", "Export every row's results as CSV", _export),
    THEME,
    Action("undo", "u", "undo", "Undo", documents.undo, (20, "undo")),
    Action("redo", "ctrl+r", "redo", "Redo", documents.redo),
)
# fmt: on


class BenchScreen(BenchState):
    basic_actions = BENCH_ACTIONS
    introduction = (
        "The bench reduces slotted-line readings to reflections at the diode (X), and compares them with the diode's "
        "model (O). A digit picks a row. The first three blocks are shared by all rows. Press r for the dialogue of "
        "the 1976 program, or edit any block directly."
    )

    def key(self, key: str) -> None:
        if key in tuple("123456789"):
            self.number = int(key)
        else:
            super().key(key)

    def _reduced(self) -> tuple[ReducedRow | None, Sequence[str]]:
        try:
            reduced = reduce_row(self.bench, self.row)
        except InputError as error:
            return None, [str(error)]
        return reduced, reduced.notices

    def notices(self) -> Sequence[str]:
        return self._reduced()[1]

    def _summaries(self) -> dict[str, str]:
        bench, row, count = self.bench, self.row, len(self.row.calibration)
        diode = (
            ""
            if bench.diode is None
            else " ".join(si(bench.diode[name], unit, 3) for name, unit in zip("rlc", "ΩHF", strict=True))
        )
        return {
            "lines": ", ".join(si(line["z0"], "Ω") for line in bench.lines),
            "diode": diode,
            "standards": ", ".join(rectangular(standard["gamma"], 3) for standard in bench.standards),
            "frequency": f"{hertz(row.frequency)}, λg {plain(row.guide_wavelength or np.nan, 5)}"
            if row.frequency
            else "",
            "calibration": "single load" if count == 1 else counted(count, "load") * bool(count),
            "points": counted(len(row.points), "point") * bool(row.points),
        }

    def _draw_side(self, canvas: Canvas, reduced: ReducedRow | None, notices: Sequence[str]) -> None:
        canvas.rule(0, "all rows")
        canvas.rule(4, f"row {self.number}")
        for index, (block, summary) in enumerate(self._summaries().items()):
            chosen = block == self.block
            line = canvas.part(0, index + 1 + (index > 2), None, 1).clear(Ink.SELECTED if chosen else Ink.TEXT)
            line.write(0, 0, f"{'▸' if chosen else ' '}{BLOCK_TITLES[block]}", Ink.SELECTED if chosen else Ink.DIM)
            line.write(19, 0, summary or "–", Ink.SELECTED if chosen else Ink.TEXT)
        canvas.rule(8, "reflection at the diode")
        y = 9
        for text in (line for notice in notices for line in canvas.wrap(notice, canvas.width - 2)):
            y += canvas.write(1, y, text, Ink.WARNING) > 0
        if reduced and self.row.points:
            canvas.write_pieces(0, y, [(f"{'O model':>20}", Ink.TRACE1), (f"{'X measured':>18}", Ink.TRACE2)])
            for point, pair in enumerate(zip(reduced.model[: canvas.height], reduced.measured, strict=False), 1):
                for end, text in zip((3, 20, 38), (str(point), *(polar(gamma, 4) for gamma in pair)), strict=True):
                    canvas.write_right(end, y + point, text)
            if y + len(self.row.points) >= canvas.height:
                canvas.part(0, canvas.height - 1).clear().write(1, 0, "↓ press t for all the points", Ink.ACCENT)

    def draw(self, canvas: Canvas) -> None:
        path, (reduced, notices) = self.document.path, self._reduced()
        name = self.bench.title or (path.name if path else "bench")
        numbers = ", ".join(str(row.number) for row in self.bench.rows)
        draw_title(canvas, "* " * self.document.unsaved + name, f"rows {numbers}" * (len(self.bench.rows) > 1))
        body = canvas.part(0, 1)
        self._draw_side(body.part(0, 0, _SIDE), reduced, notices)
        body.upright(_SIDE)
        curves, marks = [], []
        if reduced and self.show_model:
            curves = [Curve(reduced.model[~np.isnan(reduced.model)], Ink.TRACE1)]
            marks += [Mark(gamma, "O", Ink.TRACE1) for gamma in reduced.model]
        if reduced and self.show_measured:
            marks += [Mark(gamma, "X", Ink.TRACE2) for gamma in reduced.measured]
        # The chart shrinks to keep an active point in view.
        largest = max([1, *(abs(mark.gamma) for mark in marks if cmath.isfinite(mark.gamma))])
        draw_smith(body.part(_SIDE + 1, 0), Frame(max(1 / largest, 0.2)), curves, marks)
