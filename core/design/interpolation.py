"""Change how all of a design's data is interpolated."""

from dataclasses import replace

from ..tiles.kinds.data import INTERPOLATION
from .design import Design


def with_polar_interpolation(design: Design) -> Design:
    """With `interpolation = "polar"` on every tile that has the field."""
    tiles = [
        tile.set(interpolation="polar") if INTERPOLATION in tile.declaration.fields else tile for tile in design.tiles
    ]
    return replace(design, tiles=tuple(tiles))
