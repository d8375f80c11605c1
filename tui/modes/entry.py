"""A line of text being typed."""

from ..plots.canvas import Canvas, Ink

_LONGEST = 5000


class Entry:
    """It starts selected, so typing replaces the old value and an arrow key keeps it."""

    def __init__(self, text: str = "") -> None:
        self.text, self.cursor, self.selected = text, len(text), bool(text)

    def insert(self, text: str) -> None:
        before, after = ("", "") if self.selected else (self.text[: self.cursor], self.text[self.cursor :])
        self.text = (before + text + after)[:_LONGEST]
        self.cursor, self.selected = min(len(before + text), _LONGEST), False

    def key(self, key: str) -> None:
        moves = {"left": self.cursor - 1, "right": self.cursor + 1, "home": 0, "ctrl+a": 0}
        moves |= dict.fromkeys(("end", "ctrl+e"), len(self.text))
        word = len(self.text[: self.cursor].rstrip(" /").rpartition("/" if "/" in self.text else " ")[0])
        cuts = {
            "backspace": (self.cursor - 1, self.cursor),
            "delete": (self.cursor, self.cursor + 1),
            "ctrl+u": (0, len(self.text)),
            "ctrl+k": (self.cursor, len(self.text)),
            "ctrl+w": (word + bool(word), self.cursor),
        }
        if len(key) == 1:
            self.insert(key)
        elif key in moves:
            self.cursor, self.selected = min(max(moves[key], 0), len(self.text)), False
        elif key in cuts:
            start, end = (0, len(self.text)) if self.selected else cuts[key]
            self.cursor, self.selected = max(start, 0), False
            self.text = self.text[: self.cursor] + self.text[end:]

    def draw(self, line: Canvas, placeholder: str = "") -> None:
        line.clear(Ink.FIELD)
        if self.selected:
            line.write(0, 0, self.text, Ink.CURSOR)
            return
        start = max(self.cursor - line.width, 0)
        while start < self.cursor and line.measure(self.text[start : self.cursor]) >= line.width:
            start += 1
        x = line.write(0, 0, self.text[start : self.cursor], Ink.FIELD)
        x = line.write(x, 0, self.text[self.cursor : self.cursor + 1] or " ", Ink.CURSOR)
        line.write(x, 0, self.text[self.cursor + 1 :] if self.text else placeholder and f"({placeholder})", Ink.FIELD)
