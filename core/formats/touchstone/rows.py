"""Turn a Touchstone file's data lines into one row of numbers a point, or name the line that is damaged."""

import re
from itertools import chain
from math import isqrt
from typing import NamedTuple

import numpy as np

from ...errors import InputError, quoted
from ...numeric import Array, Reals

_NUMBER = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|-inf(?:inity)?", re.IGNORECASE)
_TYPOGRAPHY = str.maketrans({"−": "-", "–": "-", "—": "-", "d": "e", "D": "e", ";": " "})


class Lines(NamedTuple):
    """Data lines: their numbers in the file, how many values each holds, and all the values in order."""

    numbers: Array
    counts: Array
    values: Reals

    @staticmethod
    def parse(numbers: list[int], texts: list[str]) -> "Lines":
        try:
            # The common case, a plain rectangle of numbers, has a much faster parser.
            table = np.loadtxt(texts, ndmin=2, comments=None) if texts else np.empty((0, 0))
            if len(table) == len(texts) and np.isfinite(table).all():
                return Lines(np.array(numbers, int), np.full(len(texts), table.shape[1]), table.ravel())
        except ValueError:
            pass
        rows = [text.split() for text in _plain_notation(texts)]
        for number, row, text in zip(numbers, rows, texts, strict=True):
            for word in row:
                if not _NUMBER.fullmatch(word):
                    written = next((w for w in text.split() if word in w.translate(_TYPOGRAPHY)), word)
                    raise InputError(f"line {number}: {quoted(written)} is not a number")
        kept = [index for index, row in enumerate(rows) if row]
        counts = np.array([len(rows[index]) for index in kept], int)
        return Lines(np.array(numbers, int)[kept], counts, np.fromiter(map(float, chain.from_iterable(rows)), float))

    @property
    def starts(self) -> Array:
        return np.cumsum(self.counts) - self.counts

    def split(self, line: int) -> tuple["Lines", "Lines"]:
        cut = int(self.counts[:line].sum())
        return (
            Lines(self.numbers[:line], self.counts[:line], self.values[:cut]),
            Lines(self.numbers[line:], self.counts[line:], self.values[cut:]),
        )

    def line_of(self, value_index: int) -> int:
        return int(self.numbers[np.searchsorted(self.starts, value_index, "right") - 1])

    def one_point_a_line(self) -> int | None:
        """The lines' common length, where each plainly starts with its own frequency."""
        first = self.values[self.starts]
        rising = len(first) < 3 or np.mean(first[1:] > first[:-1]) > 0.9
        return int(self.counts[0]) if np.all(self.counts == self.counts[0]) and first.min() >= 0 and rising else None

    def infer_ports(self) -> int:
        """A point's first line has an odd count, with the frequency; its further lines hold whole pairs."""
        later_odd = np.flatnonzero(self.counts[1:] % 2)
        size = int(self.counts[: later_odd[0] + 1].sum() if len(later_odd) else self.counts.sum())
        ports = ports_of_size(size)
        if ports is None:
            raise InputError(
                f"line {self.numbers[0]}: a point of {size} numbers fits no port count; "
                "mend the line, or name the file .s1p, .s2p and so on"
            )
        return ports

    def split_noise(self) -> tuple["Lines", "Lines"]:
        """Version 1 two-ports: noise starts on a row of five, at or below the highest frequency so far."""
        starts = self.starts
        for line in np.flatnonzero((self.counts == 5) & (starts % 9 == 0) & (starts > 0)):
            if (
                np.all(self.counts[line : line + 2] == 5)
                and self.values[starts[line]] <= self.values[: starts[line] : 9].max()
            ):
                return self.split(int(line))
        return self.split(len(self.counts))

    def points(self, size: int, what: str) -> Reals:
        """Rows of `size` numbers."""
        total, starts = len(self.values), self.starts
        boundaries = np.arange(size, total + size, size)
        broken = np.flatnonzero(~np.isin(boundaries, np.append(starts, total)))
        # Points may also run on within a line, but then only rising frequencies show that nothing is missing.
        frequencies = self.values[::size]
        flows = total % size == 0 and frequencies[0] >= 0 and np.all(frequencies[1:] > frequencies[:-1])
        if len(broken) and not flows:
            begin = int(broken[0]) * size
            ends = np.append(starts, total) - begin
            short = ends[(ends > 0) & (ends < size)]
            found = int(short[-1] if len(short) else ends[ends > 0][0])
            raise InputError(
                f"line {self.line_of(begin)}: this point has {found} numbers where {what} needs {size}; "
                "the row is damaged or cut short"
            )
        return self.values.reshape(-1, size)


def ports_of_size(size: int) -> int | None:
    ports = isqrt(max(size - 1, 0) // 2)
    return ports if ports and 2 * ports**2 + 1 == size else None


def _plain_notation(texts: list[str]) -> list[str]:
    """Mend typographic minus signs, Fortran exponents, and commas for decimals or as separators."""
    whole = "\n".join(texts).translate(_TYPOGRAPHY)
    if "," in whole:
        if "." not in whole and not re.search(r",(?![0-9])|,[^\s,]*,", whole):
            whole = whole.replace(",", ".")
        elif not re.search(r"[^\s,][ \t]+[^\s,]", whole):
            whole = whole.replace(",", " ")
    return whole.split("\n")
