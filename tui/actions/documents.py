"""Open, save and leave documents."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from ...core.design.design import Design
from ...core.documents.design_reader import changed_files, reloaded
from ...core.documents.inputs import is_bench, read_input
from ...core.errors import InputError
from ...core.formats.measured import Measured
from ...core.tiles.tile import Tile
from ..desk import Desk
from ..modes.files import FilePicker, ask_where, confirm_overwrite, read_asking
from ..modes.picker import Item, Picker
from ..modes.prompts import Options
from ..modes.screen import Screen
from ..state.document import Document
from ..state.examples import Example, list_examples
from ..state.settings import UserPreferences, recent_files, remember_file
from ..state.theme import load_theme, theme_files
from ..workspace import Workspace

if TYPE_CHECKING:
    from ...core.bench.model import Bench


def show(desk: Desk, document: Document[Design]) -> Workspace:
    from ..main_screen import MainScreen  # it imports the table of actions, which imports this

    screen = MainScreen(desk, document)
    screen.show()
    desk.warn(document.value.notices)
    return screen


def _remember(desk: Desk, path: Path) -> None:
    with desk.reporting("; the list of recent files is not kept"):
        remember_file(path)


def new_design(desk: Desk) -> None:
    show(desk, Document(Design((Tile.of("load", z=50),))))
    desk.say("Press a to add a tile, or Enter to change the load.")


def show_bench(desk: Desk, document: "Document[Bench]") -> None:
    from ..bench.screen import BenchScreen  # as above

    BenchScreen(desk, document).show()


def new_bench(desk: Desk) -> None:
    from ...core.bench.model import Bench

    show_bench(desk, Document(Bench(), suggested_name="bench.toml"))
    desk.say("Press r to be asked for each block in turn, or Enter to edit one.")


def _read(path: Path, answers: dict[str, str]) -> "Bench | Design | Measured":
    if not is_bench(path):
        return read_input(path, **answers, user=UserPreferences())
    from ...core.documents.bench_file import load_bench

    return load_bench(path)


def open_path(desk: Desk, path: Path, answers: dict[str, str], port: int = 1) -> None:
    found = _read(path, answers)
    if isinstance(found, Measured):
        show(desk, Document(Design.of_network(found, port), suggested_name=f"{path.stem}.toml"))
    elif isinstance(found, Design):
        offer_reload(show(desk, Document(found, Path(os.path.abspath(path)))), quietly=True)
    else:
        show_bench(desk, Document(found, Path(os.path.abspath(path))))
    _remember(desk, path)


def open_example(desk: Desk, example: Example) -> None:
    """It has no file of its own, so a save asks where."""
    design = _read(example.path, {})
    assert not isinstance(design, Measured)
    if not isinstance(design, Design):
        show_bench(desk, Document(design, suggested_name=example.path.name))
        return
    unlinked = (tile.holding(Measured(tile.measured.network)) if tile.measured else tile for tile in design.tiles)
    show(desk, Document(replace(design, tiles=tuple(unlinked)), suggested_name=example.path.name))


def offer_reload(space: Workspace, quietly: bool = False) -> None:
    newer, notices = changed_files(space.design)
    if newer:
        reload = ("reload from disk", lambda: space.change(reloaded(space.design, newer)))
        Options(space.desk, "DATA?", [reload], ("keep the copy", lambda: None), ". ".join(notices) + ".").open()
    elif notices:
        space.desk.warn(notices)
    elif not quietly:
        space.desk.say("No data file differs from the design's copy.")


def _write(screen: Screen, path: Path, then: Callable[[], object]) -> None:
    screen.document.save(path, screen.formatter())
    screen.desk.message = []
    screen.desk.say(f"Saved {path}")
    _remember(screen.desk, path)
    then()


def save_as(screen: Screen, then: Callable[[], object] = lambda: None) -> None:
    def objection(path: Path) -> str:
        # A slip here could replace the very measurement that the design was made from.
        if path.suffix.lower() != ".toml":
            raise InputError(f"{path.name}: the name ends in .toml; for other formats, use file, export")
        return document.would_overwrite(path)

    document = screen.document
    suggestion = document.path or Path(document.suggested_name)
    ask_where(screen.desk, "Save as:", suggestion, lambda path: _write(screen, path, then), objection)


def save(screen: Screen, then: Callable[[], object] = lambda: None) -> None:
    path = screen.document.path
    if path is None:
        save_as(screen, then)
    else:
        reason = screen.document.would_overwrite(path)
        confirm_overwrite(screen.desk, reason, lambda: _write(screen, path, then), lambda: save_as(screen, then))


def leaving(screen: Screen, then: Callable[[], object]) -> None:
    """Do something that drops the document, asking first only where there is unsaved work."""
    if not screen.document.unsaved:
        then()
        return
    options = [("save", lambda: save(screen, then)), ("discard the changes", then)]
    Options(screen.desk, "UNSAVED WORK?", options).open()


def quit_app(screen: Screen) -> None:
    leaving(screen, lambda: setattr(screen.desk, "finished", True))


def ask_file(desk: Desk, folder: Path) -> None:
    FilePicker(desk, "Open", folder, lambda path, answers: open_path(desk, path, answers)).open()


def recent_items(desk: Desk) -> list[Item]:
    def reopen(path: Path) -> None:
        read_asking(desk, path, lambda path, answers: open_path(desk, path, answers))

    return [Item(path.name, lambda path=path: reopen(path), f"recent, in {path.parent}") for path in recent_files()]


def example_items(desk: Desk) -> list[Item]:
    return [Item(f"example: {e.name}", lambda e=e: open_example(desk, e), e.title) for e in list_examples()]


def pick_recent(screen: Screen) -> None:
    leaving(screen, Picker(screen.desk, "Recent files", recent_items(screen.desk), numbered=True).open)


def pick_example(screen: Screen) -> None:
    leaving(screen, Picker(screen.desk, "Examples", example_items(screen.desk), numbered=True).open)


def undo(screen: Screen) -> None:
    if not screen.document.undo():
        screen.desk.say("Nothing to undo.")


def redo(screen: Screen) -> None:
    if not screen.document.redo():
        screen.desk.say("Nothing to redo.")


def pick_theme(screen: Screen) -> None:
    desk = screen.desk

    def use(name: str) -> None:
        desk.theme = load_theme(name)
        desk.remember(theme=name)

    def toggle_link() -> None:
        desk.remember(low_bandwidth=not desk.settings.low_bandwidth)

    items = [Item(name, lambda name=name: use(name), "in use" * (name == desk.theme.name)) for name in theme_files()]
    link = f"{'off' if desk.settings.low_bandwidth else 'on'}: the terminal's own colours, and fewer frames"
    Picker(desk, "Theme", [*items, Item("slow link", toggle_link, f"turn {link}")], numbered=True).open()
