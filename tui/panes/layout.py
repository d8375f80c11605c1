"""Share the terminal between the list, the plots and the details."""

from typing import NamedTuple

from ..plots.canvas import Canvas

_LIST_WIDTH = 40
_DETAILS_WIDTH = 31


class Layout(NamedTuple):
    side: Canvas
    smith: Canvas | None = None
    rect: Canvas | None = None
    details: Canvas | None = None


def _beside(canvas: Canvas, x: int, width: int | None = None) -> Canvas:
    canvas.upright(x)
    return canvas.part(x + 1, 0, width)


def arrange(body: Canvas, plot: str, one_plot: bool) -> Layout:
    width, height = body.width, body.height
    if width < 60:
        # Too narrow for two columns: the plot goes under the list.
        top = height if height < 16 else height // 2
        below = body.part(0, top)
        return Layout(body.part(0, 0, None, top), *((below, None) if plot == "smith" else (None, below)))
    side = min(_LIST_WIDTH + max(width - 120, 0) // 6, 56, width // 2 + (width < 80) * 4)
    rest = width - side - 1
    if not one_plot and rest - 2 * height >= 40:
        smith = 2 * height + 1
        return Layout(body.part(0, 0, side), _beside(body, side, smith), _beside(body, side + smith + 1))
    if not one_plot and height >= 28:
        rows = min(height * 2 // 3, height - 11, rest // 2)
        rows -= 1 - rows % 2
        upper = body.part(0, 0, None, rows)
        body.rule(rows)
        lower = body.part(0, rows + 1)
        if rest - 2 * rows <= _DETAILS_WIDTH:
            side = max(side, min(width - 2 * rows - 4, 56))
            return Layout(upper.part(0, 0, side), _beside(upper, side), lower)
        details = min(rest - 2 * rows - 2, 40)
        smith = _beside(upper, side, rest - details - 1)
        return Layout(upper.part(0, 0, side), smith, lower, _beside(upper, width - details - 1))
    only = _beside(body, side)
    return Layout(body.part(0, 0, side), *((only, None) if plot == "smith" else (None, only)))
