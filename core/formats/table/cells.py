"""Find a table in a file, and cut it into headings and rows of cells."""

import csv
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...errors import InputError, quoted
from ...numeric import Indices, Reals
from ...values.units import normalise_typed
from ..numerals import LARGEST, NUMBER
from .headings import Part, parse_headings

# A spreadsheet's #N/A or #DIV/0! is a damaged cell, not a comment.
_COMMENT = re.compile(r"\s*(?:!|#(?![A-Z/0]+[!?,;\t]))")
_SEPARATORS = (";", "\t", ",", "|", "  ", " ")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")
_OPEN_ENTRY = re.compile(r"[SZYszy]t?[(\[][^)\],]*$")
_GAPS = ("", "-")
_TITLE_LINES = 200
_LONGEST_HEADING_LINE = 20_000


class Row(NamedTuple):
    line: int
    cells: list[str]


class Heading(NamedTuple):
    """`line` is the last line of the headings."""

    line: int
    cells: list[str]
    separator: str


def split_cells(line: str, separator: str) -> list[str]:
    """A unit in brackets stays with its name, and the comma of S(1,1) parts nothing."""
    if separator == " " and '"' not in line:
        return re.sub(r"\s+(?=[(\[])", "", line).split()
    if separator == "  ":
        return [cell.strip('"') for cell in re.split(r"\s{2,}", line.strip())]
    try:
        pieces = next(csv.reader([line.strip(" ")], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return [line]
    if "(" not in line and "[" not in line:
        return [piece.strip() for piece in pieces]
    cells: list[str] = []
    for piece in pieces:
        if cells and _OPEN_ENTRY.search(cells[-1]):
            cells[-1] += separator + piece.strip()
        else:
            cells.append(piece.strip())
    return cells


def _is_number(cell: str) -> bool:
    return bool(NUMBER.fullmatch(normalise_typed(cell).replace(",", ".")))


def _holds_data(line: str) -> bool:
    return bool(line.strip(' \t,;"')) and not _COMMENT.match(line)


def _with_units_row(lines: Sequence[str], heading: Heading) -> Heading:
    """Spreadsheets often give the units a row of their own."""
    below = lines[heading.line] if heading.line < len(lines) else ""
    units = split_cells(below.lstrip("# "), heading.separator)
    if not any(units) or len(units) != len(heading.cells) or re.search("[0-9]", below):
        return heading
    cells = [f"{cell} ({unit})" if unit else cell for cell, unit in zip(heading.cells, units, strict=True)]
    if len(parse_headings(cells)) < len(parse_headings(heading.cells)):
        return heading
    return Heading(heading.line + 1, cells, heading.separator)


def find_heading(lines: Sequence[str]) -> Heading | None:
    """The first line that names a frequency column and at least one other that we know."""
    for number, line in enumerate(lines[:_TITLE_LINES], 1):
        if len(line) > _LONGEST_HEADING_LINE or line.lstrip().startswith("!") or not re.search("(?i)f|hz|stim", line):
            continue
        for separator in _SEPARATORS:
            cells = split_cells(line.lstrip("#% "), separator)
            if len(cells) < 2 or any(map(NUMBER.fullmatch, cells)):
                continue
            parts = {column.part for column in parse_headings(cells)}
            if Part.FREQUENCY in parts and len(parts) > 1:
                return _with_units_row(lines, Heading(number, cells, separator))
    return None


def _separator_of(line: str) -> str:
    """The one that leaves the largest share of numbers."""

    def merit(separator: str) -> float:
        cells = [cell for cell in split_cells(line, separator) if cell]
        return sum(map(_is_number, cells)) / len(cells) if len(cells) > 1 else 0

    return max((mark for mark in _SEPARATORS if mark != "  "), key=merit)


@dataclass
class Table:
    """`titles` are the headings, on `line`; where there are none, `line` is the first row's."""

    line: int
    titles: list[str]
    rows: list[Row]
    spaced: bool = False

    @staticmethod
    def under(heading: Heading, lines: Sequence[str], first_line: int) -> "Table":
        """The rows below a heading."""
        heading_line = heading.line + first_line - 1
        body = [
            (number, line)
            for number, line in enumerate(lines[heading.line :], heading_line + 1)
            if _holds_data(line) and line != lines[heading.line - 1]
        ]
        if not body:
            raise InputError(f"line {heading_line}: the table has no rows; export it again")
        # AntScope separates its heading one way and its rows another.
        first = body[0][1]
        separator = heading.separator
        if separator.startswith(" ") or separator not in first:
            separator = _separator_of(first)
        rows = [Row(number, split_cells(line, separator)) for number, line in body]
        return Table(heading_line, heading.cells, rows, " " in (separator, heading.separator[0]))

    @staticmethod
    def of_numbers(lines: Sequence[str], first_line: int) -> "Table | None":
        """From the first line that is mostly numbers. The line above gives the titles, if it has as many cells."""
        for start, line in enumerate(lines[:_TITLE_LINES]):
            if not _holds_data(line):
                continue
            separator = _separator_of(line)
            cells = split_cells(line, separator)
            numbers = sum(map(_is_number, cells))
            if numbers > 1 and 2 * numbers >= sum(map(bool, cells)):
                body = enumerate(lines[start:], start + first_line)
                rows = [Row(number, split_cells(text, separator)) for number, text in body if _holds_data(text)]
                above = split_cells(lines[start - 1].lstrip("#!% "), separator) if start else []
                return Table(start + first_line, above if len(above) == len(cells) else [], rows, separator == " ")
        return None

    @property
    def width(self) -> int:
        """Of the first row, without empty cells at its end."""
        return max((index + 1 for index, cell in enumerate(self.rows[0].cells) if cell), default=0)

    @property
    def lines(self) -> Indices:
        return np.array([row.line for row in self.rows])

    def preview(self) -> list[list[str]]:
        """The first rows, for the user to name their columns by."""
        return [row.cells[: self.width] for row in self.rows[:5]]

    def check_widths(self) -> None:
        """A cell too many or too few would put values under the wrong headings."""
        width = len(self.titles) or self.width
        last_number = max((index for index, cell in enumerate(self.rows[0].cells) if _is_number(cell)), default=0)
        for line, cells in self.rows:
            if any(cells[width:]):
                raise InputError(
                    f"line {line}: the row has more cells than the table's {width}; "
                    "with decimal commas, separate the cells by semicolons"
                )
            if len(cells) <= last_number:
                title = quoted(self.titles[len(cells)]) if self.titles else f"column {len(cells) + 1}"
                raise InputError(f"line {line}: '' under {title} is not a number; the row is cut short")

    def drop_gaps(self, notices: list[str]) -> None:
        """Leave out rows that have a frequency and nothing else, as this product writes for a gap."""
        kept = [row for row in self.rows if len(row.cells) < 2 or sum(cell not in _GAPS for cell in row.cells) > 1]
        if kept and len(kept) < len(self.rows):
            notices.append(f"left out {len(self.rows) - len(kept)} rows with no values")
            self.rows = kept

    def texts(self, index: int) -> list[str]:
        """A column's cells, with typographic signs and digits made plain."""
        texts = (cells[index] if index < len(cells) else "" for _, cells in self.rows)
        return [text if text.isascii() else normalise_typed(text) for text in texts]

    def _with_points(self, texts: list[str]) -> list[str]:
        """With points for decimal commas, where the commas can be nothing else."""
        with_comma = next((index for index, text in enumerate(texts) if "," in text), None)
        if with_comma is None:
            return texts
        every = [cell for _, cells in self.rows for cell in cells if re.fullmatch(r"[-+0-9.,eE]+", cell)]
        if any("." in cell for cell in every) or all(_GROUPED.fullmatch(cell) for cell in every if "," in cell):
            line, text = self.rows[with_comma].line, texts[with_comma]
            raise InputError(f"line {line}: {quoted(text)} reads two ways; save without thousands separators")
        return [text.replace(",", ".") for text in texts]

    def numbers(self, index: int, title: str) -> Reals:
        """A column that must hold nothing but numbers."""
        texts = self._with_points(self.texts(index))
        for row, text in zip(self.rows, texts, strict=True):
            if not (NUMBER.fullmatch(text) and abs(float(text)) < LARGEST) and text not in ("inf", "-inf"):
                raise InputError(f"line {row.line}: {quoted(text)} under {quoted(title)} is not a number")
        return np.array(texts, float)

    def numbers_or_gaps(self, index: int) -> Reals:
        """A spare column, with NaN for whatever is not a number."""
        texts = [text.replace(",", ".") for text in self.texts(index)]
        return np.array([text if NUMBER.fullmatch(text) else "nan" for text in texts], float)
