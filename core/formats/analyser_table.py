"""Read antenna analysers' and spreadsheets' tables, by their headings."""

import csv
import re
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..errors import InputError, Question, quoted
from ..network.chain import State
from ..network.network import Network
from ..numeric import Complexes, Reals
from ..values.units import normalise_typed
from .table_choices import FREQUENCY_CHOICES, SIGN_CHOICES
from .touchstone.header import FREQUENCY_UNITS
from .touchstone.reader import complex_of, rising_order, to_hertz

_REFLECTION = r"(?:s11|gamma|γ|rho|refl(?:ection)?(?:coefficient)?)"
_RE, _IM, _MAG, _ANGLE = (
    r"(?:re|real)",
    r"(?:im|imag|imaginary)",
    r"(?:mag|magnitude|abs)",
    r"(?:deg|phase|angle|ang|arg)",
)


def _either_order(name: str, part: str) -> str:
    return f"{name}{part}|{part}{name}"


# Patterns for a heading with its unit, spaces and punctuation taken out.
_ROLES = {
    "f": r"f|freq|frequency|frequenz|fq|",
    "r": rf"r|rs|resistance|seriesr|{_either_order('z', _RE)}",
    "x": rf"x|xs|jx|reactance|seriesx|{_either_order('z', _IM)}",
    "|x|": r"\|xs?\||absxs?",
    "|z|": rf"z|\|zs?\||{_either_order('z', _MAG)}",
    "z angle": rf"theta|θ|{_either_order('z', _ANGLE)}",
    "re": rf"{_RE}|{_either_order(_REFLECTION, _RE)}",
    "im": rf"{_IM}|{_either_order(_REFLECTION, _IM)}",
    "mag": rf"{_MAG}|\|{_REFLECTION}\||{_REFLECTION}|{_either_order(_REFLECTION, _MAG)}",
    "db": rf"(?:\|?{_REFLECTION}\|?(?:log)?{_MAG}?|(?:log)?{_MAG})db|db{_REFLECTION}",
    "rl": r"(?:rl|returnloss)(?:db)?",
    "angle": rf"{_ANGLE}|{_either_order(_REFLECTION, _ANGLE)}",
    "s21 db": r"(?:transmissionloss|s21)db",
    "s21 angle": _either_order("s21", _ANGLE),
    "s21 re": _either_order("s21", _RE),
    "s21 im": _either_order("s21", _IM),
}
_OHM_UNIT = r"([km]?)(?:ohms?|ω)"
# A spreadsheet's #N/A or #DIV/0! is a damaged cell, not a comment.
_COMMENT = re.compile(r"\s*(?:!|#(?![A-Z/0]+[!?,;\t]))")
_SEPARATORS = (";", "\t", ",", " ")
_NUMBER = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")


class _Heading(NamedTuple):
    line: int
    cells: list[str]
    columns: dict[str, int]


def _cells(line: str, separator: str) -> list[str]:
    if separator == " ":
        return re.sub(r"\s+(?=[(\[])", "", line).split()
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))]
    except csv.Error:
        return [line]


def _role(cell: str) -> str | None:
    text = re.sub(r"@[0-9:]+$", "", normalise_typed(cell).lower())
    text = re.sub(rf"\bin\b|[kmgt]?hz|{_OHM_UNIT}|[(\[]\s*(?:deg\w*|rad\w*|°|lin\w*|u)\s*[)\]]", "", text)
    text = re.sub(r"[^\w|]|_", "", text)
    text = re.sub(rf"(?<=phase|angle)(?:deg|rad)$|(?<={'theta'})deg$", "", text)
    if not text and "hz" not in cell.lower():
        return None
    return next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, text)), None)


def _columns(cells: list[str]) -> dict[str, int]:
    """By role. Of two with one role, the first that names no node wins."""
    order = sorted(range(len(cells)), key=lambda index: "@" in cells[index])
    return {role: index for index in reversed(order) if (role := _role(cells[index]))}


def _with_units_row(lines: list[str], separator: str, heading: _Heading) -> _Heading:
    """Spreadsheets often give the units a row of their own."""
    units = _cells(lines[heading.line], separator) if lines[heading.line :] and lines[heading.line].strip() else []
    if len(units) != len(heading.cells) or any(re.search("[0-9]", unit) for unit in units):
        return heading
    cells = [f"{cell} ({unit})" for cell, unit in zip(heading.cells, units, strict=True)]
    known = _columns(cells)
    return _Heading(heading.line + 1, cells, known) if "f" in known and len(known) >= len(heading.columns) else heading


