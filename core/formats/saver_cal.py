"""Read NanoVNA-Saver's .cal files of raw standards."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..errors import InputError, located
from ..network.network import Network
from .textfile import read_text
from .touchstone.reader import rising_order
from .touchstone.rows import Lines

# The heading may be wrong, so the number of columns decides.
_LAYOUTS = {
    7: ("short", "open", "load"),
    9: ("short", "open", "load", "thru"),
    11: ("short", "open", "load", "thru", "isolation"),
    13: ("short", "open", "load", "thru", "thru reflection", "isolation"),
}


@dataclass(frozen=True)
class SaverCal:
    path: Path
    standards: dict[str, Network]

    @staticmethod
    def read(path: Path) -> "SaverCal":
        return SaverCal(path, _read_standards(path))


def _read_standards(path: Path) -> dict[str, Network]:
    """`short`, `open` and `load`; and `thru` and `isolation` where the file has them."""
    numbered = [(n, line) for n, line in enumerate(read_text(path).split("\n"), 1) if line.strip()[:1] not in "#!"]
    with located(str(path)):
        if not numbered:
            raise InputError("the file has no data")
        lines = Lines.parse([number for number, _ in numbered], [line for _, line in numbered])
        width = int(lines.counts[0]) if len(lines.counts) else 0
        wrong = (lines.counts != width) | (width not in _LAYOUTS)
        if wrong.any() or not width or not np.all(abs(lines.values) < 1e60):
            line = lines.numbers[wrong.argmax()] if width else 1
            raise InputError(f"line {line}: every row of a .cal file has the same 7, 9, 11 or 13 numbers")
        rows, notices = lines.values.reshape(-1, width), []
        rows = rows[rising_order(rows[:, 0], lines.numbers, notices)]
    columns = dict(zip(_LAYOUTS[width], (rows[:, 1::2] + 1j * rows[:, 2::2]).T, strict=True))
    found = {}
    for name in columns.keys() - {"thru reflection"}:
        s = columns[name]
        if name in ("thru", "isolation"):
            s = np.zeros((len(rows), 2, 2), complex)
            s[:, 1, 0], s[:, 0, 0] = columns[name], columns.get(f"{name} reflection", 0)
        found[name] = Network(
            rows[:, 0], s, name=f"{path.name} ({name})", notices=[f"{path.name}: {n}" for n in notices]
        )
    return found
