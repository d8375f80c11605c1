"""Open, save and leave a design or a bench."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from ...core.errors import InputError
from ...core.formats.read_options import ReadOptions
from ..state import opening
from ..state.app_state import AnyEditor
from ..state.drafts import Slot
from ..state.examples import Example, list_examples
from ..state.search import Item
from ..state.settings import recent_files
from ..widgets.picker import Picker
from ..widgets.prompts import Option, OptionPrompt
from .base import BaseScreen
from .questions import ask_where, confirm_overwrite, pick_file, read_asking


def _editor(screen: BaseScreen) -> AnyEditor:
    assert screen.state.editor
    return screen.state.editor


def _nothing() -> None:
    pass


def _write(screen: BaseScreen, then: Callable[[], object], path: Path) -> None:
    editor = _editor(screen)
    editor.document.save(path, editor.formatter())
    screen.state.messages.say(f"Saved {path}")
    screen.state.remember_file(path)
    then()


def save_as(screen: BaseScreen, then: Callable[[], object] = _nothing) -> None:
    document = _editor(screen).document

    def objection(path: Path) -> str:
        # A slip here could replace the very measurement that the design was made from.
        if path.suffix.lower() != ".toml":
            raise InputError(f"{path.name}: the name ends in .toml; for other formats, use file, export")
        return document.would_overwrite(path)

    suggestion = document.path or Path(document.suggested_name)
    ask_where(screen, "Save as:", suggestion, partial(_write, screen, then), objection, document.kind)


def save(screen: BaseScreen, then: Callable[[], object] = _nothing) -> None:
    document = _editor(screen).document
    if document.path is None:
        save_as(screen, then)
        return
    write = partial(_write, screen, then, document.path)
    confirm_overwrite(screen, document.would_overwrite(document.path), write, partial(save_as, screen, then))


def leaving(screen: BaseScreen, then: Callable[[], object]) -> None:
    """Do something that drops the document, asking first only where there is unsaved work."""
    editor = screen.state.editor
    if editor is None or not editor.document.unsaved:
        then()
        return
    options = [Option("save", partial(save, screen, then)), Option("discard the changes", then)]
    screen.open(OptionPrompt(screen.state, "UNSAVED WORK?", options))


def quit_app(screen: BaseScreen) -> None:
    leaving(screen, screen.quit_app)


def new_design(screen: BaseScreen) -> None:
    leaving(screen, lambda: screen.show_editor(opening.new_design(screen.state)))


def new_bench(screen: BaseScreen) -> None:
    leaving(screen, lambda: screen.show_editor(opening.new_bench(screen.state)))


def open_path(screen: BaseScreen, path: Path, options: ReadOptions, port: int = 1) -> None:
    screen.show_editor(opening.from_file(screen.state, path, options, port))


def open_file(screen: BaseScreen) -> None:
    folder = screen.state.editor.folder() if screen.state.editor else Path()
    leaving(screen, partial(pick_file, screen, "Open", folder, partial(open_path, screen)))


def recent_items(screen: BaseScreen) -> list[Item]:
    return [
        Item(path.name, partial(read_asking, screen, partial(open_path, screen), path), f"recent, in {path.parent}")
        for path in recent_files()
    ]


def example_items(screen: BaseScreen) -> list[Item]:
    def open_example(example: Example) -> None:
        screen.show_editor(opening.from_example(screen.state, example))

    return [Item(f"example: {item.name}", partial(open_example, item), item.title) for item in list_examples()]


def pick_recent(screen: BaseScreen) -> None:
    leaving(screen, lambda: screen.open(Picker(screen.state, "Recent files", recent_items(screen), numbered=True)))


def pick_example(screen: BaseScreen) -> None:
    leaving(screen, lambda: screen.open(Picker(screen.state, "Examples", example_items(screen), numbered=True)))


def offer_drafts(screen: BaseScreen, slots: Iterator[Slot]) -> None:
    """Offer back what an earlier run left, one at a time. Restoring one leaves any others for the next start."""
    with screen.state.messages.reporting():
        for slot in slots:
            with screen.state.messages.reporting():
                _offer_draft(screen, slot, slots)
                return


def _offer_draft(screen: BaseScreen, slot: Slot, rest: Iterator[Slot]) -> None:
    draft = slot.read()

    def go_on_after(action: Callable[[], None]) -> None:
        action()
        offer_drafts(screen, rest)

    options = [
        Option("restore it", lambda: screen.show_editor(opening.from_draft(screen.state, slot))),
        Option("discard it", partial(go_on_after, slot.discard)),
    ]
    later = Option("leave it for later", partial(go_on_after, slot.release))
    when = time.strftime("%d %b %H:%M", time.localtime(draft.time))
    warning = f"There is unsaved work on {Path(draft.folder, draft.name)}, from {when}."
    screen.open(OptionPrompt(screen.state, "UNSAVED WORK FOUND", options, later, warning))