def find_heading(lines: list[str]) -> _Heading | None:
    """The first line that names a frequency column and at least one other that we know."""
    for number, line in enumerate(lines[:200], 1):
        if len(line) > 2000 or line.lstrip().startswith("!"):
            continue
        for separator in _SEPARATORS:
            cells = _cells(line.lstrip("# "), separator) if line.strip("# ") else []
            roles = [_role(cell) for cell in cells]
            known = any(role not in (None, "f") for role in roles) or "swr" in line.lower()
            if "f" in roles and known and len(cells) > 1 and not any(map(_NUMBER.fullmatch, cells)):
                return _with_units_row(lines, separator, _Heading(number, cells, _columns(cells)))
    return None


class _Table:
    def __init__(self, lines: list[str], heading: _Heading) -> None:
        self.heading = heading
        self.notices: list[str] = []
        body = [
            (number, line)
            for number, line in enumerate(lines[heading.line :], heading.line + 1)
            if line.strip(' \t,;"') and not _COMMENT.match(line) and line != lines[heading.line - 1]
        ]
        if not body:
            raise InputError(f"line {heading.line}: the table has no rows; export it again")
        # AntScope separates its heading one way and its rows another.
        width = max(heading.columns.values()) + 1
        self.separator = next((mark for mark in _SEPARATORS if len(_cells(body[0][1], mark)) >= width), ",")
        self.rows = [(number, _cells(line, self.separator)) for number, line in body]
        for number, cells in self.rows:
            if any(cells[len(heading.cells) :]):
                raise InputError(
                    f"line {number}: the row has more cells than the heading's {len(heading.cells)}; "
                    "with decimal commas, separate the cells by semicolons"
                )

    def has(self, *roles: str) -> bool:
        return all(role in self.heading.columns for role in roles)

    def title(self, role: str) -> str:
        return self.heading.cells[self.heading.columns[role]]

    def _texts(self, role: str) -> list[str]:
        index = self.heading.columns[role]
        return [normalise_typed(cells[index]) if index < len(cells) else "" for _, cells in self.rows]

    def drop_gaps(self, role: str) -> None:
        """Leave out rows that have a frequency and nothing else, as this product writes for a gap."""
        width = len(self.heading.cells)
        kept = [row for row in self.rows if len(row[1]) < width or sum(map(bool, row[1])) > 1]
        if kept and len(kept) < len(self.rows):
            self.notices.append(f"left out {len(self.rows) - len(kept)} rows with no {self.title(role)}")
            self.rows = kept

    def column(self, role: str) -> Reals:
        texts = self._texts(role)
        if sum(_role(cell) == role for cell in self.heading.cells) > 1:
            self.notices.append(f"several columns mean the same; used {quoted(self.title(role))}")
        every = [cell for _, cells in self.rows for cell in cells if re.fullmatch(r"[-+0-9.,eE]+", cell)]
        commas = [cell for cell in every if "," in cell]
        if any("," in text for text in texts):
            if any("." in cell for cell in every) or all(map(_GROUPED.fullmatch, commas)):
                number, text = next((n, t) for (n, _), t in zip(self.rows, texts, strict=True) if "," in t)
                raise InputError(f"line {number}: {quoted(text)} reads two ways; save without thousands separators")
            texts = [text.replace(",", ".") for text in texts]
        for (number, _), text in zip(self.rows, texts, strict=True):
            if not (_NUMBER.fullmatch(text) and abs(float(text)) < 1e60) and text not in ("inf", "-inf"):
                raise InputError(f"line {number}: {quoted(text)} under {quoted(self.title(role))} is not a number")
        values = np.array(texts, float)
        title = normalise_typed(self.title(role))
        if "angle" in role and "rad" in title.lower():
            return np.degrees(values)
        unit = re.search(r"(?i)(?<![a-z])" + _OHM_UNIT, title)
        return values * {"k": 1e3, "K": 1e3, "M": 1e6, "m": 1e-3}.get(unit[1] if unit else "", 1)


