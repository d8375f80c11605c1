"""Read a table, by its headings or by the user's names for its columns."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...errors import InputError, quoted
from ...network.network import Network
from ...numeric import Complexes, Reals
from ..entries import Entry, Matrix, best_matrix, network_of, note_assumed_reference
from ..read_options import FREQUENCY_CHOICES, ColumnsQuestion, Reading
from ..touchstone.header import FREQUENCY_UNITS
from ..touchstone.reader import to_hertz
from .cells import Table, find_heading
from .headings import Column, Part, parse_heading, parse_headings, port_names
from .pairs import LARGEST_REFLECTION, Unclear, best_pairs, contradictions, values_of, with_entries

_NAMES = "Hz, kHz, MHz, GHz, r, x, swr, rl, a part such as s21.db, z.mag or s11.re, or - to skip it"


def has_headings(head: str) -> bool:
    """Whether the start of a file holds the headings of a table."""
    return find_heading(head.split("\n")) is not None


def find_table(lines: Sequence[str], first_line: int = 1) -> Table:
    """The table under the first line of headings, or else the rows of numbers. The lines count from `first_line`."""
    heading = find_heading(lines)
    if heading:
        table = Table.under(heading, lines, first_line)
        # A heading with a space in it would push the later ones over the wrong columns.
        if not table.spaced or len([title for title in table.titles if title]) == table.width:
            return table
        return replace(table, titles=[], line=table.rows[0].line)
    table = Table.of_numbers(lines, first_line)
    if table is None:
        raise InputError(
            f"line {first_line}: found no table of numbers, nor any format that is known; export Touchstone or CSV"
        )
    return table


def _named_columns(table: Table, reading: Reading) -> list[Column]:
    """As `--columns` gives them. Columns after the last name are skipped."""
    reading.used.add("columns")
    names = [name.strip() for name in reading.options.columns.split(",")]
    if len(names) > table.width:
        raise InputError(
            f"columns: there are {len(names)} names, but line {table.rows[0].line} has {table.width} cells"
        )
    columns = []
    for index, name in enumerate(names):
        if column := parse_heading(index, name):
            columns.append(column)
        elif name != "-":
            raise InputError(f"columns: {quoted(name)} is not known; a column is {_NAMES}")
    if sum(column.part is Part.FREQUENCY for column in columns) != 1:
        raise InputError("columns: name one as the frequency, by its unit: Hz, kHz, MHz or GHz")
    headed = {column.index: column for column in parse_headings(table.titles)}
    for column in columns:
        if column.index in headed and _differs(column, headed[column.index]):
            title = headed[column.index].title
            reading.notices.append(f"read the column headed {quoted(title)} as {quoted(column.title)}, as told")
    return columns


def _differs(named: Column, headed: Column) -> bool:
    """Whether the user's name for a column goes against its heading, and does not just add to it."""
    if named.entry and headed.entry and named.entry != headed.entry:
        return True
    if headed.part is Part.MAGNITUDE and named.part is Part.DECIBELS:
        return False
    return named.part != headed.part or headed.scale not in (None, named.scale)


def _of_one_case(columns: list[Column], notices: list[str]) -> list[Column]:
    """Only the columns that describe one network: those that name no case if they suffice, else the first case's."""
    cases = list(dict.fromkeys(column.case for column in sorted(columns, key=lambda column: bool(column.case))))
    if len(cases) < 2:
        return columns
    groups = [[column for column in columns if column.case == case] for case in cases]
    chosen = next((group for group in groups if best_pairs(group)), groups[0])
    notices.append(f"the columns describe several networks; used {quoted(chosen[0].title)} and those that go with it")
    return chosen


def _without_false_impedance(columns: list[Column]) -> list[Column]:
    """In its transmission mode vna/J still writes impedance and SWR, which then mean nothing."""
    losses = [column for column in columns if column.title.lower().startswith("transmission loss")]
    if not losses or not any(column.entry is None and column.part is Part.DEGREES for column in columns):
        return columns
    return [
        column
        for column in columns
        if column.entry is None or (column.entry.kind == "s" and column.part is not Part.SWR)
    ]


def _with_likely_magnitudes(columns: list[Column], table: Table, notices: list[str]) -> list[Column]:
    """LibreVNA's `S21_Magnitude` is in dB. Once its table has been saved again, only the values can tell."""
    settled = []
    for column in columns:
        if column.part is Part.MAGNITUDE and re.fullmatch(r"S[0-9]{2}_Magnitude", column.title):
            values = table.numbers_or_gaps(column.index)
            if np.any(values < 0):
                column = replace(column, part=Part.DECIBELS)
            elif np.any(values > LARGEST_REFLECTION):
                raise Unclear(f"line {table.line}: {quoted(column.title)} does not say whether it is in dB")
            else:
                notices.append(f"took {quoted(column.title)} as linear; LibreVNA's would be in dB")
        settled.append(column)
    return settled


