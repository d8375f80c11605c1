"""What a field may need, beyond the text, to read a value."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..bands import DEFAULT_REGION
from ..cable_preset import Cable

Values = Mapping[str, Any]


class Preferences:
    """The user's own cables and IARU region. They are asked for only when a name needs them."""

    def cables(self) -> Sequence[Cable]:
        return ()

    def region(self) -> int:
        return DEFAULT_REGION


@dataclass(frozen=True)
class Scope:
    """What a field may need, beyond the text, to read a value."""

    folder: Path = Path()
    bare_unit: str = ""
    siblings: Values = field(default_factory=dict)
    embedded: Callable[[str], Any] = lambda _name: None
    # The cables that a design file defines.
    cables: Sequence[Cable] = ()
    # The design's variables; None where expressions have no place.
    variables: Values | None = None
    user: Preferences = field(default_factory=Preferences)
