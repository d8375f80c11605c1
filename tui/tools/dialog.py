"""Make a tool's form, and show what it found."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from ...core.design import Design
from ...core.fields import Field, Scope, Values, with_defaults
from ...core.formats.saver_cal import SaverCal
from ...core.formats.touchstone_writer import write_network
from ...core.ladder import solve
from ...core.measured import Measured
from ...core.network import Network
from ...core.operands import FileField, Many, Operand, OperandField, file_field
from ...core.tile import Tile
from ..actions import documents, rows
from ..actions.exports import ask_to_write, suggested
from ..actions.forms import data_folder
from ..desk import Mode
from ..document import Document
from ..modes.files import FilePicker, ask_where
from ..modes.form import Chooser, Form, Subject
from ..modes.pager import Pager, page_of
from ..modes.picker import Item
from ..modes.prompts import Option, Options
from ..modes.proposal import Candidate, Proposal
from ..workspace import Workspace
from .summary import describe, network_facts
from .tool import Extra, Job, Outcome, Param, Tool

_LAST_RESULT = "last result"
_LADDER_NOTE = "The raw data is kept. Bypass an inverted fixture with b to see what it corrects."


def _at_hand(space: Workspace) -> list[Operand]:
    """Networks that need no file: the last result, the design's own data, and the design itself."""
    tiles = sorted(space.design.tiles, key=lambda tile: tile is not space.tile)
    found = [space.desk.memory.get(_LAST_RESULT), *(Operand(t.measured.name, t.measured) for t in tiles if t.measured)]
    return [*dict.fromkeys(filter(None, found)), Operand("this design", space.design)]


def operand_chooser(space: Workspace, field: Field, reader: FileField, present: Callable[[], Any]) -> Chooser:
    def chooser(picked: Callable[[Any], None]) -> Mode:
        def take(value: Any) -> None:
            picked((*(present() or ()), value) if isinstance(field, Many) else value)

        def read(path: Path, answers: dict[str, str]) -> None:
            space.desk.memory["folder"] = path.parent
            take(reader.load(path, answers))

        extras = [Item(f"[{item.name}]", lambda item=item: take(item), "already open") for item in _at_hand(space)]
        extras = extras if isinstance(reader, OperandField) else []
        return FilePicker(space.desk, field.label, space.desk.memory.get("folder") or data_folder(space), read, extras)

    return chooser


def _refreshed(space: Workspace, value: Any) -> Any:
    """A remembered input as it is now, so that a new measurement under the old name is never missed."""
    if isinstance(value, SaverCal):
        return SaverCal.read(value.path)
    if isinstance(value, tuple):
        return tuple(_refreshed(space, item) for item in value)
    if isinstance(value, Operand) and isinstance(value.content, Measured):
        return replace(value, content=value.content.newer() or value.content)
    if isinstance(value, Operand):
        return replace(value, content=space.design) if value.name == "this design" else None
    return value


def _starting_value(space: Workspace, param: Param) -> Any:
    match param.start:
        case "data":
            return next(
                (item for item in _at_hand(space) if item.data and item is not space.desk.memory.get(_LAST_RESULT)),
                None,
            )
        case "design":
            return Operand("this design", space.design)
        case "marker":
            return space.marker()
        case "node":
            return space.scene().node
        case "row":
            return str(max(space.row, 1))
    return None


def open_tool(space: Workspace, tool: Tool) -> None:
    """The form comes back as it was left."""
    fields = [field for param in tool.params if param.in_app for field in param.fields]
    remembered: dict[str, Any] = {}
    with space.desk.reporting():
        remembered = {name: _refreshed(space, value) for name, value in space.desk.memory.get(tool.command, {}).items()}
    for param in tool.params:
        if param.start in ("marker", "node", "row") or (param.start and tool.command not in space.desk.memory):
            remembered[param.field.name] = _starting_value(space, param)
    start = with_defaults(tool.fields, remembered)

    def apply(changes: dict[str, Any]) -> Values:
        cleared = {name: None for field in fields if changes.get(field.name) for name in field.replaces}
        return with_defaults(tool.fields, {**start, **cleared, **changes})

    def finish(values: Values) -> None:
        space.desk.memory[tool.command] = values
        present(space, tool, tool.run(Job(values, space.design)))

    choosers = {
        field.name: operand_chooser(space, field, reader, lambda name=field.name: form.values[name])
        for field in fields
        if (reader := file_field(field))
    }
    subject = Subject(tool.title, fields, start, apply, Scope(space.folder()), choosers, verb="Run", finish=finish)
    form = Form(space.desk, subject)
    form.open()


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


def present(space: Workspace, tool: Tool, outcome: Outcome) -> None:
    lines, notices, options = [*outcome.lines], [*outcome.notices], []
    if outcome.design and not outcome.network:
        space.desk.warn(notices)
        Proposal(space, tool.command, [Candidate(outcome.design, lines)]).open()
        return
    if outcome.network:
        name = f"{tool.command.split()[-1]} result"
        network = replace(outcome.network, name=name, notices=())
        space.desk.memory[_LAST_RESULT] = Operand(name, Measured(network))
        lines += describe(network, network_facts(network))
        notices += outcome.network.notices
        options = _network_options(space, outcome, network, lambda: pager.close())
    else:
        text = "\n".join(lines) + "\n"
        options = [("save as text", lambda: ask_to_write(space, "Write text:", ".txt", text))]
        if columns := outcome.columns:
            options.append(("save as CSV", lambda: ask_to_write(space, "Write CSV:", ".csv", columns.csv())))
    pager = Pager(space.desk, tool.title, page_of(lines, list(dict.fromkeys(notices))), options)
    pager.open()
