"""The selected tile's values, under the list."""

import numpy as np

from ...core.design.knobs import Knob
from ...core.tiles.kind import Context
from ..plots.canvas import Ink, Piece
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
    design, tile, current = space.design, space.tile, space.current_knob()
    owner = tile or design.source
    fields, bound = tile.declaration.fields if tile else design.source.FIELDS, dict(owner.expressions)
    rows: list[tuple[Knob, str, str]] = []
    for field in fields:
        knob = Knob(space.row, field.name, field)
        if not tile or knob == current or field.name in bound or field.name in dict(tile.given):
            value = knob.value(design)
            text = (
                f"{knob.text(design, 5)} {bound[field.name]}" if field.name in bound else " ".join(field.split(value))
            )
            rows.append((knob, field.label, text.strip()))
    names = [knob.name for knob in space.knobs() if knob.field is None] if tile else design.variable_by_name
    rows += [(Knob(0, name), name, design.variable_by_name[name].text()) for name in names]
    width = max((len(label) for _, label, _ in rows), default=0)
    lines: list[list[Piece]] = [
        [(f"{label:<{width}}  {text}", Ink.ACCENT), (f"  +- by {space.step} (s)", Ink.DIM)]
        if knob == current
        else [(f"{label:<{width}}  ", Ink.DIM), (text, Ink.TEXT)]
        for knob, label, text in rows
    ]
    facts: list[list[Piece]] = [[(fact, Ink.DIM)] for fact in tile_facts(space)]
    return lines + facts
