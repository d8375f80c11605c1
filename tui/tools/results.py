"""Show in the app what a tool found, and offer what to do with it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from ...core.design.design import Design
from ...core.formats.measured import Measured
from ...core.formats.touchstone.writer import write_network
from ...core.ladder.operands import Operand
from ...core.ladder.solver import solve
from ...core.network.network import Network
from ...core.tiles.tile import Tile
from ..actions import documents, rows
from ..actions.exports import ask_to_write, suggested
from ..modes.files import ask_where
from ..modes.pager import Pager, page_of
from ..modes.prompts import Option, Options
from ..modes.proposal import Proposal
from ..modes.tdr import TdrScreen
from ..state.document import Document
from ..workspace import Workspace
from .summary import describe, network_facts, sample_table
from .tool import Candidate, Extra, Outcome, Tool

LAST_RESULT = "last result"
_LADDER_NOTE = "The raw data is kept. Bypass an inverted fixture with b to see what it corrects."


def _network_options(space: Workspace, outcome: Outcome, network: Network, done: Callable[[], None]) -> list[Option]:
    desk = space.desk

    def plot() -> None:
        document = Document(Design.of_network(network), suggested_name=f"{network.name.partition('.')[0]}.toml")
        document.mark_unsaved()
        documents.leaving(space, lambda: documents.show(desk, document))

    def overlay() -> None:
        space.other, space.other_label = solve(Design.of_network(network)), network.name
        done()

    def write(path: Path) -> None:
        desk.warn(write_network(network, path, **outcome.writing))
        desk.say(f"Wrote {path}")

    def insert() -> None:
        rows.insert(space, Tile.of("data", file=network, ports=(1, 2) if network.ports > 2 else None))
        done()

    def save(extra: Extra, name: str) -> None:
        def write_extra(path: Path) -> None:
            desk.warn(extra.write(path))
            desk.say(f"Wrote {path}")

        ask_where(desk, "Write:", suggested(space, extra.suffix, name), write_extra)

    def choose_save() -> None:
        def device() -> None:
            ask_where(desk, "Write Touchstone:", suggested(space, f".s{network.ports}p"), write)

        extras = [(name.removeprefix("save_"), extra) for name, extra in outcome.extras.items()]
        choices = [
            ("device", device),
            *((f"{n} fixture" if n != "gamma" else "γl", partial(save, e, n)) for n, e in extras),
        ]
        if extras:
            Options(desk, "SAVE?", choices).open()
        else:
            device()

    def propose(design: Design) -> None:
        done()
        Proposal(space, "raw data and inverted fixtures", [Candidate(design, [_LADDER_NOTE])]).open()

    ladder = [("fixtures as tiles", partial(propose, outcome.design))] if outcome.design else []
    return [("plot it", plot), ("overlay", overlay), ("save", choose_save), ("add as tile", insert), *ladder]


def _propose(space: Workspace, tool: Tool, outcome: Outcome, adjust: Callable[[], object]) -> None:
    candidates = outcome.candidates or [Candidate(outcome.design or space.design, outcome.lines)]
    space.desk.warn(outcome.notices)
    if outcome.envelopes:
        space.spread = (candidates[0].design, outcome.envelopes)
        shown = {quantity.text for quantity in space.scene().rect_quantities()}
        space.look(
            plot="rect", **({} if shown >= outcome.envelopes.keys() else {"left": tuple(outcome.envelopes), "node": 0})
        )
    Proposal(space, tool.command, candidates, adjust, outcome.lines[0] if outcome.candidates else "").open()


def present(space: Workspace, tool: Tool, outcome: Outcome, adjust: Callable[[], object]) -> None:
    """`adjust` opens the tool's form again."""
    lines, notices = [*outcome.lines], [*outcome.notices]
    options: list[Option]
    if outcome.profile and (table := outcome.columns):
        TdrScreen(
            space.desk,
            outcome.profile,
            [lines[0], *notices],
            lambda: ask_to_write(space, "Write CSV:", ".csv", table.csv()),
        ).open()
        return
    if (outcome.design or outcome.candidates) and not outcome.network:
        _propose(space, tool, outcome, adjust)
        return
    if outcome.network:
        name = f"{tool.command.split()[-1]} result"
        network = replace(outcome.network, name=name, notices=())
        space.desk.memory[LAST_RESULT] = Operand(name, Measured(network))
        lines += [*describe(network, network_facts(network)), "", *sample_table(network)]
        notices += outcome.network.notices
        options = _network_options(space, outcome, network, lambda: pager.close())
    else:
        text = "\n".join(lines) + "\n"
        options = [("save as text", lambda: ask_to_write(space, "Write text:", ".txt", text))]
        if columns := outcome.columns:
            options.append(("save as CSV", lambda: ask_to_write(space, "Write CSV:", ".csv", columns.csv())))

    def settings() -> None:
        pager.close()
        adjust()

    options += [("settings", settings)] * tool.at_once
    pager = Pager(space.desk, tool.title, page_of(lines, list(dict.fromkeys(notices))), options)
    pager.open()
