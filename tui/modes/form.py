"""A form made from field declarations. Each valid entry takes effect at once."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ...core.errors import InputError
from ...core.values.fields.choices import Choice, Flag
from ...core.values.fields.field import Derived, Field
from ...core.values.fields.records import with_defaults
from ...core.values.fields.scope import Scope, Values
from ..desk import Desk, Docked, Hints, Mode
from ..plots.canvas import Canvas, Ink
from ..text import sentence
from .entry import Entry
from .picker import scrolled

# Opens a list for a field, and calls back with the choice.
Chooser = Callable[[Callable[[Any], None]], Mode]
# The last row of a form that runs something.
_RUN = Field("", "", "")


@dataclass
class Subject:
    """What a form edits. `apply` gets every changed field, already read, and returns all the new values."""

    title: str
    fields: Sequence[Field]
    values: Values
    apply: Callable[[dict[str, Any]], Values]
    scope: Scope = field(default_factory=Scope)
    choosers: Mapping[str, Chooser] = field(default_factory=dict)
    # What an empty field stands for, and facts to show under the fields.
    implied: Callable[[], Values] = dict
    facts: Callable[[], Sequence[str]] = list
    # For a form that does something when it is finished: the verb, and the work, which closes the form.
    verb: str = ""
    finish: Callable[[Values], object] | None = None


class Form(Docked):
    def __init__(self, desk: Desk, subject: Subject, start: str = "", docked: bool = False) -> None:
        super().__init__(desk)
        self.subject, self.values, self.docked = subject, subject.values, docked
        # By field: the text as typed or the thing picked, and the unit that a bare number takes.
        self.edits: dict[str, tuple[Any, str]] = {}
        self.error: InputError | None = None
        self.top, self.title = 0, subject.title
        self.focus(next((f for f in self.fields() if start and f.name == start), self.fields()[0]))

    def fields(self) -> list[Field]:
        fields = [declared for declared in self.subject.fields if declared.applies(self.values)]
        return fields + [_RUN] * bool(self.subject.verb)

    def shown(self, declared: Field) -> tuple[str, str]:
        raw, unit = self.edits.get(declared.name, (None, ""))
        if isinstance(raw, str) and self.error and self.culprit() == declared.name:
            return raw, unit
        value = self.values.get(declared.name)
        return (str(value.expression), "") if isinstance(value, Derived) else declared.split(value)

    def focus(self, declared: Field) -> None:
        self.current = declared
        text, self.unit = self.shown(declared)
        self.entry = Entry(text)
        if isinstance(value := self.values.get(declared.name), Derived):
            self.unit = declared.split(value.value)[1]

    def culprit(self) -> str:
        """The field to blame: the one that the error names if it was edited, else the last one edited."""
        named = self.error.field if self.error else ""
        return named if named in self.edits or not self.edits else list(self.edits)[-1]

    def _apply(self) -> None:
        changes = {}
        for declared in self.subject.fields:
            if declared.name in self.edits:
                raw, unit = self.edits[declared.name]
                scope = replace(self.subject.scope, bare_unit=unit, siblings=self.values)
                try:
                    changes[declared.name] = None if raw in (None, "") else declared.read(raw, scope)
                except InputError as error:
                    error.field = declared.name
                    raise
        intended = with_defaults(self.subject.fields, {**self.subject.values, **changes})
        applying = {declared.name for declared in self.subject.fields if declared.applies(intended)}
        self.values = self.subject.apply({name: value for name, value in changes.items() if name in applying})

    def edit(self, raw: Any, name: str = "") -> None:
        name = name or self.current.name
        superseded = next(f.replaces for f in self.subject.fields if f.name == name) if raw not in (None, "") else ()
        self.edits = {key: edit for key, edit in self.edits.items() if key != name and key not in superseded}
        self.edits[name] = (raw.strip() if isinstance(raw, str) else raw, self.unit)
        self._try()

    def _try(self) -> None:
        try:
            self._apply()
            self.error = None
        except InputError as error:
            self.error = error

    def _valid_only(self) -> None:
        """Drop the entries that are not valid, and with them any half-typed value that took effect."""
        while self.error and self.edits:
            del self.edits[self.culprit()]
            self._try()

    def leave(self) -> None:
        if self.error and not self.subject.verb:
            self.desk.say(f"Left as it was. {self.problem(self.error)}", Ink.WARNING)
        self._valid_only()
        self.close()

    def problem(self, error: InputError) -> str:
        return str(error).removeprefix(f"{self.culprit()}: ")

    def finish(self) -> None:
        missing = next((f for f in self.fields() if f.required and self.values.get(f.name) in (None, ())), None)
        blamed = next((f for f in self.fields() if f.name == self.culprit()), self.current) if self.error else missing
        if blamed:
            self.focus(blamed)
            self.desk.say(
                "Mend this field, or press Esc to leave it as it was." if self.error else "This field is needed."
            )
            return
        if self.subject.finish:
            self.subject.finish(self.values)
        else:
            self.close()

    def _cycle(self, direction: int) -> None:
        declared, value = self.current, self.values.get(self.current.name)
        if isinstance(declared, Choice):
            choices = (*declared.choices, *[None] * (declared.default is None and not declared.required))
            value = self.edits.get(declared.name, (value,))[0]
            self.edit(choices[((choices.index(value) if value in choices else -1) + direction) % len(choices)])
        else:
            self.edit("no" if self.shown(declared)[0] == "yes" else "yes")

    def _choose(self, typed: str = "") -> None:
        def picked(value: Any) -> None:
            self.edit(value)
            self._step(0 if self.error or isinstance(value, tuple) else 1)

        chooser = self.subject.choosers[self.current.name](picked)
        chooser.open()
        if typed:
            chooser.paste(typed)

    def _step(self, direction: int) -> None:
        # A wrong entry stays in its field, since a change to another may yet make it right.
        edits, error = dict(self.edits), self.error
        self._valid_only()
        self.edits, self.error = edits, error
        fields = self.fields()
        index = fields.index(self.current) if self.current in fields else 0
        self.focus(fields[(index + direction) % len(fields)])

    def key(self, key: str) -> None:
        declared = self.current
        has_chooser = declared.name in self.subject.choosers
        if key in ("up", "down", "tab", "shift+tab"):
            self._step(1 if key in ("down", "tab") else -1)
        elif key in ("escape", "ctrl+c"):
            self.leave()
        elif key == "ctrl+s" and not self.subject.verb:
            self.finish()
            if self not in self.desk.modes and len(self.desk.modes) == 1:
                self.desk.modes[0].key(key)
        elif has_chooser and (key == "enter" or len(key) == 1):
            self._choose(key.strip() if len(key) == 1 else "")
        elif key == "enter":
            self.finish()
        elif has_chooser:
            if key in ("backspace", "delete"):
                listed = self.values[declared.name]
                self.edit(listed[:-1] if isinstance(listed, tuple) else None)
        elif isinstance(declared, Choice | Flag):
            self._choice_key(key)
        elif declared.name:
            self._typed(lambda: self.entry.key(key))

    def _choice_key(self, key: str) -> None:
        choices = self.current.choices if isinstance(self.current, Choice) else ("yes", "no")
        starting = [choice for choice in choices if choice.lower().startswith(key.lower())]
        if key in ("left", "right", " "):
            self._cycle(-1 if key == "left" else 1)
        elif len(key) == 1 and starting:
            shown = self.shown(self.current)[0]
            self.edit(starting[(starting.index(shown) + 1) % len(starting) if shown in starting else 0])

    def _typed(self, typing: Callable[[], None]) -> None:
        before = self.entry.text
        typing()
        if self.entry.text != before:
            self.edit(self.entry.text)

    def paste(self, text: str) -> None:
        if self.current.name in self.subject.choosers:
            self._choose(text)
        elif self.current.name and not isinstance(self.current, Choice | Flag):
            self._typed(lambda: self.entry.insert(text))

    def hints(self) -> Hints:
        enter = "choose" if self.current.name in self.subject.choosers else self.subject.verb.lower() or "done"
        extra = [("←→", "change")] * isinstance(self.current, Choice | Flag)
        extra += [("Backspace", "clear")] * (self.current.name in self.subject.choosers)
        return [("↑↓ Tab", "field"), *extra, ("Enter", enter), ("Esc", "cancel" if self.subject.verb else "leave")]

    def _draw_field(self, line: Canvas, declared: Field, label_width: int) -> None:
        active = declared == self.current
        if not declared.name:
            line.write(label_width + 2, 0, f" {self.subject.verb} ", Ink.CURSOR if active else Ink.FIELD)
            return
        line.write(1, 0, declared.label, Ink.ACCENT if active else Ink.DIM, label_width)
        text, unit = self.shown(declared)
        implied = self.subject.implied().get(declared.name)
        placeholder = "" if implied is None else implied if isinstance(implied, str) else declared.text(implied)
        box = line.part(label_width + 2, 0, line.width - label_width - 3)
        if isinstance(declared, Choice | Flag) or declared.name in self.subject.choosers:
            text = text or (f"({placeholder})" if placeholder else "–" if isinstance(declared, Choice) else "choose…")
            marked = f"‹ {text} ›" if active and isinstance(declared, Choice | Flag) else text
            box.write(0, 0, marked, Ink.CURSOR if active else Ink.TEXT if self.values.get(declared.name) else Ink.DIM)
        elif active:
            # The unit gives way to one that is typed.
            bare = not self.entry.text.strip("0123456789.,+-ej ")
            end = box.write_right(box.width, 0, self.unit, Ink.TEXT) - 1 if self.unit and bare else box.width
            self.entry.draw(box.part(0, 0, end), placeholder)
        elif text:
            box.write(0, 0, f"{text} {unit}".strip())
        else:
            box.write(0, 0, f"({placeholder})" if placeholder else "–", Ink.DIM)

    def help_lines(self, canvas: Canvas) -> list[str]:
        return canvas.wrap(sentence(self.current.help), canvas.width - 2)[:2]

    def wanted_height(self) -> int:
        return len(self.fields()) + len(self.subject.facts()) + 1 + 2 * bool(self.error)

    def draw_rows(self, canvas: Canvas) -> None:
        rows: list[Field | str] = []
        for declared in self.fields():
            rows.append(declared)
            if self.error and declared.name == self.culprit():
                rows += canvas.wrap(self.problem(self.error), canvas.width - 3)[:5]
        index = rows.index(self.current) if self.current in rows else 0
        last = next((i for i in range(index + 1, len(rows)) if not isinstance(rows[i], str)), len(rows)) - 1
        facts = [line for fact in self.subject.facts() for line in canvas.wrap(fact, canvas.width - 2)]
        facts = facts[: max(canvas.height - len(rows) - 1, canvas.height // 3)]
        room = max(canvas.height - len(facts) - 1, 1)
        self.top = min(scrolled(self.top, last, len(rows), room), index)
        label_width = max(len(declared.label) for declared in self.subject.fields)
        for y, row in enumerate(rows[self.top : self.top + room]):
            if isinstance(row, str):
                canvas.write(2, y, row, Ink.ERROR)
            else:
                self._draw_field(canvas.part(0, y, None, 1), row, label_width)
        if self.top + room < len(rows):
            canvas.write(1, room, "↓ more fields", Ink.ACCENT)
        for y, fact in enumerate(facts, min(room, len(rows)) + 1):
            canvas.write(1, y, fact)

    def draw(self, canvas: Canvas) -> None:
        """A docked form is drawn by the screen under it, beside the plots."""
        if not self.docked:
            inside = canvas.dialog(self.title, 80, self.wanted_height() + 2)
            self.draw_rows(inside.part(0, 0, None, inside.height - 2))
            for y, line in enumerate(self.help_lines(inside), inside.height - 2):
                inside.write(1, y, line, Ink.DIM)
