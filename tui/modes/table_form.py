"""Edit a list of records as a table, one column a field."""

from collections.abc import Callable, Sequence

from ...core.errors import InputError
from ...core.values.fields.field import Field
from ...core.values.fields.records import with_defaults
from ...core.values.fields.scope import Scope, Values
from ...core.values.notation import decimal_of
from ...core.values.units import scale_of
from ..desk import Desk, Hints, Mode
from ..plots.canvas import Canvas, Ink
from ..text import sentence
from .entry import Entry
from .picker import scrolled


def _unit(field: Field) -> str:
    return field.split(None)[1]


def _cell_text(field: Field, value: object) -> str:
    """In the column's one unit."""
    scale = scale_of(_unit(field), getattr(field, "unit", "")) if _unit(field) else None
    if scale is None or not isinstance(value, float):
        return field.split(value)[0]
    return format((decimal_of(value) / scale).normalize() + 0, "f")


class TableForm(Mode):
    """There is always an empty line at the end to type a new record in. The table takes effect whenever it is valid."""

    def __init__(
        self,
        desk: Desk,
        title: str,
        fields: Sequence[Field],
        records: Sequence[Values],
        check: Callable[[Values], object],
        apply: Callable[[tuple[Values, ...]], object],
        editable: Sequence[str] = (),
    ) -> None:
        super().__init__(desk)
        self.title, self.fields, self.check, self.apply = title, fields, check, apply
        self.columns = [index for index, field in enumerate(fields) if not editable or field.name in editable]
        self.cells = [[_cell_text(field, record[field.name]) for field in fields] for record in records]
        self.original, self.row, self.column, self.top = tuple(records), 0, self.columns[0], 0
        self.error: tuple[int, int, str] | None = None
        self._warned = False
        self._focus(0, self.column)

    def _focus(self, row: int, column: int) -> None:
        if not self.cells or any(self.cells[-1]):
            self.cells.append([""] * len(self.fields))
        self.row, self.column = min(max(row, 0), len(self.cells) - 1), column
        self.entry = Entry(self.cells[self.row][column])

    def _read(self) -> None:
        records, self.error = [], None
        for row, cells in enumerate(self.cells):
            given, name = {}, ""
            try:
                for field, text in zip(self.fields, cells, strict=True):
                    name = field.name
                    given[name] = field.parse(text, Scope(bare_unit=_unit(field))) if text.strip() else None
                if any(value is not None for value in given.values()):
                    records.append(with_defaults(self.fields, given))
                    self.check(records[-1])
            except InputError as error:
                self.error = (row, [field.name for field in self.fields].index(error.field or name), str(error))
                return
        try:
            self.apply(tuple(records))
        except InputError as error:
            self.error = (min(self.row, len(self.cells) - 1), self.column, str(error))

    def _step(self, direction: int) -> None:
        row, place = divmod(self.columns.index(self.column) + direction, len(self.columns))
        self._focus(self.row + row, self.columns[place])

    def _leave(self) -> None:
        if self.error and not self._warned:
            self._warned = True
            self._focus(*self.error[:2])
            self.desk.say("Mend this cell, or press Esc again to drop all the changes to this table.")
            return
        if self.error:
            self.apply(self.original)
        self.close()

    def key(self, key: str) -> None:
        at_end = not any(self.cells[self.row]) and self.row == len(self.cells) - 1
        if key in ("escape", "ctrl+c") or (key == "enter" and at_end and not self.error):
            self._leave()
            return
        self._warned = False
        if key in ("enter", "tab", "shift+tab"):
            self._step(-1 if key == "shift+tab" else 1)
        elif key in ("up", "down"):
            self._focus(self.row + (1 if key == "down" else -1), self.column)
        elif key == "ctrl+d":
            del self.cells[self.row]
            self._read()
            self._focus(self.row, self.column)
        else:
            self.entry.key(key)
            self._typed()

    def _typed(self) -> None:
        if self.entry.text != self.cells[self.row][self.column]:
            self.cells[self.row][self.column] = self.entry.text
            self._read()

    def paste(self, text: str) -> None:
        """A block copied from a spreadsheet fills the cells in order."""
        for word in text.split() if all(field.tunable for field in self.fields) else [text]:
            self.entry = Entry(word)
            self._typed()
            self._step(1)

    def hints(self) -> Hints:
        return [("Enter Tab", "next cell"), ("↑↓", "line"), ("Ctrl+D", "delete line"), ("Esc", "done")]

    def draw(self, canvas: Canvas) -> None:
        inside = canvas.dialog(self.title, 80, max(len(self.cells), 4) + 4)
        width, room = max((inside.width - 6) // max(len(self.fields), 3), 2), inside.height - 3
        self.top = scrolled(self.top, self.row, len(self.cells), room)
        for column, field in enumerate(self.fields):
            inside.write(6 + column * width, 0, f"{field.label} {_unit(field)}", Ink.DIM, width - 1)
        for y, row in enumerate(range(self.top, min(self.top + room, len(self.cells))), 1):
            inside.write_right(4, y, str(row + 1), Ink.DIM)
            for column, text in enumerate(self.cells[row]):
                cell = inside.part(6 + column * width, y, width - 1, 1)
                if (row, column) == (self.row, self.column):
                    self.entry.draw(cell)
                else:
                    wrong = self.error and (row, column) == self.error[:2]
                    cell.write(
                        0, 0, text or "·", Ink.ERROR if wrong else Ink.TEXT if column in self.columns else Ink.DIM
                    )
        note = f"Line {self.error[0] + 1}: {self.error[2]}" if self.error else sentence(self.fields[self.column].help)
        for y, line in enumerate(inside.wrap(note, inside.width - 2)[:2], inside.height - 2):
            inside.write(1, y, line, Ink.WARNING if self.error else Ink.DIM)
