"""Each tile's matrix over all frequencies at once, kept for as long as the tile is unchanged."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .. import limits
from ..design.design import Design
from ..errors import InputError
from ..network.chain import OPEN, THRU, Chain, State
from ..tiles.kind import Context
from ..tiles.tile import Tile

_Computed = tuple[Chain | State, list[str]]


class Ladder(NamedTuple):
    """A design's tiles as numbers: a matrix for each two-port, and the state that ends them."""

    context: Context
    chains: list[Chain]
    end: State
    notices: list[str]


class TileCache:
    """Works out the tiles of one design after another, computing again only those that changed."""

    def __init__(self, polar: bool = False) -> None:
        self._context = Context(np.empty(0), 0, polar)
        self._cache: dict[object, _Computed] = {}

    def ladder(self, design: Design, f: ArrayLike | None = None) -> Ladder:
        frequencies = design.frequencies() if f is None else np.array(f, float, ndmin=1)
        if (
            frequencies.ndim != 1
            or not len(frequencies)
            or not 0 <= frequencies.min() <= frequencies.max() <= limits.FREQUENCY
        ):
            raise InputError("a frequency is missing, negative or impossibly high")
        limits.check(len(frequencies) * len(design.tiles), limits.TILE_POINTS, "tiles times points")
        if design.reference != self._context.reference or not np.array_equal(frequencies, self._context.f):
            self._context, self._cache = Context(frequencies, design.reference, self._context.polar), {}
        kept: dict[object, _Computed] = {}
        chains, end, notices, last = [], OPEN, [], len(design.tiles) if design.terminated else 0
        with np.errstate(all="ignore"):
            for row, tile in enumerate(design.tiles, 1):
                key = object() if tile.many else (tile.kind, tile.given, row == last)
                result, said = kept[key] = self._cache.get(key) or self._compute(tile, row == last)
                if said:
                    notices += [f"{design.label(row)}: {notice}" for notice in dict.fromkeys(said)]
                if isinstance(result, Chain):
                    chains.append(result)
                else:
                    end = result
        self._cache = kept
        return Ladder(self._context, chains, end, notices)

    def _compute(self, tile: Tile, ends: bool) -> _Computed:
        if tile.bypassed:
            return THRU, []
        context, kind = self._context, tile.declaration
        context.notices = []
        return (kind.termination if ends else kind.oriented)(tile.values, context), context.notices
