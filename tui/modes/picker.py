"""Choose from a list, by arrows, by a digit, or by typing part of a name."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..desk import Desk, Hints, Mode
from ..plots.canvas import Canvas, Ink
from .entry import Entry


class Item(NamedTuple):
    label: str
    choose: Callable[[], object]
    detail: str = ""


def _squeezed(text: str) -> str:
    return re.sub(r"[\W_]", "", text.lower())


def matching(items: Sequence[Item], query: str) -> list[Item]:
    """Exact names first, then those that start with the query, then those that hold all its words."""
    whole, words = _squeezed(query), query.lower().split()

    def rank(item: Item) -> int:
        label = _squeezed(item.label)
        tests = (
            label == whole,
            label.startswith(whole),
            all(word in item.label.lower() for word in words),
            whole in label,
            all(word in f"{item.label} {item.detail}".lower() for word in words),
            True,
        )
        return tests.index(True)

    return sorted((item for item in items if rank(item) < 5), key=rank) if whole else list(items)


def scrolled(top: int, index: int, count: int, room: int) -> int:
    """The first row to show, moved as little as keeps `index` in view."""
    return max(min(max(top, index - room + 1), index, count - room), 0)


def moved(index: int, key: str, count: int, page: int) -> int | None:
    steps = {"up": -1, "down": 1, "pageup": -page, "pagedown": page}
    return min(max(index + steps[key], 0), max(count - 1, 0)) if key in steps else None


class Picker(Mode):
    def __init__(self, desk: Desk, title: str, items: Sequence[Item], numbered: bool = False, index: int = 0) -> None:
        super().__init__(desk)
        self.title, self.items, self.numbered = title, items, numbered
        self.entry, self.index, self.top = Entry(), index, 0
        self.shown = self.filtered()

    def filtered(self) -> list[Item]:
        return matching(self.items, self.entry.text)

    def refilter(self) -> None:
        self.shown, self.index = self.filtered(), 0

    def choose(self, item: Item) -> None:
        item.choose()
        self.close()

    def key(self, key: str) -> None:
        index = moved(self.index, key, len(self.shown), 10)
        if index is not None:
            self.index = index
        elif key in ("escape", "ctrl+c"):
            self.close()
        elif key == "enter":
            if self.shown:
                self.choose(self.shown[self.index])
        elif self.numbered and not self.entry.text and key in tuple("123456789")[: len(self.shown)]:
            self.choose(self.shown[int(key) - 1])
        else:
            before = self.entry.text
            self.entry.key(key)
            if self.entry.text != before:
                self.refilter()

    def paste(self, text: str) -> None:
        self.entry.insert(text)
        self.refilter()

    def hints(self) -> Hints:
        return [*[("1-9", "pick")] * self.numbered, ("↑↓", "move"), ("Enter", "pick"), ("Esc", "cancel")]

    def draw(self, canvas: Canvas) -> None:
        self.draw_list(canvas.dialog(self.title, 96, max(len(self.items), 6) + 1))

    def draw_list(self, inside: Canvas, placeholder: str = "type to search") -> None:
        self.entry.draw(inside.part(1, 0, inside.width - 2, 1), placeholder)
        room = inside.height - 1
        self.top = scrolled(self.top, self.index, len(self.shown), room)
        visible = self.shown[self.top : self.top + max(room, 0)]
        has_details = any(item.detail for item in visible)
        column = min(max((inside.measure(item.label) for item in self.shown[:200]), default=0), inside.width * 3 // 5)
        for y, item in enumerate(visible, 1):
            index = self.top + y - 1
            chosen = index == self.index
            line = inside.part(0, y, None, 1).clear(Ink.SELECTED if chosen else Ink.TEXT)
            if self.numbered and not self.entry.text and index < 9:
                line.write(1, 0, str(index + 1), Ink.SELECTED if chosen else Ink.ACCENT)
            x = 3 if self.numbered else 1
            line.write(x, 0, item.label, Ink.SELECTED if chosen else Ink.TEXT, column if has_details else line.width)
            line.write(x + column + 2, 0, item.detail, Ink.SELECTED if chosen else Ink.DIM, line.width - x - column - 3)
        if not self.shown:
            inside.write(1, 1, "Nothing matches.", Ink.DIM)
        elif self.top + room < len(self.shown):
            inside.write(inside.width - 1, inside.height - 1, "↓", Ink.ACCENT)
