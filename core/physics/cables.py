"""The two loss models of a cable, their fit to a data sheet, and the presets."""

import csv
import re
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path

import numpy as np

from ..errors import InputError, quoted, unknown_name
from ..numeric import DB_PER_NEPER, LIGHT_SPEED, Term, is_present
from ..values.cable_preset import Cable, Coefficients

# From dB per 100 ft to nepers per metre.
_NEPERS = 1 / (DB_PER_NEPER * 30.48)
MODELS = ("cable", "fixed")


def per_metre(model: str, z0: Term, vf: Term, k: Sequence[Term], f: Term) -> tuple[Term, Term, Term]:
    """Series impedance, shunt admittance and γ per metre. `k` is in dB per 100 ft, for F in MHz."""
    k0, k1, k2 = (_NEPERS * value for value in k)
    megahertz, beta = f * 1e-6, f * (2 * np.pi / (LIGHT_SPEED * vf))
    if model == "fixed" or not any(map(is_present, k)):
        gamma = k0 + k1 * np.sqrt(megahertz) + k2 * megahertz + 1j * beta
        return gamma * z0, gamma / z0, gamma
    r0 = np.real(z0)
    series = 2 * r0 * np.sqrt(k0**2 + 2j * k1**2 * megahertz) + 1j * beta * r0
    shunt = (2 * k2 * megahertz + 1j * beta) / r0
    return series, shunt, np.sqrt(series * shunt)


def matched_loss(model: str, z0: float, vf: float, k: Sequence[float], f: Term) -> Term:
    """In dB per 100 ft."""
    return np.real(per_metre(model, z0, vf, k, f)[2]) / _NEPERS


def fit_coefficients(model: str, z0: float, vf: float, f: Sequence[float], loss: Sequence[float]) -> Coefficients:
    """Fit the relative error, with no coefficient negative. `loss` is in dB per 100 ft."""
    from scipy.optimize import least_squares, nnls

    frequencies, losses = np.array(f, float), np.array(loss, float)
    distinct = len(set(f))
    # Figures that start above 1 MHz cannot fix k0, and one figure fixes only the skin-effect term.
    free = [0, 1, 2] if min(f) <= 1e6 and distinct > 2 else [1, 2][:distinct]
    basis = np.column_stack([(frequencies * 1e-6) ** (index / 2) / losses for index in free])
    start = nnls(basis, np.ones(len(losses)))[0]

    def expand(values: Term) -> Coefficients:
        given = dict(zip(free, map(float, values), strict=True))
        return given.get(0, 0.0), given.get(1, 0.0), given.get(2, 0.0)

    size = 1 / basis.max(axis=0)
    # Cubing the errors leans towards the smallest worst miss, which plain least squares would let grow.
    start = least_squares(
        lambda values: (20 * (matched_loss(model, z0, vf, expand(values), frequencies) / losses - 1)) ** 3,
        start + 0.1 * size,
        bounds=(0, np.inf),
        x_scale=size,  # pyright: ignore[reportArgumentType]
        gtol=None,  # pyright: ignore[reportArgumentType]
    ).x
    start[start < 1e-4 * size] = 0
    return expand([float(f"{value:.5g}") for value in start])


@cache
def presets() -> tuple[Cable, ...]:
    lines = Path(__file__).with_name("cables.csv").read_text(encoding="utf-8").splitlines()
    rows = list(csv.reader(line for line in lines if not line.startswith("#")))[1:]
    return tuple(
        Cable(name, part, z0, vf, (a, b, c), (d, e, f))
        for name, part, *numbers in rows
        for z0, vf, a, b, c, d, e, f in [map(float, numbers)]
    )


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", re.sub(r"(?i)/u$", "", name.strip()).lower())


def own_name(name: str) -> str:
    """Check the name of one of the user's own cables."""
    if not _key(name) or _key(name) in (_key(cable.name) for cable in presets()):
        raise InputError(f"{quoted(name)} is empty or a built-in cable's name; choose another", "name")
    return name.strip()


def find_cable(name: str, own: Callable[[], Sequence[Cable]] = tuple) -> Cable:
    """Match loosely: `rg58` is RG-58. A fragment counts only as whole words, so that `rg5` is not RG-58."""
    cables = {_key(cable.name): cable for cable in presets()}
    if _key(name) not in cables:
        cables |= {_key(cable.name): cable for cable in reversed(own())}
    if _key(name) in cables:
        return cables[_key(name)]

    def phrases(cable: Cable) -> set[str]:
        words = re.split(r"[\s-]+", cable.name)
        return {_key("".join(words[i:j])) for i in range(len(words)) for j in range(i + 1, len(words) + 1)}

    # A short bare number could be an impedance or part of any name.
    found = [cable for cable in cables.values() if _key(name) in phrases(cable) and len(_key(name)) > 2]
    if len(found) > 1:
        raise InputError(f"'{name}' could be {' or '.join(cable.name for cable in found)}")
    if not found:
        raise unknown_name("cable", name, (cable.name for cable in cables.values()))
    return found[0]
