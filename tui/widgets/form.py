"""A form, made from field declarations."""

from collections.abc import Callable, Mapping, Sequence
from typing import ClassVar

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Grid
from textual.content import Content
from textual.widget import Widget
from textual.widgets import Button, Label, Static

from ...core.values.fields.choices import Choice, Flag
from ...core.values.fields.field import Field
from ...core.values.fields.scope import Values
from ..plots.canvas import Ink, Piece
from ..state.app_state import AppState
from ..state.form import FormModel
from ..text import sentence
from .dialog import CANCEL_KEYS, Dialog, Place
from .field_editors import ChoiceField, Entered, FieldEditor, PickedField, TextField
from .theming import paragraphs_of

# Opens a field's list, given what to call with the choice and the start of a search.
Chooser = Callable[[Callable[[object], None], str], None]

_LEAST_TEXT_WIDTH = 30


class Form(Dialog):
    """It edits something in place. `facts` gives what follows from the values, to show under the fields."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up,shift+tab", "step(-1)", "field", priority=True),
        Binding("down,tab", "step(1)", "field", priority=True),
        Binding("enter", "finish", "done"),
        Binding(CANCEL_KEYS, "cancel", "leave"),
        Binding("ctrl+s", "finish_and_save", show=False),
    ]

    def __init__(
        self,
        state: AppState,
        title: str,
        model: FormModel,
        place: Place = Place.BESIDE_THE_PLOTS,
        choosers: Mapping[str, Chooser] | None = None,
        facts: Callable[[], Sequence[str]] = list,
        start: str = "",
    ) -> None:
        super().__init__(state, place, title)
        self.model, self.choosers, self.facts = model, choosers or {}, facts
        self._labels = {field: Label(state.safe(field.label), markup=False) for field in model.fields}
        self._editors = {field: self._editor_for(field) for field in model.fields}
        self._grid, self._problem, self._facts = Grid(), Static(classes="problem"), Static(classes="facts")
        self._shown_problem, self._shown_facts = ("", ""), ()
        self._heights: list[int] = []
        first = next((field for field in model.applicable() if field.name == start), model.applicable()[0])
        self._current: Widget = self._editors[first]

    def _editor_for(self, field: Field) -> FieldEditor:
        if field.name in self.choosers:
            return PickedField(self.state, self.model, field)
        if isinstance(field, Choice | Flag):
            return ChoiceField(self.state, self.model, field)
        return TextField(self.state, self.model, field)

    def compose(self) -> ComposeResult:
        with self._grid:
            for field in self.model.fields:
                yield self._labels[field]
                yield self._editors[field]
            yield self._problem
            yield from self.compose_end()
        yield self._facts

    def compose_end(self) -> ComposeResult:
        """What follows the fields."""
        return ()

    def on_mount(self) -> None:
        self.set_border_title(self.heading)
        label_width = max(len(self.state.safe(field.label)) for field in self.model.fields)
        self._grid.styles.grid_columns = f"{label_width + 1} 1fr"
        self._show_values()
        self._show_current()

    def stops(self) -> list[Widget]:
        """Where the arrows and Tab stop."""
        return [self._editors[field] for field in self.model.applicable()]

    def _height_of(self, text: str) -> int:
        return len(Content(self.state.safe(text)).wrap(max(self.size.width - 4, _LEAST_TEXT_WIDTH)))

    def _row_heights(self) -> list[int]:
        """One for each field, and the problem's under the field that is to blame."""
        heights = [1] * len(self.stops())
        if blamed := self._blamed():
            heights.insert(self.model.applicable().index(blamed) + 1, self._height_of(self.model.problem()))
        return heights

    def wanted_height(self) -> int:
        facts = sum(map(self._height_of, self._shown_facts))
        return sum(self._row_heights()) + (facts + 1 if facts else 0) + self.styles.gutter.height

    def _fit(self) -> None:
        if self._heights != (heights := self._row_heights()):
            self._heights = heights
            self._grid.styles.grid_rows = " ".join(map(str, heights))
        self.styles.height = self.wanted_height()

    def on_resize(self) -> None:
        self._fit()
        self._scroll_to_current()

    def note(self) -> Sequence[Piece]:
        if isinstance(self._current, FieldEditor):
            return [(sentence(self._current.field.help), Ink.DIM)]
        return ()

    def take_focus(self) -> None:
        self.screen.set_focus(self._current, scroll_visible=False)
        self.call_after_refresh(self._scroll_to_current)

    def _scroll_to_current(self) -> None:
        if (blamed := self._blamed()) and self._editors[blamed] is self._current:
            self._grid.scroll_to_widget(self._problem, animate=False, immediate=True)
        self._grid.scroll_to_widget(self._current, animate=False, immediate=True)

    def _show_values(self) -> None:
        """All but the text that is being typed."""
        applicable = self.model.applicable()
        for field, editor in self._editors.items():
            editor.display = self._labels[field].display = field in applicable
            if not (editor is self._current and isinstance(editor, TextField)):
                editor.show_value(editing=False)
        if self._shown_problem != (problem := (self.model.culprit(), self.model.problem())):
            self._shown_problem = problem
            self._problem.update(Content(self.state.safe(self.model.problem())))
            if blamed := self._blamed():
                self._grid.move_child(self._problem, after=self._editors[blamed])
            self.call_after_refresh(self._scroll_to_current)
        if self._shown_facts != (facts := tuple(self.facts())):
            self._shown_facts = facts
            self._facts.update(paragraphs_of(self.state, ([(fact, Ink.TEXT)] for fact in facts)))
        self._problem.display = self._blamed() is not None
        self._facts.display = bool(facts)
        self._fit()

    def _show_current(self) -> None:
        for field, label in self._labels.items():
            label.set_class(self._editors[field] is self._current, "current")
        if isinstance(self._current, FieldEditor):
            self._current.show_value(editing=True)

    def _blamed(self) -> Field | None:
        return next((field for field in self.model.applicable() if field.name == self.model.culprit()), None)

    def _go_to(self, stop: Widget) -> None:
        self._current = stop
        self._show_values()
        self._show_current()
        self.take_focus()

    def action_step(self, direction: int) -> None:
        self.model.leave_field()
        stops = self.stops()
        index = stops.index(self._current) if self._current in stops else 0
        self._go_to(stops[(index + direction) % len(stops)])

    def on_descendant_focus(self, event: events.DescendantFocus) -> None:
        """A click has moved the focus."""
        if event.widget is not self._current and event.widget is self.screen.focused:
            self.model.leave_field()
            self._go_to(event.widget)

    def on_click(self, event: events.Click) -> None:
        for field, label in self._labels.items():
            if event.widget is label:
                self._editors[field].focus()

    def on_entered(self, event: Entered) -> None:
        self.model.enter(event.field, event.raw, event.unit)
        self._show_values()

    def on_picked_field_list_wanted(self, event: PickedField.ListWanted) -> None:
        def picked(value: object) -> None:
            self.model.enter(event.field, value)
            takes_more = isinstance(value, tuple)
            self.action_step(0 if self.model.error or takes_more else 1)

        with self.state.messages.reporting():
            self.choosers[event.field.name](picked, event.typed)

    def _is_complete(self) -> bool:
        """If not, go to the field that is wrong or missing."""
        missing = self.model.missing()
        if self.model.error:
            blamed = self._blamed()
            self._go_to(self._editors[blamed] if blamed else self._current)
            self.state.messages.say("Mend this field, or press Esc." if blamed else self.model.problem())
        elif missing:
            self._go_to(self._editors[missing])
            self.state.messages.say("This field is needed.")
        return not (self.model.error or missing)

    def action_finish(self) -> None:
        if self._is_complete():
            self.close()

    async def action_finish_and_save(self) -> None:
        if self._is_complete():
            self.close()
            await self.screen.run_action("run('save')")

    def action_cancel(self) -> None:
        if self.model.error:
            self.state.messages.warn([f"Left as it was. {self.model.problem()}"])
        self.model.drop_wrong_entries()
        self.close()


