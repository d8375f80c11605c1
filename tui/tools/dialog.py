"""Make a tool's form, and show what it found."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...core.design.knobs import knobs_of_row
from ...core.documents.file_fields import FileField, OperandField, file_field
from ...core.errors import InputError
from ...core.formats.measured import Measured
from ...core.formats.saver_cal import SaverCal
from ...core.ladder.operands import Operand
from ...core.tiles.kinds.line_stub import CableField
from ...core.values.fields.field import Field
from ...core.values.fields.lists import ListOf
from ...core.values.fields.records import with_defaults
from ...core.values.fields.scope import Scope, Values
from ..actions.forms import chooser_for, data_folder
from ..desk import Mode
from ..modes.files import FilePicker
from ..modes.form import Chooser, Form, Subject
from ..modes.picker import Item
from ..modes.working import Working
from ..state.settings import UserPreferences
from ..workspace import Workspace
from .results import LAST_RESULT, present
from .tool import Job, Outcome, Param, Tool


def _at_hand(space: Workspace) -> list[Operand]:
    """Networks that need no file: the last result, the design's own data, and the design itself."""
    # An inverted tile is a fixture, and so an unlikely subject even when it is selected.
    tiles = sorted(space.design.tiles, key=lambda tile: (bool(tile.values.get("invert")), tile is not space.tile))
    found = [space.desk.memory.get(LAST_RESULT), *(Operand(t.measured.name, t.measured) for t in tiles if t.measured)]
    return [*dict.fromkeys(filter(None, found)), Operand("this design", space.design)]


def operand_chooser(space: Workspace, field: Field, reader: FileField, present: Callable[[], Any]) -> Chooser:
    def chooser(picked: Callable[[Any], None]) -> Mode:
        def take(value: Any) -> None:
            picked((*(present() or ()), value) if isinstance(field, ListOf) else value)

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
                (item for item in _at_hand(space) if item.data and item is not space.desk.memory.get(LAST_RESULT)),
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
        case "traces":
            return tuple(quantity.text for quantity in space.scene().rect_quantities())
        case "goals":
            return space.design.goals or space.desk.memory.get("goals")
        case "parts":
            rows = [
                row
                for row, tile in enumerate(space.design.tiles, 1)
                if tile.kind in ("series", "shunt", "stub", "coil")
            ]
            knobs = dict.fromkeys(knob for row in rows for knob in knobs_of_row(space.design, row)[:1])
            return tuple(knob.label(space.design) for knob in knobs)
    return None


def _starting_values(space: Workspace, tool: Tool) -> Values:
    """As the form was left, but for what follows the marker, the selection or the design."""
    memory, remembered = space.desk.memory, {}
    with space.desk.reporting():
        remembered = {name: _refreshed(space, value) for name, value in memory.get(tool.command, {}).items()}
    for param in (param for param in tool.params if param.start):
        if param.start not in ("data", "design", "parts") or tool.command not in memory:
            remembered[param.field.name] = _starting_value(space, param)
    return with_defaults(tool.fields, remembered)


def _run(space: Workspace, tool: Tool, values: Values, afterwards: Callable[[], object] = lambda: None) -> None:
    space.desk.memory[tool.command] = values
    space.desk.memory["goals"] = values.get("goal") or space.desk.memory.get("goals")
    design = space.design

    def show(outcome: Outcome) -> None:
        afterwards()
        if tool.at_once and space.solution().f[0] <= values["at"] <= space.solution().f[-1]:
            space.look(marker=values["at"], node=values.get("node", space.view.node))
        present(space, tool, outcome, lambda: open_form(space, tool))

    if tool.slow:
        Working(space.desk, tool.command, lambda progress: tool.run(Job(values, design, progress)), show).open()
    else:
        show(tool.run(Job(values, design)))


def open_form(space: Workspace, tool: Tool) -> None:
    """The form stays open until the tool has succeeded, so that a refusal loses nothing."""
    fields = [field for param in tool.params if param.in_app for field in param.fields]
    start = _starting_values(space, tool)

    def apply(changes: dict[str, Any]) -> Values:
        cleared = {name: None for field in fields if changes.get(field.name) for name in field.replaces}
        return with_defaults(tool.fields, {**start, **cleared, **changes})

    choosers = {field.name: chooser_for(space, "cable") for field in fields if isinstance(field, CableField)}
    choosers |= {
        field.name: operand_chooser(space, field, reader, lambda name=field.name: form.values[name])
        for field in fields
        if (reader := file_field(field))
    }
    scope = Scope(space.folder(), user=UserPreferences())
    subject = Subject(
        tool.title,
        fields,
        start,
        apply,
        scope,
        choosers,
        verb="Run",
        finish=lambda values: _run(space, tool, values, form.close),
    )
    form = Form(space.desk, subject)
    form.open()


def open_tool(space: Workspace, tool: Tool) -> None:
    if not tool.at_once:
        open_form(space, tool)
        return
    try:
        _run(space, tool, _starting_values(space, tool))
    except InputError:
        open_form(space, tool)
        raise
