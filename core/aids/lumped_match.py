"""L, pi and tee networks of lossy parts. Each is a list of parts from the source to the load."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from ..tiles.tile import Tile
from ..values.notation import plain

_OTHER = {"series": "shunt", "shunt": "series"}


@dataclass(frozen=True)
class Parts:
    """The frequency and the unloaded Q of the parts; 0 is lossless."""

    f: float
    ql: float
    qc: float

    def ray(self, position: str, letter: str) -> complex:
        """The direction in which such a part moves the impedance (series) or the admittance (shunt)."""
        quality = self.ql if letter == "l" else self.qc
        natural = 1j + (1 / quality if quality else 0)
        return natural if (position == "series") == (letter == "l") else 1 / natural

    def tile(self, position: str, letter: str, amount: float) -> Tile:
        """The part that moves it by `amount` along its ray."""
        size = (amount if (position == "series") == (letter == "l") else 1 / amount) / (2 * math.pi * self.f)
        quality = self.ql if letter == "l" else self.qc
        return Tile.of(position, **{letter: float(plain(size, 7)), f"q{letter}": quality or None})


def _l_sections(load: complex, target: complex, first: str, parts: Parts) -> Iterator[list[Tile]]:
    """With the `first` position next to the load. Both parts move along straight rays, so it is a quadratic."""
    start, goal = (load, 1 / target) if first == "series" else (1 / load, target)
    for near, far in product("lc", repeat=2):
        w, u = parts.ray(first, near), parts.ray(_OTHER[first], far)
        # The remainder, goal − 1/(start + t·w), must lie along u.
        g = (goal / u).imag
        terms = [
            g * abs(w) ** 2,
            2 * g * (start * w.conjugate()).real - (w.conjugate() / u).imag,
            g * abs(start) ** 2 - (start.conjugate() / u).imag,
        ]
        for root in np.roots(terms) if np.isfinite(terms).all() else ():
            t = float(root.real)
            if abs(root.imag) > 1e-7 * abs(start) or start + t * w == 0:
                continue
            s = ((goal - 1 / (start + t * w)) / u).real
            amounts = [(_OTHER[first], far, s, abs(goal)), (first, near, t, start.real)]
            # A part too small to matter is left out, which gives the one-part networks.
            if all(-1e-4 * scale < amount < 1e12 * scale for *_, amount, scale in amounts):
                yield [
                    parts.tile(position, letter, amount)
                    for position, letter, amount, scale in amounts
                    if amount > 1e-4 * scale
                ]


def l_networks(load: complex, target: complex, parts: Parts) -> Iterator[list[Tile]]:
    for first in _OTHER:
        yield from _l_sections(load, target, first, parts)


def least_q(load: complex, target: complex, outer: str) -> float:
    """That of the L network, which a pi (`outer` shunt) or a tee (series) can only exceed."""
    ends = [(z if outer == "series" else 1 / z).real for z in (load, target)]
    return math.sqrt(max(ends) / min(ends) - 1)


def three_part_networks(load: complex, target: complex, outer: str, q: float, parts: Parts) -> Iterator[list[Tile]]:
    """The part next to the load sets the Q, as for lossless parts; the other two then match exactly."""
    start, goal = (z if outer == "series" else 1 / z for z in (load, target))
    middle = min(start.real, goal.real) * (1 + q**2)
    for sign in (1, -1) if middle > max(start.real, goal.real) else ():
        step = sign * start.real * math.sqrt(middle / start.real - 1) - start.imag
        letter = "l" if (step > 0) == (outer == "series") else "c"
        ray = parts.ray(outer, letter)
        if abs(step) > 1e-4 * start.real:
            moved = start + step / ray.imag * ray
            for rest in _l_sections(moved if outer == "series" else 1 / moved, target, _OTHER[outer], parts):
                if len(rest) == 2:
                    yield [*rest, parts.tile(outer, letter, step / ray.imag)]
