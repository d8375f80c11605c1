"""Insert, remove, move and tune the tiles of an open design."""

from ...core.errors import InputError
from ...core.tiles.tile import Tile
from ...core.values.e_series import E_SERIES, next_preferred
from .design_editor import DesignEditor

STEPS = ("0.01 %", "0.1 %", "1 %", "5 %", "20 %", "E24", "E12")


def _selected(editor: DesignEditor, verb: str) -> Tile:
    if editor.tile is None:
        raise InputError(f"select a tile to {verb}; row 0 is the source")
    return editor.tile


def step(editor: DesignEditor, direction: int) -> None:
    editor.select(editor.row + direction)


def select_last(editor: DesignEditor) -> None:
    editor.select(len(editor.design.tiles))


def insert(editor: DesignEditor, tile: Tile, before: bool = False, run: object = None) -> None:
    """Beside the selected row, but never beyond the load. A one-port takes the load's place."""
    design = editor.design
    if tile.name and tile.name in (other.name for other in design.tiles):
        tile = tile.named(design.free_name(tile.name.rstrip("0123456789") or "X"))
    replaces_load = tile.is_one_port and bool(design.tiles) and design.tiles[-1].is_one_port
    if replaces_load:
        row = len(design.tiles)
    elif tile.is_one_port:
        row = len(design.tiles) + 1
    else:
        wanted = editor.row if before else editor.row + 1
        row = max(min(wanted, design.last_node + 1), 1)
    editor.change(design.spliced(row, 1 if replaces_load else 0, [tile]), run)
    editor.select(row, keep_run=True)
    if replaces_load:
        editor.messages.say(f"It ends the ladder, so it replaces {design.tiles[-1].summary()}.")


def delete(editor: DesignEditor) -> None:
    summary = _selected(editor, "delete").summary()
    editor.change(editor.design.spliced(editor.row, 1, []))
    editor.messages.say(f"Removed {summary}. Press u to undo.")


def copy(editor: DesignEditor) -> None:
    editor.clipboard = _selected(editor, "copy")
    editor.messages.say(f"Copied {editor.clipboard.summary()}. Press p to paste.")


def cut(editor: DesignEditor) -> None:
    editor.clipboard = _selected(editor, "cut")
    editor.change(editor.design.spliced(editor.row, 1, []))


def paste(editor: DesignEditor, before: bool) -> None:
    if editor.clipboard is None:
        raise InputError("there is nothing to paste; copy a tile with y, or cut one with x")
    insert(editor, editor.clipboard, before)


def move(editor: DesignEditor, direction: int) -> None:
    _selected(editor, "move")
    upper = editor.row if direction > 0 else editor.row - 1
    if not 1 <= upper < len(editor.design.tiles):
        return
    first, second = editor.design.tiles[upper - 1 : upper + 1]
    if second.is_one_port:
        raise InputError(f"{second.summary()} ends the ladder, so it stays in the last row")
    editor.change(editor.design.spliced(upper, 2, [second, first]))
    editor.select(editor.row + direction)


def toggle(editor: DesignEditor, flag: str) -> None:
    tile = _selected(editor, flag)
    if flag not in tile.values:
        raise InputError(f"cannot {flag} a {tile.kind}: it is a one-port")
    editor.change(editor.design.spliced(editor.row, 1, [tile.set(**{flag: not tile.values[flag]})]))


def _stepped(size: float, by: str, direction: int) -> float:
    if by in E_SERIES:
        return next_preferred(size, by, direction)
    return size * (1 + float(by.rstrip(" %")) / 100) ** direction


def tune(editor: DesignEditor, direction: int) -> None:
    design, knob = editor.design, editor.current_knob()
    if knob is None:
        raise InputError("this row has no value to tune; press Enter to edit it, or a to add a part")
    editor.change(knob.turned(design, _stepped(knob.size(design), editor.step, direction)), run=knob)
    editor.knob = knob


def change_step(editor: DesignEditor, direction: int) -> None:
    editor.step = STEPS[(STEPS.index(editor.step) + direction) % len(STEPS)]


def change_field(editor: DesignEditor, direction: int) -> None:
    knobs, current = editor.knobs(), editor.current_knob()
    if current:
        editor.knob = knobs[(knobs.index(current) + direction) % len(knobs)]
