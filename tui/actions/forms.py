"""The forms of the main screen: a tile, the source, the sweep and the view."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...core.design.design import Design
from ...core.design.setting import with_values
from ...core.design.view import View
from ...core.errors import InputError
from ...core.formats.measured import Measured
from ...core.physics.cables import presets
from ...core.tiles.tile import NAME, TOLERANCE
from ...core.values.fields.field import Field
from ...core.values.fields.records import as_typed
from ...core.values.fields.scope import Scope, Values
from ...core.values.notation import plain
from ...core.values.variables import Variable
from ..desk import Mode
from ..modes.files import FilePicker
from ..modes.form import Chooser, Form, Subject
from ..modes.picker import Item, Picker
from ..modes.table_form import TableForm
from ..panes.inspector import heading, tile_facts
from ..state.settings import UserPreferences
from ..workspace import Workspace


def data_folder(space: Workspace) -> Path:
    """Where the user's measurements are likely to be."""
    paths = (tile.measured.path for tile in space.design.tiles if tile.measured and tile.measured.path)
    return next((path.parent for path in paths if path.parent.is_dir()), space.folder())


def chooser_for(space: Workspace, name: str) -> Chooser:
    def cable(picked: Callable[[Any], None]) -> Mode:
        own = dict.fromkeys(space.design.cables)
        with space.desk.reporting():
            own |= dict.fromkeys(UserPreferences().cables())
        items = [Item("no preset", lambda: picked(None), "a lossless line, or one with your own figures")]
        items += [
            Item(c.name, lambda c=c: picked(c), f"{plain(c.z0):>3} Ω  vf {c.vf:<5}  {c.part}")
            for c in (*own, *presets())
        ]
        current = space.tile and space.tile.values.get("cable")
        index = next((i for i, item in enumerate(items) if current and item.label == current.name), 0)
        return Picker(space.desk, "Cable", items, index=index)

    def file(picked: Callable[[Any], None]) -> Mode:
        def read(path: Path, answers: dict[str, str]) -> None:
            measured = Measured.read(path, **answers)
            space.desk.warn(measured.network.notices)
            picked(measured)

        return FilePicker(space.desk, "Measurement", data_folder(space), read)

    return {"cable": cable, "file": file}[name]


def edit_row(space: Workspace) -> None:
    design, row, tile, run = space.design, space.row, space.tile, object()
    if tile is None:
        edit_source(space)
        return

    def apply(changes: dict[str, Any]) -> Values:
        edited = tile.named(changes.pop("name", tile.name) or "").set(Scope(variables=design.numbers), **changes)
        space.change(design.spliced(row, 1, [edited]), run)
        return {
            **as_typed(edited.values, edited.expressions),
            "name": edited.name,
            "tolerance": edited.tolerance or None,
        }

    # The answers for an unlabelled table are asked for when it is picked.
    fields = [field for field in tile.declaration.fields if field.name not in ("freq_unit", "x_sign")]
    subject = Subject(
        heading(space),
        [*fields, *[TOLERANCE] * any(field.tunable for field in fields), NAME],
        {**as_typed(tile.values, tile.expressions), "name": tile.name, "tolerance": tile.tolerance or None},
        apply,
        Scope(space.folder(), variables=design.numbers),
        {name: chooser_for(space, name) for name in ("cable", "file") if name in tile.values},
        implied=lambda: space.design.tiles[row - 1].declaration.implied(space.design.tiles[row - 1].values),
        facts=lambda: tile_facts(space),
    )
    current = space.current_knob()
    Form(space.desk, subject, current.name if current and current.field else "", docked=True).open()


def _edit_design(space: Workspace, title: str, section: str, own: Sequence[Field], implied: Values) -> None:
    """A form for one section of the design, and some of the design's own fields."""
    design, run = space.design, object()
    record = getattr(design, section) if section else None

    def values(of: Design) -> Values:
        parts = (of, getattr(of, section)) if section else (of,)
        return {name: value for part in parts for name, value in as_typed(vars(part), part.expressions).items()}

    def apply(changes: dict[str, Any]) -> Values:
        edited = with_values(design, {field.name: changes.pop(field.name) for field in own if field.name in changes})
        space.change(replace(edited, **{section: with_values(record, changes)}) if section else edited, run)
        return values(space.design)

    fields = [*(record.FIELDS if record else ()), *own]
    Form(
        space.desk,
        Subject(
            title,
            fields,
            values(design),
            apply,
            Scope(variables=design.numbers, user=UserPreferences()),
            implied=lambda: implied,
        ),
        docked=True,
    ).open()


def edit_source(space: Workspace) -> None:
    _edit_design(space, "source", "source", Design.FIELDS[1:2], {"z": "the reference"})


def edit_sweep(space: Workspace) -> None:
    data = space.design.grid_data
    start, stop = (float(data.f[0]), float(data.f[-1])) if data else (1e6, 30e6)
    _edit_design(
        space, "sweep", "sweep", (), {"start": start, "stop": stop, "points": "the data's, or 401" if data else 401}
    )


def edit_title(space: Workspace) -> None:
    _edit_design(space, "title", "", Design.FIELDS[:1], {})


_VARIABLE = (
    Field("name", "Name", "Any numeric field can then be an expression, such as = 2 * Ctune."),
    Field("value", "Value", "A number with its unit, such as 220 pF; or = and an expression in other variables."),
)


def edit_variables(space: Workspace) -> None:
    design, run = space.design, object()

    def read(record: Values) -> Variable:
        try:
            return Variable.parse((record["name"] or "").strip(), record["value"] or "")
        except InputError as error:
            raise InputError(str(error), "value" if record["name"] else "name") from None

    def apply(records: Sequence[Values]) -> None:
        variables = list(map(read, records))
        if len({variable.name for variable in variables}) < len(variables):
            raise InputError("two variables have the same name")
        space.change(design.with_variables(variables), run)

    records = [{"name": variable.name, "value": variable.text()} for variable in design.variables]
    TableForm(space.desk, "Variables", _VARIABLE, records, read, apply).open()


def edit_view(space: Workspace, plot: str, names: Sequence[str]) -> None:
    space.look(plot=plot)
    view = space.view

    def apply(changes: dict[str, Any]) -> Values:
        space.view = with_values(view, changes)
        return vars(space.view)

    fields = [next(field for field in View.FIELDS if field.name == name) for name in names]
    implied = dict.fromkeys(("left_range", "right_range"), "automatic") | {"frequency_range": "the whole sweep"}
    title = "Smith chart" if plot == "smith" else "rectangular plot"
    Form(
        space.desk,
        Subject(title, fields, vars(view), apply, Scope(user=UserPreferences()), implied=lambda: implied),
        docked=True,
    ).open()