class NewTileForm(Form):
    """The form of a tile that has just been added. Esc takes the tile away again."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding(CANCEL_KEYS, "cancel", "cancel")]
    take_back: Callable[[], None]

    def action_cancel(self) -> None:
        self.close()
        self.take_back()


class ToolForm(Form):
    """It runs something when it is finished. `run` closes it on success, so that a refusal loses nothing."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "finish", "run", priority=True),
        Binding(CANCEL_KEYS, "cancel", "cancel"),
    ]

    def __init__(
        self,
        state: AppState,
        title: str,
        model: FormModel,
        choosers: Mapping[str, Chooser],
        run: Callable[[Values], object],
    ) -> None:
        super().__init__(state, title, model, Place.OVER_THE_BODY, choosers)
        self._run = run
        self._button = Button("Run", compact=True)
        self._button.active_effect_duration = 0

    def compose_end(self) -> ComposeResult:
        return Label(), self._button

    def stops(self) -> list[Widget]:
        return [*super().stops(), self._button]

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        if action == "finish":
            return not isinstance(self._current, PickedField)
        return action != "finish_and_save"

    def action_finish(self) -> None:
        if self._is_complete():
            with self.state.messages.reporting():
                self._run(self.model.values)

    def on_button_pressed(self) -> None:
        self.action_finish()

    def action_cancel(self) -> None:
        self.close()
