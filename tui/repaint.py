"""The fewest escape codes that turn one canvas into the next.

Textual restates both colours around every run of text, which costs four times the bytes on a plot.
"""

from collections.abc import Iterable

import numpy as np
from rich.cells import get_character_cell_size
from rich.color import Color, ColorSystem
from rich.style import Style

from .plots.canvas import BLANK, Canvas, Ink
from .state.theme import Theme

_ATTRIBUTES = {"bold": "1", "dim": "2", "italic": "3", "underline": "4", "reverse": "7"}
# The codes of a cell's attributes, foreground and background.
_Pen = tuple[str, str, str]
_RESET: _Pen = ("", "39", "49")


class Repainter:
    def __init__(self, theme: Theme, colours: ColorSystem) -> None:
        def code(colour: Color | None, foreground: bool) -> str:
            return ";".join((colour or Color.default()).downgrade(colours).get_ansi_codes(foreground))

        def pen(style: Style) -> _Pen:
            attributes = ";".join(number for name, number in _ATTRIBUTES.items() if getattr(style, name))
            return attributes, code(style.color, True), code(style.bgcolor, False)

        self.theme, self._pens = theme, [pen(style) for style in theme.styles]
        # Blanks look alike in all inks that have the same background.
        looks = [(pen[2], *(pen[:2] if {"4", "7"} & set(pen[0].split(";")) else ())) for pen in self._pens]
        self._blank = np.array([looks.index(look) for look in looks])
        self._switches = {
            (a, b): self._switch(first, self._pens[b])
            for a, first in [*enumerate(self._pens), (-1, _RESET)]
            for b in Ink
        }

    @staticmethod
    def _switch(old: _Pen, new: _Pen) -> str:
        codes = []
        if old[0] and old[0] != new[0]:
            codes, old = ["0"], _RESET
        codes += [after for before, after in zip(old, new, strict=True) if before != after]
        return f"\x1b[{';'.join(codes)}m" if codes else ""

    def whole(self, canvas: Canvas) -> str:
        return self._rows(canvas, range(canvas.height), -1) + "\x1b[0m"

    def _rows(self, canvas: Canvas, rows: Iterable[int], ink: int) -> str:
        output = []
        for y in rows:
            output.append(f"\x1b[{y + 1};1H")
            for text, wanted in canvas.runs(y):
                output += [self._switches[ink, wanted], text]
                ink = wanted
        return "".join(output)

    def between(self, old: Canvas, new: Canvas) -> str:
        """For two canvases of one size. It starts and ends with no style set."""
        before, inks = (
            np.where(canvas.letters == BLANK, self._blank[canvas.inks], canvas.inks) for canvas in (old, new)
        )
        changed = (old.letters != new.letters) | (before != inks)
        # A row with double-width characters is written whole, so that none is cut in half.
        wide = ~(old.letters.all(axis=1) & new.letters.all(axis=1)) & changed.any(axis=1)
        for letter in set(new.letters[changed].tolist()):
            if not 0x2500 <= letter <= 0x28FF and get_character_cell_size(chr(letter)) == 2:
                wide |= (changed & (new.letters == letter)).any(axis=1)
        changed[wide] = False
        blank_of, output, ink, at = self._blank.tolist(), [], -1, (-1, -1)
        rows, columns = (index.tolist() for index in np.nonzero(changed))
        for y, x, letter, wanted in zip(
            rows, columns, new.letters[changed].tolist(), inks[changed].tolist(), strict=True
        ):
            if (y, x) != at:
                output.append(f"\x1b[{x + 1}G" if y == at[0] else f"\x1b[{y + 1};{x + 1}H")
            if wanted != ink and not (letter == BLANK and ink >= 0 and blank_of[ink] == wanted):
                output.append(self._switches[ink, wanted])
                ink = wanted
            output.append(chr(letter))
            at = (y, x + 1)
        codes = "".join(output) + self._rows(new, np.flatnonzero(wide).tolist(), ink)
        return codes + "\x1b[0m" * bool(codes)
