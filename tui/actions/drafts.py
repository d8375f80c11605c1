"""Keep unsaved work safe, and offer back what an earlier run left."""

import time
from collections.abc import Callable, Iterator
from pathlib import Path

from ...core.design.design import Design
from ...core.documents.design_reader import parse_design
from ...core.errors import located
from ..desk import Desk
from ..modes.prompts import Options
from ..modes.screen import Screen
from ..state.document import Document
from ..state.drafts import Slot, abandoned, draft_for
from ..state.settings import UserPreferences
from .documents import show, show_bench


def _unsaved(desk: Desk) -> Screen | None:
    screen = desk.modes[0]
    return screen if isinstance(screen, Screen) and screen.document.unsaved and not desk.finished else None


def draft_is_behind(desk: Desk) -> bool:
    screen = _unsaved(desk)
    return desk.keeper.is_behind(screen and screen.document.value)


def keep_draft(desk: Desk, wait: bool = False) -> None:
    """Bring the draft up to date: write it, or remove it once the work is saved or given up."""
    keeper, screen = desk.keeper, _unsaved(desk)
    with desk.reporting("; unsaved work is not being backed up, so save it soon"):
        if keeper.busy and not wait:
            return
        try:
            keeper.finish()
        finally:
            if screen and draft_is_behind(desk):
                document = screen.document
                draft = draft_for(
                    document.path, document.suggested_name, not isinstance(document.value, Design), document.on_disk
                )
                formatter = screen.formatter()
                keeper.keep(document.value, draft, lambda: formatter(Path(draft.folder)))
            elif draft_is_behind(desk):
                keeper.drop()
        if wait:
            keeper.finish()


def _restore(desk: Desk, slot: Slot) -> None:
    from ...core.documents.bench_file import parse_bench

    draft = slot.read()
    path = Path(draft.folder, draft.name)
    with located(f"the draft {slot.path}"):
        value = parse_bench(draft.text) if draft.is_bench else parse_design(draft.text, path.parent, UserPreferences())
    document = Document(value, path if draft.has_file else None, str(path))
    document.on_disk = bytes.fromhex(draft.on_disk) or None
    document.mark_unsaved()
    (show_bench if draft.is_bench else show)(desk, document)  # pyright: ignore[reportArgumentType]
    desk.keeper.adopt(slot)
    desk.say("Restored. It is not saved yet: press Ctrl+S.")


def offer_drafts(desk: Desk, slots: Iterator[Slot] | None = None) -> None:
    """One at a time. Restoring one leaves any others for the next start."""
    slots = slots or abandoned()
    with desk.reporting():
        for slot in slots:
            with desk.reporting():
                _offer(desk, slot, slots)
                return


def _offer(desk: Desk, slot: Slot, rest: Iterator[Slot]) -> None:
    draft = slot.read()

    def onwards(action: Callable[[], None]) -> None:
        action()
        offer_drafts(desk, rest)

    when = time.strftime("%d %b %H:%M", time.localtime(draft.time))
    options = [("restore it", lambda: _restore(desk, slot)), ("discard it", lambda: onwards(slot.discard))]
    note = f"There is unsaved work on {Path(draft.folder, draft.name)}, from {when}."
    Options(desk, "UNSAVED WORK FOUND", options, ("leave it for later", lambda: onwards(slot.release)), note).open()
