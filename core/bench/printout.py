"""The program's printout, in the report's own units and digits."""

from collections.abc import Collection, Sequence

import numpy as np

from ..values.fields.scope import Values
from ..values.notation import counted, fixed, plain, rectangular, si
from .fit import Fit
from .model import Bench, Row
from .reduction import ReducedRow

BLOCKS = ("frequency", "calibration", "lines", "diode", "points")
# Each key's heading, the factor to the report's unit, and its decimals.
_COLUMNS = {
    "gamma": ("GAMMA", 1, 4), "delay": ("DELAY ns", 1e9, 6), "vswr": ("VSWR", 1, 3), "x": ("X", 1, 3),
    "z0": ("Z0", 1, 2), "i": ("I mA", 1e3, 3), "v": ("V mV", 1e3, 0), "mag": ("ABS(GAMMA)", 1, 4), "deg": ("ANGLE", 1,
           1),
}  # fmt: skip


def _table(title: str, names: Sequence[str], records: Sequence[Values]) -> list[str]:
    def cell(record: Values, name: str) -> str:
        value, (_, factor, decimals) = record.get(name), _COLUMNS[name]
        if value is None or np.imag(value):
            return "" if value is None else rectangular(value, 4)
        text = fixed(float(np.real(value)) * factor, decimals)
        return "180.0" if (name, text) == ("deg", "-180.0") else text

    lines = [f"{title:<18}" + "".join(f"{_COLUMNS[name][0]:>14}" for name in names)]
    for number, record in enumerate(records, 1):
        lines.append(f"{number:>7}){'':10}" + "".join(f"{cell(record, name):>14}" for name in names))
    return [*(line.rstrip() for line in lines), ""]


def input_lines(bench: Bench, row: Row, blocks: Collection[str] = BLOCKS) -> list[str]:
    lines = []
    if "frequency" in blocks:
        frequency, wavelength = plain((row.frequency or np.nan) / 1e9, 12), plain(row.guide_wavelength or np.nan)
        summary = (
            f"{counted(len(row.points), 'point').upper():<18}FREQUENCY = {frequency} GHz     LAMBDA G = {wavelength}"
        )
        lines += [f"INPUT OF ROW NO. {row.number}", summary, ""]
    if "calibration" in blocks and row.calibration:
        loads = [{**standard, **reading} for standard, reading in zip(bench.standards, row.calibration, strict=False)]
        lines += _table("CALIBRATIONS:", ("gamma", "delay", "vswr", "x"), loads)
    if "lines" in blocks and bench.lines:
        lines += _table("CONNECTING LINES:", ("z0", "delay"), bench.lines)
    if "diode" in blocks and (diode := bench.diode):
        units = {"r": "Ω", "l": "H", "c": "F", "v1": "V", "v2": "V", "n": ""}
        cells = [f"{f'{name.upper()} = {si(diode[name], unit, 7)}':<20}" for name, unit in units.items()]
        lines += [f"{'DIODE MODEL:':<18}{''.join(cells[:3])}".rstrip(), f"{'':18}{''.join(cells[3:])}".rstrip(), ""]
    if "points" in blocks:
        lines += _table("MEASUREMENTS:", ("i", "v", "vswr", "x"), row.points)
    return lines


def output_lines(reduced: ReducedRow, model: bool = True, measured: bool = True) -> list[str]:
    lines = []
    for wanted, title, source, names, values in (
        (model, "DIODE MODEL", "DIODE D-C:", ("i", "v"), reduced.model),
        (measured, "MEASUREMENTS", "SLOTTED LINE:", ("vswr", "x"), reduced.measured),
    ):
        if wanted and not np.isnan(values).all():
            records = [
                {**p, "mag": abs(g), "deg": np.angle(g, deg=True)}
                for p, g in zip(reduced.row.points, values, strict=True)
            ]
            lines += [f"{title} OF ROW NO. {reduced.row.number}", *_table(source, (*names, "mag", "deg"), records)]
    return lines


def fit_lines(fit: Fit, original: Bench) -> list[str]:
    lines = [
        f"Fit to {counted(fit.points, 'point')}: RMS residual {plain(fit.residual, 3)}, from {plain(fit.before, 3)}"
    ]
    for parameter, error in zip(fit.parameters, fit.errors, strict=True):
        old, new = (si(parameter.value(bench), parameter.field.unit, 5) for bench in (original, fit.bench))
        spread = "the data cannot fix it" if error == np.inf else f"± {si(error, parameter.field.unit, 2)}"
        lines.append(f"  {parameter.name:<12}{old:>12} → {new:<13}{spread}")
    return lines
