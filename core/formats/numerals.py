"""Numbers as programs write them."""

import re

from ..errors import InputError, quoted

UNSIGNED = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
NUMBER = re.compile(rf"[+-]?{UNSIGNED}")
LARGEST = 1e60


def number_on(line: int, text: str) -> float:
    """A finite number, or an error that names the line."""
    if not NUMBER.fullmatch(text) or abs(float(text)) >= LARGEST:
        raise InputError(f"line {line}: {quoted(text)} is not a number")
    return float(text)
