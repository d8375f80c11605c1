"""Each tile's matrix over all frequencies at once, kept for as long as the tile is unchanged."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .. import limits
from ..design.design import Design
from ..errors import InputError
from ..network.chain import OPEN, THRU, Chain, State
from ..numeric import Reals
from ..tiles.kind import Context
from ..tiles.tile import Tile
from ..values.arguments import as_frequencies

# A tile's matrix, or what it presents where it ends the ladder; and its notices.
_Computed = tuple[Chain | State, list[str]]


class Ladder(NamedTuple):
    """A design's tiles as numbers: a matrix for each two-port, and the state that ends them."""

    context: Context
    chains: list[Chain]
    end: State
    notices: list[str]


def _checked_frequencies(design: Design, f: ArrayLike | None) -> Reals:
    frequencies = design.frequencies() if f is None else as_frequencies(f)
    if not 0 <= frequencies.min() <= frequencies.max() <= limits.FREQUENCY:
        raise InputError("a frequency is missing, negative or impossibly high")
    limits.check(len(frequencies) * len(design.tiles), limits.TILE_POINTS, "tiles times points")
    return frequencies


class TileCache:
    """Works out the tiles of one design after another, computing again only those that changed."""

    def __init__(self, polar: bool = False) -> None:
        self._context = Context(np.empty(0), 0, polar)
        self._cache: dict[object, _Computed] = {}

    def ladder(self, design: Design, f: ArrayLike | None = None) -> Ladder:
        """At the frequencies `f`, in hertz; by default, over the design's own sweep."""
        frequencies = _checked_frequencies(design, f)
        if design.reference != self._context.reference or not np.array_equal(frequencies, self._context.f):
            self._context = Context(frequencies, design.reference, self._context.polar)
            self._cache = {}
        kept: dict[object, _Computed] = {}
        chains: list[Chain] = []
        end = OPEN
        notices: list[str] = []
        last_node = design.last_node
        with np.errstate(all="ignore"):
            for row, tile in enumerate(design.tiles, 1):
                ends_ladder = row > last_node
                # Arrays cannot be hashed, so a tile of many runs is never found again.
                key = object() if tile.many else (tile.kind, tile.given, ends_ladder)
                computed = self._cache.get(key) or self._compute(tile, ends_ladder)
                kept[key] = computed
                result, said = computed
                if said:
                    notices += [f"{design.label(row)}: {notice}" for notice in dict.fromkeys(said)]
                if isinstance(result, Chain):
                    chains.append(result)
                else:
                    end = result
        self._cache = kept
        return Ladder(self._context, chains, end, notices)

    def _compute(self, tile: Tile, ends_ladder: bool) -> _Computed:
        if tile.bypassed:
            return THRU, []
        context = self._context
        context.notices = []
        if ends_ladder:
            return tile.declaration.termination(tile.values, context), context.notices
        return tile.declaration.oriented(tile.values, context), context.notices
