"""Add, remove, move and tune the tiles."""

import math
from typing import Any

from ...core.errors import InputError
from ...core.tiles.kind import Starter
from ...core.tiles.registry import KINDS
from ...core.tiles.tile import Tile
from ...core.values.e_series import E_SERIES, next_preferred
from ..modes.picker import Item, Picker
from ..text import sentence
from ..workspace import STEPS, Workspace
from .forms import chooser_for, edit_row


def selected(space: Workspace, verb: str) -> Tile:
    if space.tile is None:
        raise InputError(f"select a tile to {verb}; row 0 is the source")
    return space.tile


def insert(space: Workspace, tile: Tile, before: bool = False) -> None:
    """Beside the selected row, but never beyond the load. A one-port takes the load's place."""
    design, last = space.design, len(space.design.tiles)
    if tile.name and tile.name in (other.name for other in design.tiles):
        tile = tile.named(design.free_name(tile.name.rstrip("0123456789") or "X"))
    row, count = max(min(space.row + (not before), design.last_node + 1), 1), 0
    if tile.is_one_port:
        count = int(last > 0 and design.tiles[-1].is_one_port)
        row = last + 1 - count
    space.change(design.spliced(row, count, [tile]))
    space.select(row)
    if count:
        space.desk.say(f"It ends the ladder, so it replaced {design.tiles[-1].summary()}. Press u to undo.")


def _start(space: Workspace, kind: str, starter: Starter, before: bool) -> None:
    name = space.design.free_name(starter.name_prefix) if starter.name_prefix else ""

    def place(picked: Any = None) -> None:
        insert(space, Tile.of(kind, name, **starter.values, **({starter.pick: picked} if picked else {})), before)
        if starter.pick != "file":
            edit_row(space)

    if starter.pick:
        chooser_for(space, starter.pick)(place).open()
    else:
        place()


def add(space: Workspace, before: bool) -> None:
    omega = 2 * math.pi * (space.marker() or float(space.solution().f[-1]) or 1e6)
    starters = [(kind, starter) for kind in KINDS.values() for starter in kind.starters(omega, space.design.reference)]
    # Resistors are rare in a ladder, so they leave the single digits to other tiles.
    starters.sort(key=lambda item: item[1].name_prefix == "R")
    items = [
        Item(
            starter.title,
            lambda kind=kind, starter=starter: _start(space, kind.name, starter, before),
            starter.about or sentence(kind.help).partition(". ")[0].rstrip("."),
        )
        for kind, starter in starters
    ]
    at_end = space.design.terminated and space.row == len(space.design.tiles)
    where = "before" if (before or at_end) and space.row else "after"
    Picker(space.desk, f"Add {where} row {space.row}", items, numbered=True).open()


def delete(space: Workspace) -> None:
    summary = selected(space, "delete").summary()
    space.change(space.design.spliced(space.row, 1, []))
    space.desk.say(f"Removed {summary}. Press u to undo.")


def copy(space: Workspace) -> None:
    space.clipboard = selected(space, "copy")
    space.desk.say(f"Copied {space.clipboard.summary()}. Press p to paste.")


def cut(space: Workspace) -> None:
    space.clipboard = selected(space, "cut")
    space.change(space.design.spliced(space.row, 1, []))


def paste(space: Workspace, before: bool) -> None:
    if space.clipboard is None:
        raise InputError("there is nothing to paste; copy a tile with y, or cut one with x")
    insert(space, space.clipboard, before)


def move(space: Workspace, direction: int) -> None:
    selected(space, "move")
    upper = space.row if direction > 0 else space.row - 1
    if 1 <= upper < len(space.design.tiles):
        pair = space.design.tiles[upper - 1 : upper + 1]
        if pair[1].is_one_port:
            raise InputError(f"{pair[1].summary()} ends the ladder, so it stays in the last row")
        space.change(space.design.spliced(upper, 2, pair[::-1]))
        space.select(space.row + direction)


def toggle(space: Workspace, flag: str) -> None:
    tile = selected(space, flag)
    if flag not in tile.values:
        raise InputError(f"cannot {flag} a {tile.kind}: it is a one-port")
    space.change(space.design.spliced(space.row, 1, [tile.set(**{flag: not tile.values[flag]})]))


def stepped(size: float, step: str, direction: int) -> float:
    if step in E_SERIES:
        return next_preferred(size, step, direction)
    return size * (1 + float(step.rstrip(" %")) / 100) ** direction


def tune(space: Workspace, direction: int) -> None:
    design, knob = space.design, space.current_knob()
    if knob is None:
        raise InputError("this row has no value to tune; press Enter to edit it, or a to add a part")
    space.change(knob.turned(design, stepped(knob.size(design), space.step, direction)), knob)
    space.knob = knob


def change_step(space: Workspace, direction: int) -> None:
    space.step = STEPS[(STEPS.index(space.step) + direction) % len(STEPS)]


def change_field(space: Workspace, direction: int) -> None:
    knobs, current = space.knobs(), space.current_knob()
    if current:
        space.knob = knobs[(knobs.index(current) + direction) % len(knobs)]
