"""The syntax of a range of anything: `1:3`, `1-3`, `1..3` or `1 to 3`."""

import re

from .units import normalise_typed

# A dash parts two values where one stands on each side of it, unless it is an exponent's sign.
_DASH = r"(?<=[\w.])(?<![0-9.][eE]) ?- ?(?=[0-9.])"
_BETWEEN_ENDS = rf":|\.\.|(?i: to )|{_DASH}"


def split_range(text: str) -> list[str]:
    """The text of each end. There may be more or fewer than two."""
    return [end.strip() for end in re.split(_BETWEEN_ENDS, normalise_typed(text))]
