"""The one place that talks to plotext. It draws a trace as a layer of braille cells."""

from functools import lru_cache

import numpy as np

from ...core.numeric import Array
from .canvas import BLANK, Canvas, Ink
from .geometry import polyline

DOTS_ACROSS, DOTS_DOWN = 2, 4
# Without braille or colour, traces differ by glyph.
_GLYPHS = {Ink.TRACE1: "#", Ink.TRACE2: "*", Ink.TRACE3: "+", Ink.TRACE4: "x", Ink.FROZEN: "o", Ink.FAINT: ":"}


@lru_cache(maxsize=24)
def _layer(dots: bytes, joined: bytes, width: int, height: int) -> Array:
    """The steps that a plotext figure takes for one signal; the figure itself takes several times as long.

    They are private, so plotext's version is pinned, and a test compares the result with a figure's.
    """
    # plotext is slow to import, so only drawing pays for it.
    from plotext import marker, matrix
    from plotext._constants.numerical import limit_delta
    from plotext._signal.grid import grid
    from plotext._signal.signal import signal_class

    places, braille = (np.frombuffer(dots, np.int64).reshape(-1, 2) + 0.5).tolist(), marker("braille")
    signal = signal_class(len(places))
    for x, y in places:
        signal._append_point(x, y, braille)
    for index in np.flatnonzero(np.frombuffer(joined, bool)).tolist():
        signal._set_connected(index)
    signal._rescale_x((0, width * DOTS_ACROSS), width, limit_delta)
    signal._rescale_y((height * DOTS_DOWN, 0), height, limit_delta)
    points, cells = signal._plot()._get_points(), matrix(width, height)
    points.squash(grid(width, height))
    cells._insert_points(points)
    rows = cells.string(colorless=True).replace("\n", "")
    return np.frombuffer(rows.encode("utf-32-le"), "<u4").reshape(height, width)


def glyph_of(canvas: Canvas, ink: Ink) -> str | None:
    """The letter that stands in for braille, where one is needed."""
    if canvas.look.ascii:
        return _GLYPHS.get(ink, ".")
    return None if canvas.look.colour or ink == Ink.TRACE1 else _GLYPHS.get(ink)


def legend_mark(canvas: Canvas, ink: Ink) -> str:
    return glyph_of(canvas, ink) or "━"


def draw_trace(canvas: Canvas, x: Array, y: Array, ink: Ink) -> None:
    """Join points given in dots from the lower left. NaN breaks the line; anything outside is clipped."""
    if not canvas.letters.size or not len(x):
        return
    dots, joined = polyline(x, y, canvas.width * DOTS_ACROSS, canvas.height * DOTS_DOWN)
    if len(dots):
        layer = _layer(dots.tobytes(), joined.tobytes(), canvas.width, canvas.height)
        glyph = glyph_of(canvas, ink)
        canvas.lay(np.where(layer == BLANK, BLANK, ord(glyph)) if glyph else layer, ink)


def cell_of(canvas: Canvas, x: float, y: float) -> tuple[int, int] | None:
    """The column and row that hold a dot, where it is on the canvas."""
    if not (0 <= x <= canvas.width * DOTS_ACROSS and 0 <= y <= canvas.height * DOTS_DOWN):
        return None
    return min(int(x // DOTS_ACROSS), canvas.width - 1), max(canvas.height - 1 - int(y // DOTS_DOWN), 0)
