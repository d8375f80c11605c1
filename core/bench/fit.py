"""Fit diode and line parameters to the measurements of all rows."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..errors import InputError, unknown_name
from ..numeric import Array
from ..tiles.kinds.diode import MODEL_FIELDS
from ..values.fields.numbers import Number
from ..values.fields.records import find_field
from .model import LISTS, Bench
from .reduction import reduce_row

# A scale for a parameter that starts at zero.
_TYPICAL = {"r": 10, "l": 1e-10, "c": 1e-14, "n": 0.5, "delay": 1e-12}


@dataclass(frozen=True)
class Parameter:
    field: Number
    # Counted from 1; 0 for the diode.
    line: int = 0

    @property
    def name(self) -> str:
        return f"line{self.line}.{self.field.name}" if self.line else self.field.name

    def value(self, bench: Bench) -> float:
        return (bench.lines[self.line - 1] if self.line else bench.diode or {})[self.field.name]

    def set(self, bench: Bench, value: float) -> Bench:
        if not self.line:
            return replace(bench, diode={**(bench.diode or {}), self.field.name: value})
        changed = (
            line | {self.field.name: value} if n == self.line else line
            for n, line in enumerate(map(dict, bench.lines), 1)
        )
        return replace(bench, lines=tuple(changed))


@dataclass(frozen=True)
class Fit:
    bench: Bench
    parameters: tuple[Parameter, ...]
    # One standard error each; infinite where the data cannot fix the parameter.
    errors: tuple[float, ...]
    # RMS distance between model and measured points, before and after.
    before: float
    residual: float
    points: int

    @property
    def unfixed(self) -> list[str]:
        return [
            parameter.name for parameter, error in zip(self.parameters, self.errors, strict=True) if error == np.inf
        ]


def parameters_of(bench: Bench) -> dict[str, Parameter]:
    found = [Parameter(field) for field in MODEL_FIELDS]
    for line in range(1, len(bench.lines) + 1):
        found += [
            Parameter(field, line)
            for name in ("z0", "delay")
            if isinstance(field := find_field(LISTS["lines"], name), Number)
        ]
    return {parameter.name: parameter for parameter in found}


def _misses(bench: Bench) -> Array:
    misses = [reduced.model - reduced.measured for reduced in (reduce_row(bench, row) for row in bench.rows)]
    paired = [point["i"] is not None and point["vswr"] is not None for row in bench.rows for point in row.points]
    return np.concatenate([np.empty(0, complex), *misses])[np.array(paired, bool)].view(float)


def _standard_errors(jacobian: Array, misses: Array) -> Array:
    """Relative to each parameter's scale. Infinite where some change of parameters leaves the misses as they are."""
    spare = len(misses) - jacobian.shape[1]
    _, strengths, directions = np.linalg.svd(jacobian)
    strengths = np.append(strengths, np.zeros(max(-spare, 0)))
    idle = strengths < 1e-6 * max(strengths[0], 1e-3)
    noise = np.sqrt(misses @ misses / max(spare, 1))
    errors = noise * np.sqrt(((directions[~idle] / strengths[~idle, None]) ** 2).sum(axis=0))
    return np.where(np.any(abs(directions[idle]) > 0.01, axis=0), np.inf, errors)


def fit_bench(bench: Bench, names: Sequence[str]) -> Fit:
    """Names are `r`, `l`, `c`, `n`, `v1` and `v2`, and such as `line1.z0` and `line2.delay`."""
    from scipy.optimize import least_squares

    known = parameters_of(bench)
    keys = [
        re.sub(r"^(?:lines?\.?)?([0-9]+)\.", r"line\1.", name.strip().lower().removeprefix("diode.")) for name in names
    ]
    for key in keys or [""]:
        if key not in known:
            raise unknown_name("parameter", key, known)
    chosen = tuple(known[key] for key in dict.fromkeys(keys))
    if bench.diode is None or not len(before := _misses(bench)):
        raise InputError("a fit needs a diode model, and points with both a bias and a reading")
    if not np.all(abs(before) < 1e6):
        raise InputError("a point's reflection is infinite, so there is nothing to fit")
    start = np.array([parameter.value(bench) for parameter in chosen])
    scale = np.array(
        [abs(value) or _TYPICAL[parameter.field.name] for value, parameter in zip(start, chosen, strict=True)]
    )

    def trial(x: Array, figures: int = 17) -> Bench:
        result = bench
        for parameter, value in zip(chosen, x * scale, strict=True):
            result = parameter.set(result, float(f"{value:.{figures}g}"))
        return result

    # A delay may go negative; a part that starts positive stays so.
    low = np.array(
        [
            -np.inf if p.field.name == "delay" or value < 0 else 1e-9 * p.field.positive
            for p, value in zip(chosen, start, strict=True)
        ]
    )
    low = np.maximum(
        low,
        [(-1e9 * size if p.field.low is None else p.field.low) / size for p, size in zip(chosen, scale, strict=True)],
    )
    high = np.array([(p.field.high or 1e9 * size) / size for p, size in zip(chosen, scale, strict=True)])
    # The faint pull towards the start keeps a parameter that the data cannot fix where it was.
    found = least_squares(
        lambda x: np.append(np.nan_to_num(_misses(trial(x)), nan=1e6), 1e-7 * (x - start / scale)),
        np.clip(start / scale, low + 1e-6, high - 1e-6),
        jac="3-point",
        bounds=(low, high),
        max_nfev=300,
    )
    fitted = trial(found.x, 7)
    after = _misses(fitted)
    errors = _standard_errors(found.jac[: len(after)], after) * scale
    errors[errors > np.maximum(abs(found.x), 0.1) * scale] = np.inf
    rms = [float(np.sqrt(2 * np.mean(misses**2))) for misses in (before, after)]
    return Fit(fitted, chosen, tuple(errors.tolist()), rms[0], rms[1], len(after) // 2)
