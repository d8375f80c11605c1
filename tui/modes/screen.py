"""A screen that edits a document, and is driven by a table of actions."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from ..desk import Hints, Mode
from ..plots.canvas import Canvas, Ink, Piece
from ..state.document import Document
from .pager import Pager
from .picker import Item, Picker
from .prompts import Options

_KEY_NAMES = {"up": "↑", "down": "↓", "left": "←", "right": "→", "pageup": "PgUp", "pagedown": "PgDn", " ": "Space"}


class Action(NamedTuple):
    """One row of the table that feeds the keys, the option menus, the palette, the footer and the help."""

    name: str
    keys: str
    # Its place in the option menus, such as "plots/smith/grid". Digits follow the table's order.
    menu: str
    title: str
    run: Callable[[Any], object]
    # Its place in the footer, and its word there.
    footer: tuple[int, str] | None = None


def key_name(key: str) -> str:
    return _KEY_NAMES.get(key, key if len(key) == 1 else key.title())


def submenu(actions: Sequence[Action], path: Sequence[str]) -> list[str]:
    places = (action.menu.split("/") for action in actions if action.menu)
    return list(
        dict.fromkeys(place[len(path)] for place in places if place[: len(path)] == list(path) and place[len(path) :])
    )


def digits_of(actions: Sequence[Action], action: Action) -> str:
    """What to press after `o`."""
    place = action.menu.split("/") if action.menu else []
    return " ".join(str(submenu(actions, place[:depth]).index(label) + 1) for depth, label in enumerate(place))


class Screen(Mode):
    opaque = True
    # The actions that the footer draws on. A screen may have more, which cost time to load.
    basic_actions: Sequence[Action] = ()
    introduction = ""
    document: Document[Any]

    @property
    def actions(self) -> Sequence[Action]:
        return self.basic_actions

    def _keys(self, action: Action) -> list[str]:
        keymap = self.desk.keymap
        usual = [key for key in action.keys.split() if not any(key in keys for keys in keymap.values())]
        return keymap.get(action.name, usual)

    @cached_property
    def _basic_bindings(self) -> Mapping[str, Action]:
        return {key: action for action in self.basic_actions for key in self._keys(action)}

    def formatter(self) -> Callable[[Path], str]:
        """Gives the file of the document as it is now, for the folder that it is to be saved in."""
        raise NotImplementedError

    def notices(self) -> Sequence[str]:
        """Warnings that hold for as long as the document stays as it is."""
        return ()

    def folder(self) -> Path:
        return self.document.path.parent if self.document.path else Path()

    def show(self) -> None:
        self.desk.modes = [self]

    def keys_of(self, action: Action) -> list[str]:
        return [key_name(key) for key in self._keys(action)]

    def action_for(self, key: str) -> Action | None:
        # The tools take a moment to load, so an everyday key does not ask for them.
        return self._basic_bindings.get(key) or next((a for a in self.actions if key in self._keys(a)), None)

    def key(self, key: str) -> None:
        if action := self.action_for(key):
            action.run(self)

    def hints(self) -> Hints:
        """Actions with the same footer word share an entry."""
        entries: dict[str, list[str]] = {}
        listed = [(action.footer, action) for action in self.basic_actions if action.footer]
        for (_, word), action in sorted(listed, key=lambda item: item[0]):
            entries.setdefault(word, []).extend(self.keys_of(action)[:1])
        return [("".join(keys), word) for word, keys in entries.items() if keys]

    def open_menu(self, *path: str) -> None:
        by_place = {action.menu: action for action in self.actions}

        def pick(label: str) -> Callable[[], object]:
            action = by_place.get("/".join((*path, label)))
            return (lambda: action.run(self)) if action else (lambda: self.open_menu(*path, label))

        options = [(label, pick(label)) for label in submenu(self.actions, path)]
        back = ("back", lambda: self.open_menu(*path[:-1])) if path else None
        Options(self.desk, f"{path[-1].upper()}?" if path else "OPTION?", options, back).open()

    def _routes(self, action: Action) -> tuple[str, str]:
        digits = digits_of(self.actions, action)
        return " ".join(self.keys_of(action)), f"o {digits}" if digits else ""

    def open_palette(self) -> None:
        items = [
            Item(action.title, lambda action=action: action.run(self), "   ".join(filter(None, self._routes(action))))
            for action in self.actions
            if action.menu
        ]
        Picker(self.desk, "Commands", items).open()

    def open_help(self) -> None:
        def lines(canvas: Canvas) -> list[list[Piece]]:
            page = [[(line, Ink.TEXT)] for line in canvas.wrap(self.introduction, min(canvas.width - 2, 100))]
            groups: dict[str, list[Action]] = {"moving about": []}
            for action in sorted(self.actions, key=lambda action: not action.menu.startswith("row")):
                groups.setdefault(action.menu.partition("/")[0] or "moving about", []).append(action)
            for group, actions in groups.items():
                page += [[], [(f"{'KEY':<14}{'MENU':<10}{group.upper()}", Ink.DIM)]]
                for action in actions:
                    keys, digits = self._routes(action)
                    page.append([(f"{keys:<13} ", Ink.ACCENT), (f"{digits:<10}", Ink.DIM), (action.title, Ink.TEXT)])
            return page

        Pager(self.desk, "Help", lines).open()

    def open_messages(self) -> None:
        messages = list(dict.fromkeys([*((notice, Ink.WARNING) for notice in self.notices()), *self.desk.log[::-1]]))

        def lines(canvas: Canvas) -> list[list[Piece]]:
            wrapped = [[*([(line, ink)] for line in canvas.wrap(text, canvas.width - 2)), []] for text, ink in messages]
            return [line for block in wrapped for line in block] or [[("There are no warnings or errors.", Ink.DIM)]]

        Pager(self.desk, "Messages, newest first", lines).open()
