"""Pages of text, and the table of numbers."""

from collections.abc import Callable, Sequence

from ...core.ladder.result_tables import Columns
from ..desk import Desk, Hints, Mode, draw_title
from ..plots.canvas import Canvas, Ink, Piece
from ..tables import sweep_cells
from .picker import moved, scrolled
from .prompts import Option, option_line

_SYNONYMS = {"j": "down", "k": "up", " ": "pagedown"}


def paged(index: int, key: str, count: int, page: int) -> int | None:
    ends = {"home": 0, "end": max(count - 1, 0)}
    return ends[key] if key in ends else moved(index, _SYNONYMS.get(key, key), count, page)


def page_of(lines: Sequence[str], notices: Sequence[str]) -> Callable[[Canvas], list[list[Piece]]]:
    def page(canvas: Canvas) -> list[list[Piece]]:
        width = canvas.width - 2
        texts = [*((line, Ink.TEXT) for line in lines), ("", Ink.TEXT), *((notice, Ink.WARNING) for notice in notices)]
        return [
            [(part, ink)] for text, ink in texts for part in (canvas.wrap(text, width) if len(text) > width else [text])
        ]

    return page


class Pager(Mode):
    """`lines` is asked for the text at the present width. Digits pick from `options`."""

    opaque = True

    def __init__(
        self,
        desk: Desk,
        title: str,
        lines: Callable[[Canvas], Sequence[Sequence[Piece]]],
        options: Sequence[Option] = (),
    ) -> None:
        super().__init__(desk)
        self.title, self.lines, self.options, self.top = title, lines, options, 0

    def key(self, key: str) -> None:
        page = max(self.desk.size[1] - 3, 1)
        count = len(self.lines(Canvas.blank(self.desk.size[0], 1, self.desk.look)))
        top = paged(self.top, key, max(count - page + 1, 1), page)
        if top is not None:
            self.top = top
        elif key in tuple("123456789")[: len(self.options)]:
            self.options[int(key) - 1][1]()
        elif key in ("escape", "q", "0", "enter", "ctrl+c", "?", "!"):
            self.close()

    def draw(self, canvas: Canvas) -> None:
        lines, room = self.lines(canvas), canvas.height - 2
        draw_title(canvas, self.title, "↓ more" if self.top + room < len(lines) else "")
        for y, pieces in enumerate(lines[self.top : self.top + room], 1):
            canvas.write_pieces(1, y, pieces)

    def hints(self) -> Hints:
        return [("↑↓ PgUp PgDn", "scroll"), ("Esc", "back")]

    def draw_footer(self, line: Canvas) -> None:
        if self.options:
            line.write_pieces(1, 0, option_line("NEXT?", [label for label, _ in self.options], "back", line.width))
        else:
            super().draw_footer(line)


class NumberTable(Mode):
    """Only the rows on the screen are formatted, so any number of points scrolls at once."""

    opaque = True
    _COLUMN = 15

    def __init__(
        self, desk: Desk, columns: Columns, index: int, mark: Callable[[float], object], export: Callable[[], object]
    ) -> None:
        super().__init__(desk)
        self.columns, self.index, self.mark, self.export = columns, index, mark, export
        self.top, self.first = max(index - desk.size[1] // 2, 0), 1

    def key(self, key: str) -> None:
        index = paged(self.index, key, len(self.columns.values[0]), max(self.desk.size[1] - 4, 1))
        if index is not None:
            self.index = index
        elif key in ("left", "right"):
            self.first = max(min(self.first + (1 if key == "right" else -1), len(self.columns.names) - 1), 1)
        elif key == "w":
            self.export()
        elif key in ("enter", "escape", "q", "t", "ctrl+c"):
            self.close()
            if key == "enter":
                self.mark(self.columns.values[0][self.index])

    def hints(self) -> Hints:
        return [
            ("↑↓ PgUp PgDn", "scroll"),
            ("←→", "columns"),
            ("Enter", "marker here"),
            ("w", "write CSV"),
            ("Esc", "back"),
        ]

    def draw(self, canvas: Canvas) -> None:
        count, room = len(self.columns.values[0]), canvas.height - 3
        draw_title(canvas, "Table", f"point {self.index + 1:,} of {count:,}")
        self.top = scrolled(self.top, self.index, count, room)
        rows = sweep_cells(self.columns, range(self.top, min(self.top + room, count)))
        step = max(self._COLUMN, *(canvas.measure(name) + 2 for name in rows[0]))
        for y, cells in enumerate(rows):
            ink = Ink.ACCENT if y == 0 else Ink.SELECTED if self.top + y - 1 == self.index else Ink.TEXT
            line = canvas.part(0, y + 1, None, 1).clear(ink)
            for place, cell in enumerate([cells[0], *cells[self.first :]][: canvas.width // step], 1):
                line.write_right(place * step - 1, 0, cell, ink)
