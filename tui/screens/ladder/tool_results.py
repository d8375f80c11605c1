"""Show what a tool found, and offer what to do with it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from ....core.design.design import Design
from ....core.formats.measured import Measured
from ....core.formats.touchstone.writer import write_network
from ....core.ladder.operands import Operand
from ....core.ladder.solver import solve
from ....core.network.network import Network
from ....core.tiles.tile import Tile
from ...state import opening, rows
from ...state.design_editor import Envelopes
from ...tools.summary import describe, network_facts, sample_table
from ...tools.tool import Candidate, Extra, Outcome, Tool
from ...widgets.prompts import Option, OptionPrompt
from ...widgets.proposal import Proposal
from ..documents import leaving
from ..questions import ask_to_write, ask_where
from ..report import ReportScreen, report_lines
from ..tdr import TdrScreen
from .forms import DesignScreen

_LADDER_NOTE = "The raw data is kept. Bypass an inverted fixture with b to see what it corrects."


def _ask_to_save(screen: DesignScreen, outcome: Outcome, network: Network) -> None:
    editor, messages = screen.editor, screen.state.messages

    def save(question: str, suggestion: Path, write: Callable[[Path], list[str]]) -> None:
        def write_and_say(path: Path) -> None:
            messages.warn(write(path))
            messages.say(f"Wrote {path}")

        ask_where(screen, question, suggestion, write_and_say)

    def extra_option(name: str, extra: Extra) -> Option:
        label = "γl" if name == "gamma" else f"{name} fixture"
        return Option(label, partial(save, "Write:", editor.output_path(extra.suffix, name), extra.write))

    write_device = partial(write_network, network, **outcome.writing)
    save_device = partial(save, "Write Touchstone:", editor.output_path(f".s{network.ports}p"), write_device)
    extras = [extra_option(name.removeprefix("save_"), extra) for name, extra in outcome.extras.items()]
    if extras:
        screen.open(OptionPrompt(screen.state, "SAVE?", [Option("device", save_device), *extras]))
    else:
        save_device()


def _network_options(screen: DesignScreen, outcome: Outcome, network: Network) -> list[Option]:
    editor = screen.editor

    def plot() -> None:
        leaving(screen, lambda: screen.show_editor(opening.from_result(screen.state, network)))

    def overlay() -> None:
        editor.other, editor.other_label = solve(Design.of_network(network)), network.name
        screen.app.pop_screen()

    def insert() -> None:
        rows.insert(editor, Tile.of("data", file=network, ports=(1, 2) if network.ports > 2 else None))
        screen.app.pop_screen()

    def propose(design: Design) -> None:
        screen.app.pop_screen()
        candidate = Candidate(design, [_LADDER_NOTE])
        screen.open(Proposal(screen.state, editor, "raw data and inverted fixtures", [candidate]))

    options = [
        Option("plot it", plot),
        Option("overlay", overlay),
        Option("save", partial(_ask_to_save, screen, outcome, network)),
        Option("add as tile", insert),
    ]
    if outcome.design:
        options.append(Option("fixtures as tiles", partial(propose, outcome.design)))
    return options


def _show_network(screen: DesignScreen, tool: Tool, outcome: Outcome, found: Network) -> None:
    name = f"{tool.command.split()[-1]} result"
    network = replace(found, name=name, notices=())
    screen.state.memory.last_result = Operand(name, Measured(network))
    lines = [*outcome.lines, *describe(network, network_facts(network)), "", *sample_table(network)]
    page = report_lines(lines, dict.fromkeys((*outcome.notices, *found.notices)))
    screen.app.push_screen(ReportScreen(screen.state, tool.title, page, _network_options(screen, outcome, network)))


def _propose(screen: DesignScreen, tool: Tool, outcome: Outcome, adjust: Callable[[], object]) -> None:
    editor = screen.editor
    candidates = outcome.candidates or [Candidate(outcome.design or editor.design, outcome.lines)]
    editor.messages.warn(outcome.notices)
    if outcome.envelopes:
        editor.envelopes = Envelopes(candidates[0].design, outcome.envelopes)
        editor.look(plot="rect")
        if not {quantity.text for quantity in editor.scene().rect_quantities()} >= outcome.envelopes.keys():
            editor.look(left=tuple(outcome.envelopes), node=0)
    explanation = outcome.lines[0] if outcome.candidates else ""
    screen.open(Proposal(screen.state, editor, tool.command, candidates, adjust, explanation))


def _show_text(screen: DesignScreen, tool: Tool, outcome: Outcome, adjust: Callable[[], object]) -> None:
    def settings() -> None:
        screen.app.pop_screen()
        adjust()

    text = "\n".join(outcome.lines) + "\n"
    options = [Option("save as text", partial(ask_to_write, screen, "Write text:", ".txt", text))]
    if columns := outcome.columns:
        options.append(Option("save as CSV", lambda: ask_to_write(screen, "Write CSV:", ".csv", columns.csv())))
    if tool.at_once:
        options.append(Option("settings", settings))
    page = report_lines(outcome.lines, dict.fromkeys(outcome.notices))
    screen.app.push_screen(ReportScreen(screen.state, tool.title, page, options))


def present(screen: DesignScreen, tool: Tool, outcome: Outcome, adjust: Callable[[], object]) -> None:
    """`adjust` opens the tool's form again."""
    if outcome.profile and outcome.columns:
        tdr = TdrScreen(screen.state, outcome.profile, outcome.columns, outcome.lines[0], outcome.notices)
        screen.app.push_screen(tdr)
    elif outcome.network:
        _show_network(screen, tool, outcome, outcome.network)
    elif outcome.design or outcome.candidates:
        _propose(screen, tool, outcome, adjust)
    else:
        _show_text(screen, tool, outcome, adjust)