def _frequencies(columns: list[Column], table: Table, reading: Reading) -> Reals:
    first, *others = columns
    values = table.numbers(first.index, first.title)
    for other in others:
        if other.scale == first.scale and not np.array_equal(table.numbers_or_gaps(other.index), values):
            raise Unclear(f"line {table.line}: there are several columns of frequencies, and they differ")
    scale = first.scale
    if scale is None:
        problem = f"line {table.line}: {quoted(first.title)} has no unit"
        scale = FREQUENCY_UNITS[reading.answer("freq_unit", FREQUENCY_CHOICES, problem).lower()]
    return to_hertz(values, scale)


def _no_pair(columns: list[Column], table: Table, reading: Reading) -> InputError:
    need = "R and X, or a reflection with its phase"
    if reading.options.columns:
        return InputError(f"columns: these do not fix the impedance; it takes {need}")
    if any(column.part is Part.DEGREES for column in columns) or len(columns) + 1 < table.width:
        return Unclear(f"line {table.line}: the headings that are understood do not fix the impedance")
    return InputError(
        f"line {table.line}: these columns do not fix the impedance, since the table has no phase; export {need}"
    )


def _seems_unsigned(z: Complexes) -> bool:
    x = z.imag
    return bool(len(x) > 2 and 0 < x.argmin() < len(x) - 1 and 0 <= x.min() < 0.05 * min(x[0], x[-1]))


def _matrix(columns: list[Column], table: Table, reading: Reading) -> Matrix:
    notices = reading.notices
    columns = _with_likely_magnitudes(columns, table, notices)
    unnamed = {column.index for column in columns if column.entry is None}
    columns = with_entries(_without_false_impedance(_of_one_case(columns, notices)), table, reading)
    pairs = best_pairs(columns)
    if not pairs:
        raise _no_pair(columns, table, reading)
    # Which pairs are needed follows from their names alone. A fault in any other must not stop the reading.
    needed = best_matrix(dict.fromkeys(pairs, np.zeros(0, complex)), []).sources
    values = {entry: values_of(pairs[entry], table, reading) for entry in needed}
    unread = np.full(len(table.rows), np.nan, complex)
    matrix = best_matrix({entry: values.get(entry, unread) for entry in pairs}, notices)
    for entry in needed:
        pair = pairs[entry]
        notices += contradictions(pair, values[entry], columns, table, len(matrix.ports))
        if sum((column.entry, column.part) == (entry, pair.first.part) for column in columns) > 1:
            notices.append(f"several columns mean the same; used {pair}")
        if pair.first.index in unnamed and not reading.options.columns:
            notices.append(f"{pair} do not say what they are of; took them as S11")
        if entry == Entry("zin") and not pair.lacks_sign and _seems_unsigned(values[entry]):
            notices.append("X dips to near zero but is never negative; check that the analyser gives its sign")
    places = {(entry.row, entry.column) for entry in pairs}
    for column in columns:
        if column.entry and (column.entry.row, column.entry.column) not in places:
            notices.append(f"left out {quoted(column.title)}, which is only half of {column.entry}")
    note_assumed_reference(matrix, notices)
    return matrix


def network_of_table(table: Table, reading: Reading) -> Network:
    """Raises a ColumnsQuestion where neither the headings nor the user say what the columns are."""
    table.drop_gaps(reading.notices)
    table.check_widths()
    is_named = bool(reading.options.columns)
    columns = _named_columns(table, reading) if is_named else parse_headings(table.titles)
    frequencies = [column for column in columns if column.part is Part.FREQUENCY]
    others = [column for column in columns if column.part is not Part.FREQUENCY]
    try:
        if not is_named and frequencies and not others:
            raise Unclear(f"line {table.line}: no heading but the frequency's says what its column is")
        if not frequencies:
            raise Unclear(f"line {table.line}: found no headings that say what the columns are")
        with np.errstate(all="ignore"):
            matrix = _matrix(others, table, reading)
            network = network_of(_frequencies(frequencies, table, reading), matrix, table.lines, reading)
    except Unclear as error:
        raise ColumnsQuestion(str(error), table.preview(), table.titles[: table.width]) from None
    names = [] if is_named else port_names(table.titles)
    if len(names) > 1 and max(matrix.ports) <= len(names):
        chosen = [names[port - 1] for port in matrix.ports]
        return replace(network, port_names=chosen).noting(f"{reading.name}: the ports are {', '.join(chosen)}")
    return network


def read_table(text: str, reading: Reading) -> Network:
    """The network in a file that holds one table."""
    return network_of_table(find_table(text.split("\n")), reading)
