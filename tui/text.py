"""Make any text safe to show, plain ASCII where the terminal needs it, and short enough for its place."""

import unicodedata

from rich.cells import cell_len, set_cell_size

_SPELLED = {
    "Ω": "ohm",
    "°": "deg",
    "∞": "inf",
    "λ": "wl",
    "±": "+/-",
    "√": "sqrt ",
    "≥": ">=",
    "≤": "<=",
    "²": "^2",
    "μ": "mu",
}
# Each character of a key is replaced by the one at the same place in its value.
_LOOK_ALIKES = {
    "µΓγσεδ": "uGgsed",
    "∠–−…‖·×÷": "@--~|.x/",
    "▸‹›↑↓←→▲▼": "><>^v<>^v",
    "●◆□▽": "@*MA",
    "─━│┊║═": "-=|:H=",
    "╞╡╧├┤┬┴┌┐└┘": "+|=+|++++++",
    # The ends of a scrollbar.
    "▁▂▃▄▅▆▇": "       ",
}
_TO_ASCII = str.maketrans(_SPELLED) | str.maketrans("".join(_LOOK_ALIKES), "".join(_LOOK_ALIKES.values()))
_NUMERALS = "0123456789."


def _printable(letter: str) -> str:
    if letter.isprintable():
        return letter
    return " " if letter.isspace() else "?"


def safe(text: str, ascii_only: bool = False) -> str:
    """One line with no control character, so that a name can never act as a terminal escape."""
    if not text.isprintable():
        text = "".join(map(_printable, text))
    if text.isascii():
        return text
    if not ascii_only:
        return unicodedata.normalize("NFC", text)
    spelled = unicodedata.normalize("NFKD", text.translate(_TO_ASCII))
    unaccented = "".join(letter for letter in spelled if not unicodedata.combining(letter))
    return unaccented.encode("ascii", "replace").decode()


def ascii_stand_in(letter: str) -> str:
    """ASCII of the same width, for text that has already been laid out."""
    width = cell_len(letter)
    return safe(letter, ascii_only=True)[:width].ljust(width, "?")


def fitted(text: str, width: int, ascii_only: bool = False) -> str:
    """At most `width` cells. Text that does not fit ends in an ellipsis, and never in part of a number."""
    if cell_len(text) <= width:
        return text
    if width <= 0:
        return ""
    kept = set_cell_size(text, width - 1)
    if text[len(kept) : len(kept) + 1] in tuple(_NUMERALS):
        kept = kept.rstrip(_NUMERALS)
    return kept + ("~" if ascii_only else "…")


def sentence(text: str) -> str:
    """Help text is shared with the docs, where backquotes mark code."""
    return text.replace("`", "")