def _ask(answers: Mapping[str, str], field: str, choices: tuple[str, ...], problem: str) -> str:
    if not answers.get(field):
        raise Question(
            f"{problem}; give --{field.replace('_', '-')} (in a design, `{field}`): {', '.join(choices)}",
            field,
            choices,
        )
    return answers[field].lower()


def _reflection(table: _Table, answers: Mapping[str, str]) -> Complexes | None:
    def of_impedance(z: Complexes) -> Complexes:
        return np.where(np.isinf(z), 1, State(z, 1).gamma(50))

    def sign(role: str) -> int:
        problem = f"line {table.heading.line}: {quoted(table.title(role))} does not give the reactance's sign"
        return 1 if _ask(answers, "x_sign", SIGN_CHOICES, problem) == "positive" else -1

    column = table.column
    if table.has("r", "x"):
        x = column("x")
        dips = len(x) > 2 and 0 < x.argmin() < len(x) - 1 and 0 <= x.min() < 0.05 * min(x[0], x[-1])
        if dips:
            table.notices.append("X dips to near zero but is never negative; check that the analyser gives its sign")
        return of_impedance(column("r") + 1j * x)
    for size, angle, form in (("re", "im", "ri"), ("mag", "angle", "ma"), ("db", "angle", "db"), ("rl", "angle", "db")):
        if table.has(size, angle):
            values = column(size)
            # Programs disagree on the sign of return loss, but most of a sweep reflects less than it is sent.
            values = -values if size == "rl" and np.median(values) > 0 else values
            table.notices.append("the table gives no reference for its reflection; assumed 50 Ω")
            return complex_of(values, column(angle), form)
    if table.has("|z|", "z angle"):
        return of_impedance(complex_of(column("|z|"), column("z angle"), "ma"))
    if table.has("r", "|x|"):
        return of_impedance(column("r") + 1j * sign("|x|") * column("|x|"))
    if table.has("r", "|z|"):
        r = column("r")
        return of_impedance(r + 1j * sign("|z|") * np.sqrt(np.maximum(column("|z|") ** 2 - r**2, 0)))
    return None


def _matrix(table: _Table, answers: Mapping[str, str]) -> Complexes:
    s21 = s11 = None
    if table.has("s21 re", "s21 im"):
        s21 = complex_of(table.column("s21 re"), table.column("s21 im"), "ri")
    elif table.has("s21 db", "s21 angle"):
        s21 = complex_of(table.column("s21 db"), table.column("s21 angle"), "db")
    if table.has("s21 db", "angle") and "loss" in table.title("s21 db").lower():
        # In vna/J's transmission mode the impedance columns mean nothing.
        decibels = table.column("s21 db")
        s21 = complex_of(-decibels if np.median(decibels) > 0 else decibels, table.column("angle"), "db")
    else:
        s11 = _reflection(table, answers)
    if s21 is not None:
        s = np.zeros((len(s21), 2, 2), complex)
        s[:, 1, 0], s[:, 0, 0] = s21, 0 if s11 is None else s11
        return s
    if s11 is None:
        raise InputError(
            f"line {table.heading.line}: these columns do not fix the impedance; "
            "the table needs R and X, or a reflection with its phase"
        )
    return s11.reshape(-1, 1, 1)


def parse_table(lines: list[str], heading: _Heading, name: str, answers: Mapping[str, str]) -> Network:
    table = _Table(lines, heading)
    table.drop_gaps(next((role for role in heading.columns if role != "f"), "f"))
    with np.errstate(all="ignore"):
        s = _matrix(table, answers)
        written = re.search(r"[kmgt]?hz", table.title("f").lower())
        problem = f"line {heading.line}: {quoted(table.title('f'))} has no unit"
        unit = written[0] if written else _ask(answers, "freq_unit", FREQUENCY_CHOICES, problem)
        f = to_hertz(table.column("f"), FREQUENCY_UNITS[unit])
    numbers = np.array([number for number, _ in table.rows])
    sound = np.all(abs(s) < 1e60, axis=(1, 2))
    if not sound.all():
        raise InputError(f"line {numbers[sound.argmin()]}: the values are out of range")
    order = rising_order(f, numbers, table.notices)
    return Network(f[order], s[order], name=name, notices=[f"{name}: {notice}" for notice in table.notices])
