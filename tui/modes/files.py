"""Choose a file to read, or a name to write."""

import os
import re
from collections.abc import Callable, Sequence
from pathlib import Path

from ...core.errors import Question
from ...core.formats.textfile import as_path
from ..desk import Desk, Hints
from ..plots.canvas import Canvas
from .entry import Entry
from .picker import Item, Picker, matching
from .prompts import Options, Prompt

_LIKELY = re.compile(r"(?i)\.(toml|ts|csv|cal|[syzhg][0-9]+p)$")
Reader = Callable[[Path, dict[str, str]], object]


def read_asking(desk: Desk, path: Path, read: Reader, answers: dict[str, str] | None = None) -> None:
    """Read a file, asking for whatever a table leaves unsaid."""
    given = answers or {}
    try:
        read(path, given)
    except Question as question:
        field = question.field
        options = [(c, lambda c=c: read_asking(desk, path, read, {**given, field: c})) for c in question.choices]
        asked = "FREQUENCY UNIT?" if field == "freq_unit" else "SIGN OF X?"
        Options(desk, asked, options, note=str(question).rpartition(";")[0]).open()


class FilePicker(Picker):
    """What is typed is a path: the part up to the last slash picks the folder, and the rest searches it."""

    def __init__(self, desk: Desk, title: str, folder: Path, read: Reader, extras: Sequence[Item] = ()) -> None:
        self.folder, self.read, self.extras = folder, read, extras
        self._typed_folder = ""
        super().__init__(desk, title, ())

    def _enter(self, folder: Path) -> None:
        self.folder, self.entry = Path(os.path.abspath(folder)), Entry()
        self.refilter()

    def _item(self, label: str, path: Path) -> Item:
        if label.endswith("/"):
            return Item(label, lambda: self._enter(path))
        return Item(label, lambda: read_asking(self.desk, path, self.read))

    def filtered(self) -> list[Item]:
        typed, slash, query = self.entry.text.replace("\0", "").rpartition("/")
        folder = self.folder / os.path.expanduser(typed + slash)
        try:
            with os.scandir(folder) as scan:
                names = [entry.name + "/" * os.path.isdir(entry.path) for entry in scan]
        except OSError:
            names = []  # the folder is still being typed
        names = [name for name in names if query.startswith(".") or not name.startswith(".")]
        names.sort(key=lambda name: (0 if _LIKELY.search(name) else 1 if name.endswith("/") else 2, name.lower()))
        items = matching([self._item(name, folder / name) for name in (*names, "../")], query)
        items.sort(key=lambda item: item.label.rstrip("/") != query)
        if query and not items:
            return [self._item(query, folder / query)]
        return items if self.entry.text else [*self.extras, *items]

    def choose(self, item: Item) -> None:
        item.choose()
        if not item.label.endswith("/"):
            self.close()

    def key(self, key: str) -> None:
        if key == "tab" and self.shown and self.shown[self.index] not in self.extras:
            self.entry = Entry()
            self.paste(self._typed_folder + self.shown[self.index].label)
        elif key == "backspace" and not self.entry.text:
            self._enter(self.folder / "..")
        else:
            super().key(key)

    def refilter(self) -> None:
        self._typed_folder = "".join(self.entry.text.rpartition("/")[:2])
        super().refilter()

    def hints(self) -> Hints:
        return [("↑↓", "move"), ("Enter", "open"), ("Tab", "complete"), ("Backspace", "up a folder"), ("Esc", "cancel")]

    def draw(self, canvas: Canvas) -> None:
        place, room = os.path.abspath(self.folder), max(min(canvas.width, 96) - len(self.title) - 12, 8)
        title = f"{self.title}: {place if len(place) <= room else '…' + place[-room:]}"
        self.draw_list(canvas.dialog(title, 96, canvas.height), "type a name or a path")


def confirm_overwrite(desk: Desk, reason: str, write: Callable[[], object], rename: Callable[[], object]) -> None:
    if reason:
        Options(desk, "OVERWRITE?", [("overwrite it", write), ("another name", rename)], note=f"{reason}.").open()
    else:
        write()


def ask_where(
    desk: Desk,
    question: str,
    suggestion: Path,
    write: Callable[[Path], object],
    objection: Callable[[Path], str] = lambda path: f"{path.name} exists" if os.path.isfile(path) else "",
) -> None:
    """Ask for a name, which takes the suggestion's folder and extension unless it has its own."""

    def accept(text: str) -> None:
        typed = as_path(text)
        path = Path(os.path.abspath(suggestion.parent / typed))
        path = path / suggestion.name if os.path.isdir(path) else path
        path = path if path.suffix[1:2].isalpha() else path.with_name(path.name + suggestion.suffix)
        again = lambda: ask_where(desk, question, suggestion, write, objection)  # noqa: E731
        confirm_overwrite(desk, objection(path), lambda: write(path), again)

    desk.say(f"In {os.path.abspath(suggestion.parent)}")
    Prompt(desk, question, accept, suggestion.name).open()
