"""Fit text to a number of cells."""

from rich.cells import cell_len, set_cell_size

from ..text import safe

_NUMERALS = "0123456789."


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
