"""Edit the bench's blocks, directly or through the 1976 program's dialogue."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import cycle
from typing import Any

from ...core.bench.fit import fit_bench, parameters_of
from ...core.bench.model import LISTS, Row, check_record
from ...core.bench.printout import BLOCKS, fit_lines, input_lines, output_lines
from ...core.bench.reduction import reduce_row
from ...core.design.setting import with_values
from ...core.tiles.kinds.diode import MODEL_FIELDS
from ...core.values.fields.records import with_defaults
from ...core.values.fields.scope import Scope, Values
from ..actions.exports import ask_to_write
from ..desk import Mode
from ..modes.form import Form, Subject
from ..modes.pager import Pager, page_of
from ..modes.prompts import Options, Prompt
from ..modes.table_form import TableForm
from ..plots.canvas import Canvas, Ink
from .state import BLOCK_TITLES, BenchState


def editor(state: BenchState, block: str, only: Sequence[str] = ()) -> Mode:
    bench, row, run = state.bench, state.row, object()
    title = f"{BLOCK_TITLES[block]}, {'all rows' if block in ('lines', 'diode', 'standards') else f'row {row.number}'}"
    state.block = block

    def apply_diode(changes: dict[str, Any]) -> Values:
        diode = with_defaults(MODEL_FIELDS, {**(bench.diode or {}), **changes})
        state.document.change(replace(bench, diode=diode) if changes else bench, run)
        return diode

    def apply_frequency(changes: dict[str, Any]) -> Values:
        state.document.change(bench.with_row(with_values(row, changes)) if changes else bench, run)
        return vars(state.row)

    if block == "diode":
        return Form(
            state.desk, Subject(title, MODEL_FIELDS, with_defaults(MODEL_FIELDS, bench.diode or {}), apply_diode)
        )
    if block == "frequency":
        return Form(state.desk, Subject(title, Row.FIELDS[1:], vars(row), apply_frequency))

    def apply(records: tuple[Values, ...]) -> None:
        state.document.change(
            bench if records == bench.block(block, row) else bench.with_block(block, row, records), run
        )

    return TableForm(
        state.desk, title, LISTS[block], bench.block(block, row), lambda r: check_record(block, r), apply, only
    )


def remove_block(state: BenchState) -> None:
    bench, row = state.bench, state.row
    if state.block == "frequency":
        state.document.change(replace(bench, rows=tuple(other for other in bench.rows if other.number != row.number)))
    else:
        state.document.change(
            replace(bench, diode=None) if state.block == "diode" else bench.with_block(state.block, row, ())
        )
    what = f"row {row.number}" if state.block == "frequency" else BLOCK_TITLES[state.block].lower()
    state.desk.say(f"Removed {what}. Press u to undo.")


def show_text(state: BenchState, title: str, lines: Sequence[str]) -> None:
    save = ("save as text", lambda: ask_to_write(state, "Write text:", ".txt", "\n".join(lines) + "\n"))
    Pager(state.desk, title, page_of(lines, ()), [save]).open()


def printout(state: BenchState) -> None:
    lines = input_lines(state.bench, state.row)
    with state.desk.reporting():
        lines += output_lines(reduce_row(state.bench, state.row))
    show_text(state, "Printout", lines)


def ask_row(state: BenchState, then: Callable[[], object] = lambda: None) -> None:
    def accept(text: str) -> None:
        state.number = Row.FIELDS[0].parse(text, Scope())
        then()

    Prompt(state.desk, "Row number:", accept).open()


def ask_fit(state: BenchState) -> None:
    def accept(text: str) -> None:
        original, fit = state.bench, fit_bench(state.bench, text.replace(",", " ").split())
        state.desk.memory["fit"] = text
        state.document.change(fit.bench)
        show_text(state, "Fit", [*fit_lines(fit, original), "", "The bench now has these values; u undoes the fit."])

    state.desk.say(f"Choose from {', '.join(parameters_of(state.bench))}.")
    Prompt(state.desk, "Fit:", accept, state.desk.memory.get("fit", "r, l, c")).open()


class _RowQuestion(Options):
    def draw_footer(self, line: Canvas) -> None:
        texts = ("DATA ROW NO.? ", "1-9", " that row  ", "0", " a higher one")
        line.write_pieces(1, 0, zip(texts, cycle((Ink.TEXT, Ink.ACCENT)), strict=False))


class Dialogue:
    """The eight options of the report's section 1.2, each a single digit."""

    def __init__(self, state: BenchState) -> None:
        self.state, self.level, self.edited = state, 0, set()

    def start(self) -> None:
        def pick(number: int) -> None:
            self.state.number = number
            self._ask_level()

        options = [("", lambda number=number: pick(number)) for number in range(1, 10)]
        _RowQuestion(self.state.desk, "", options, ("", lambda: ask_row(self.state, self._ask_level))).open()

    def _ask(self, question: str, *options: tuple[str, Callable[[], object]]) -> None:
        Options(self.state.desk, question, options[1:], options[0], zero_first=True).open()

    def _ask_level(self) -> None:
        def level(value: int) -> None:
            self.level = value
            self._ask_block(0)

        self._ask(
            "PRINTOUT?",
            *((label, lambda n=n: level(n)) for n, label in enumerate(("none", "changes only", "print all"))),
        )

    def _edit(self, then: Callable[[], object], block: str, only: Sequence[str] = ()) -> Callable[[], None]:
        def edit() -> None:
            self.edited.add("calibration" if block == "standards" else block)
            mode = editor(self.state, block, only)
            mode.afterwards = then
            mode.open()

        return edit

    def _ask_block(self, step: int) -> None:
        def onwards() -> None:
            self._ask_block(step + 1)

        leave, skip = ("exit changes", self._ask_output), ("change elsewhere", onwards)
        if step < 3:
            question, block = (("CONNECTING LINE", "lines"), ("DIODE MODEL", "diode"), ("FREQUENCY", "frequency"))[step]
            self._ask(f"{question} CHANGE?", leave, skip, ("change here", self._edit(onwards, block)))
        elif step == 3:
            readings = self._edit(onwards, "calibration")
            everything = self._edit(readings, "standards")
            self._ask(
                "CALIBRATION CHANGE?", leave, ("elsewhere", onwards), ("readings", readings), ("loads too", everything)
            )
        else:
            halves = (("D-C", ("i", "v")), ("RF", ("vswr", "x")), ("both", ()))
            self._ask(
                "MEASUREMENT CHANGE?",
                leave,
                *((label, self._edit(self._ask_output, "points", only)) for label, only in halves),
            )

    def _ask_output(self) -> None:
        labels = ("none", "diode model", "measurements", "both")
        self._ask("OUTPUT?", *((label, lambda n=n: self._output(n)) for n, label in enumerate(labels)))

    def _output(self, choice: int) -> None:
        state = self.state
        state.show_model, state.show_measured = bool(choice & 1), bool(choice & 2)
        lines = input_lines(state.bench, state.row, ((), self.edited, BLOCKS)[self.level])
        if self.level == 2 and choice:
            with state.desk.reporting():
                lines += output_lines(reduce_row(state.bench, state.row), state.show_model, state.show_measured)
        if lines:
            show_text(state, "Printout", lines)
