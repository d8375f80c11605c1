"""Questions on the bottom line: a choice by one digit, or a line of text."""

from collections.abc import Callable, Sequence

from ..desk import Desk, Mode
from ..plots.canvas import Canvas, Ink, Piece
from .entry import Entry

Option = tuple[str, Callable[[], object]]


def option_line(question: str, labels: Sequence[str], zero: str, width: int, zero_first: bool = False) -> list[Piece]:
    numbered = list(enumerate([zero, *labels])) if zero_first else [*enumerate(labels, 1), (0, zero)]
    roomy = len(question) + sum(len(label) + 4 for _, label in numbered) < width
    pieces = [(question, Ink.TEXT)]
    for index, (digit, label) in enumerate(numbered):
        pieces += [(f"{' ' * (1 + (roomy and index > 0))}{digit}", Ink.ACCENT), (f" {label}", Ink.TEXT)]
    return pieces


class Options(Mode):
    """The HP 9830A's prompt. 0 goes back one step, and Esc all the way."""

    def __init__(
        self,
        desk: Desk,
        question: str,
        options: Sequence[Option],
        back: Option | None = None,
        note: str = "",
        zero_first: bool = False,
    ) -> None:
        super().__init__(desk)
        self.question, self.options, self.note = question, options, note
        self.zero_first = zero_first
        self.back = back or ("back", lambda: None)

    def key(self, key: str) -> None:
        choices = {str(digit): option for digit, option in enumerate([self.back, *self.options])}
        if key in choices:
            self.close()
            choices[key][1]()
        elif key in ("escape", "ctrl+c"):
            self.close()
        else:
            self.desk.say(f"Press a digit from 0 to {len(self.options)}, or Esc.")

    def draw(self, canvas: Canvas) -> None:
        lines = canvas.wrap(self.note, canvas.width - 2)
        for y, line in enumerate(lines, canvas.height - len(lines)):
            canvas.part(0, y, None, 1).clear().write(1, 0, line, Ink.WARNING)

    def draw_footer(self, line: Canvas) -> None:
        line.write_pieces(
            1,
            0,
            option_line(self.question, [label for label, _ in self.options], self.back[0], line.width, self.zero_first),
        )


class Prompt(Mode):
    """It stays open while `accept` refuses the text, so nothing typed is lost."""

    def __init__(
        self, desk: Desk, question: str, accept: Callable[[str], object], text: str = "", example: str = ""
    ) -> None:
        super().__init__(desk)
        self.question, self.accept, self.entry, self.example = question, accept, Entry(text), example

    def key(self, key: str) -> None:
        if key == "enter" and self.entry.text.strip():
            self.accept(self.entry.text.strip())
        if key in ("enter", "escape", "ctrl+c"):
            self.close()
        else:
            self.entry.key(key)

    def paste(self, text: str) -> None:
        self.entry.insert(text)

    def draw_footer(self, line: Canvas) -> None:
        x = line.write(1, 0, self.question, Ink.ACCENT) + 1
        self.entry.draw(line.part(x, 0, line.width - x - 1), self.example)
