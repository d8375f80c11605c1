"""Reflections at the diode, referred to 50 Ω: from its model, and from the slotted line."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import cast

import numpy as np

from ..calibration.one_port import MATCHED_STANDARD, ErrorBox, distinctness, single_box, solve_box
from ..errors import InputError, located
from ..ladder.result_tables import Columns
from ..network.chain import Chain, State
from ..numeric import Array, Complexes
from ..tiles.kinds.diode import diode_state
from ..values.fields.scope import Values
from .model import Bench, Row

REFERENCE = 50.0


@dataclass(frozen=True)
class ReducedRow:
    """One value a point, NaN where the point lacks that half."""

    row: Row
    model: Complexes
    measured: Complexes
    notices: tuple[str, ...] = ()


def _column(records: Sequence[Values], name: str) -> Array:
    return np.array([np.nan if record[name] is None else record[name] for record in records])


def _slotted_line(readings: Sequence[Values], wavelength: float) -> Complexes:
    """r = −(S − 1)/(S + 1)·exp(+j4πx/λg)."""
    size = 2 / (_column(readings, "vswr") + 1) - 1
    return cast(Complexes, size * np.exp(4j * np.pi * _column(readings, "x") / wavelength))


def _transducer(bench: Bench, row: Row, frequency: float, wavelength: float, notices: list[str]) -> ErrorBox:
    count = len(row.calibration)
    if count in (0, 2):
        raise InputError(f"it has {count} calibration readings; give one for the single-load method, or three")
    if not count <= min(len(bench.standards), 24):
        raise InputError(f"it has {count} calibration readings, but there are {len(bench.standards)} standards")
    raw, standards = _slotted_line(row.calibration, wavelength), bench.standards[:count]
    ideal = _column(standards, "gamma") * np.exp(-4j * np.pi * frequency * _column(standards, "delay"))
    if count == 1:
        if min(abs(ideal[0]), abs(raw[0]) * 1e4) < 0.01:
            raise InputError(f"the single-load method uses the first standard, and {MATCHED_STANDARD}")
        return single_box(raw, ideal)
    apart, pair = distinctness(raw[None], ideal[None])
    alike = f"calibrating loads {pair[0, 0] + 1} and {pair[0, 1] + 1} are"
    if apart[0] < 0.01:
        raise InputError(f"{alike} too alike, or read alike, at this frequency")
    notices += [f"row {row.number}: {alike} rather alike, which magnifies errors"] * bool(apart[0] < 0.1)
    return solve_box(raw[None], ideal[None])


def reduce_row(bench: Bench, row: Row) -> ReducedRow:
    model = measured = np.full(len(row.points), complex(np.nan, np.nan))
    notices: list[str] = []
    with located(f"row {row.number}"), np.errstate(all="ignore"):
        if not row.points:
            return ReducedRow(row, model, measured)
        if row.frequency is None:
            raise InputError("it needs a frequency")
        omega = 2 * np.pi * row.frequency
        if bench.diode:
            model = diode_state(bench.diode, _column(row.points, "i"), _column(row.points, "v"), omega).gamma(REFERENCE)
        if any(point["vswr"] is not None for point in row.points):
            if row.guide_wavelength is None:
                raise InputError("it needs a guide_wavelength")
            box = _transducer(bench, row, row.frequency, row.guide_wavelength, notices)
            raw = _slotted_line(row.points, row.guide_wavelength) - box.directivity
            state = State(REFERENCE * (box.tracking + (box.match + 1) * raw), box.tracking + (box.match - 1) * raw)
            for line in bench.lines:
                cos, sin = np.cos(omega * line["delay"]), 1j * np.sin(omega * line["delay"])
                state = Chain(cos, line["z0"] * sin, sin / line["z0"], cos).inverted().apply(state)
            measured = state.gamma(REFERENCE)
    return ReducedRow(row, model, measured, tuple(notices))


def result_columns(rows: Sequence[ReducedRow]) -> Columns:
    table = [
        (
            reduced.row.number,
            point,
            *(float(part) for gamma in pair for part in (abs(gamma), np.angle(gamma, deg=True))),
        )
        for reduced in rows
        for point, pair in enumerate(zip(reduced.model, reduced.measured, strict=True), 1)
    ]
    return Columns.of_rows(("row", "point", "model_mag", "model_deg", "measured_mag", "measured_deg"), table)
