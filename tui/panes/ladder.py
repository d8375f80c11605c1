"""The list of tiles, which reads as a schematic from the source down to the load."""

from ...core.values.notation import GAP, impedance, rectangular, si
from ..plots.canvas import Canvas, Ink
from ..workspace import Workspace


def row_count(space: Workspace) -> int:
    """The source, the tiles, and the open end if there is one."""
    return space.design.last_node + 2


def _describe(space: Workspace, row: int) -> tuple[str, str]:
    design = space.design
    if row == 0:
        return "(~) ", f"{si(design.source.power, 'W')}, {rectangular(design.source_z, 4)} Ω"
    if row > len(design.tiles):
        return " o  ", "open end"
    tile = design.tiles[row - 1]
    flags = [word for flag, word in (("bypass", "off"), ("invert", "inv"), ("flip", "flip")) if tile.values.get(flag)]
    text = " ".join(filter(None, (tile.name, f"[{' '.join(flags)}]" if flags else "", tile.summary())))
    ends = design.terminated and row == len(design.tiles)
    return " │  " if tile.bypassed else " ╧  " if ends else tile.declaration.glyph(tile.values), text


def draw_ladder(canvas: Canvas, space: Workspace, top: int) -> None:
    design, solution = space.design, space.at_marker()
    digits = max(len(str(len(design.tiles))), 2)
    canvas.write(0, 0, f"{'Row':>{digits + 1}}      Tile", Ink.DIM)
    canvas.write_right(canvas.width - 1, 0, "Z looking in", Ink.DIM)
    rows = range(top, min(top + canvas.height - 1, row_count(space)))
    for y, row in enumerate(rows, 1):
        selected = row == space.row
        muted = row > len(design.tiles) or (row > 0 and design.tiles[row - 1].bypassed)
        ink = Ink.SELECTED if selected else Ink.DIM if muted else Ink.TEXT
        line = canvas.part(0, y, None, 1).clear(ink)
        glyph, text = _describe(space, row)
        line.write(0, 0, f"{'▸' if selected else ' '}{row if row <= len(design.tiles) else '':>{digits}}", ink)
        line.write(digits + 2, 0, glyph, ink if selected or muted else Ink.ACCENT)
        end = line.width - 1
        if 1 <= row <= len(design.tiles):
            watched = row - 1 == min(space.view.node, design.last_node)
            z = impedance(solution.states[row - 1].z().item()) if design.impedance_is_known(row - 1) else GAP
            end = line.write_right(end, 0, z, Ink.TRACE1 if watched and not selected else ink) - 1
        line.write(digits + 7, 0, text, ink, end - digits - 7)
    if top:
        canvas.write(canvas.width - 1, 1, "↑", Ink.ACCENT)
    if rows.stop < row_count(space):
        canvas.write(canvas.width - 1, canvas.height - 1, "↓", Ink.ACCENT)
