"""The selected tile's values, under the list."""

import numpy as np

from ...core.fields import Flag
from ...core.tiles.kind import Context
from ..canvas import Ink, Piece
from ..workspace import Workspace


def tile_facts(space: Workspace) -> list[str]:
    if not space.tile:
        return []
    with np.errstate(all="ignore"):
        return space.tile.declaration.details(
            space.tile.values, Context(np.array([space.marker()]), space.design.reference)
        )


def heading(space: Workspace) -> str:
    tile = space.tile
    return "source" if tile is None else f"{tile.name}: {tile.kind}" if tile.name else f"row {space.row}: {tile.kind}"


def inspector_lines(space: Workspace) -> list[list[Piece]]:
    """The fields that are set, with the one that + and - would tune marked; then what follows from them."""
    tile, current = space.tile, space.current_field()
    if tile:
        given = dict(tile.given)
        shown = [(f, tile.effective(f.name)) for f in tile.declaration.fields if f.name in given or f == current]
    else:
        shown = list(zip(space.design.source.FIELDS, (space.design.source.power, space.design.source_z), strict=True))
    width = max((len(field.label) for field, _ in shown), default=0)
    lines: list[list[Piece]] = []
    for field, value in shown:
        text = "yes" if isinstance(field, Flag) else " ".join(field.split(value)).strip()
        line = [(f"{field.label:<{width}}  ", Ink.DIM), (text, Ink.TEXT)]
        if field == current:
            line = [(line[0][0], Ink.ACCENT), (text, Ink.ACCENT), (f"  +- by {space.step} (s)", Ink.DIM)]
        lines.append(line)
    return lines + [[(fact, Ink.DIM)] for fact in tile_facts(space)]
