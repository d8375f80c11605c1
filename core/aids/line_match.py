"""Stubs and line sections in real, lossy cable. Each network is a list of tiles from the source to the load."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from ..numeric import Array, Term
from ..physics.cables import per_metre
from ..tiles.tile import Tile
from ..values.cable_preset import Cable
from ..values.notation import plain

# The impedances that a quarter-wave section can reasonably be built to.
_BUILDABLE = (10, 800)


@dataclass(frozen=True)
class _Line:
    z0: Term
    gamma: Term

    @staticmethod
    def of(cable: Cable, f: float, z0: Term = None) -> "_Line":
        series, shunt, gamma = per_metre("cable", cable.z0 if z0 is None else z0, cable.vf, cable.cable, f)
        return _Line(np.sqrt(series / shunt), gamma)

    @property
    def half_wave(self) -> float:
        return np.pi / self.gamma.imag

    def reflection(self, z: Term) -> Term:
        return (z - self.z0) / (z + self.z0)

    def through(self, z: Term, metres: Term) -> Term:
        turned = self.reflection(z) * np.exp(-2 * self.gamma * metres)
        return self.z0 * (1 + turned) / (1 - turned)

    def length_for(self, change: Term) -> tuple[Term, Term]:
        """The length that turns a reflection as `change` does, and by how much its loss then misses."""
        metres = (-np.angle(change) % (2 * np.pi)) / (2 * self.gamma.imag)
        return metres, np.log(abs(change)) + 2 * self.gamma.real * metres


def _metres(value: float) -> str:
    return f"{plain(float(value), 7)} m"


def _feeder(cable: Cable, metres: float, line: _Line) -> list[Tile]:
    return [Tile.of("line", cable=cable, length=_metres(metres))] if metres > 1e-5 * line.half_wave else []


def _roots(function: Callable[[Array], Array], high: float) -> list[float]:
    """Every change of sign from 0 to `high`. Some are only jumps, which the caller's check of the SWR drops."""
    x = np.linspace(-1e-6, high, 4001)
    values = function(x)
    index = np.flatnonzero(values[:-1] * values[1:] <= 0)[:8]
    low, top, rising = x[index], x[index + 1], values[index + 1] > values[index]
    for _ in range(30):
        middle = (low + top) / 2
        past = (function(middle) > 0) == rising
        low, top = np.where(past, low, middle), np.where(past, middle, top)
    return top.tolist()


def single_stubs(load: complex, target: complex, cable: Cable, f: float) -> Iterator[list[Tile]]:
    line = _Line.of(cable, f)
    for end, reflection in (("short", -1), ("open", 1)):

        def stub(distance: Term, reflection: int = reflection) -> tuple[Term, Term]:
            return line.length_for(line.reflection(1 / (1 / target - 1 / line.through(load, distance))) * reflection)

        for distance in _roots(lambda distance: stub(distance)[1], line.half_wave):
            yield [
                Tile.of("stub", cable=cable, end=end, length=_metres(stub(distance)[0])),
                *_feeder(cable, distance, line),
            ]


def series_sections(load: complex, target: complex, cable: Cable, section: Cable, f: float) -> Iterator[list[Tile]]:
    line, other = _Line.of(cable, f), _Line.of(section, f)

    def inserted(distance: Term) -> tuple[Term, Term]:
        return other.length_for(other.reflection(target) / other.reflection(line.through(load, distance)))

    for distance in _roots(lambda distance: inserted(distance)[1], line.half_wave):
        yield [Tile.of("line", cable=section, length=_metres(inserted(distance)[0])), *_feeder(cable, distance, line)]


def quarter_waves(load: complex, target: complex, cable: Cable, f: float) -> Iterator[list[Tile]]:
    """At a point where the impedance is real. The section has the cable's velocity and loss, at the Z0 it needs."""
    line = _Line.of(cable, f)
    quarter = line.half_wave / 2
    # In these cable models Z0 scales with the nominal impedance, and γ does not.
    shape, cosh, sinh = line.z0 / cable.z0, np.cosh(line.gamma * quarter), np.sinh(line.gamma * quarter)

    def needed(distance: Term) -> Term:
        z = line.through(load, distance)
        middle = cosh * (z - target) / (2 * sinh)
        return (np.sqrt(middle**2 + z * target) - middle) / shape

    found = [
        (distance, needed(distance).real) for distance in _roots(lambda distance: needed(distance).imag, line.half_wave)
    ]
    if abs(load.imag) < 0.05 * load.real:
        # With loss, the real point may lie just beyond the load; the section's own length then takes that up.
        sizes = np.sqrt(abs(load * target)) * np.array([0.9, 1.1])

        def direct(z0: Term) -> tuple[Term, Term]:
            section = _Line(shape * z0, line.gamma)
            return section.length_for(section.reflection(target) / section.reflection(load))

        for offset in _roots(lambda offset: direct(sizes[0] + offset)[1], sizes[1] - sizes[0]):
            found = [item for item in found if 0.1 < item[0] / line.half_wave < 0.9]
            yield from _section(cable, sizes[0] + offset, direct(sizes[0] + offset)[0], [])
    for distance, z0 in found:
        yield from _section(cable, z0, quarter, _feeder(cable, distance, line))


def _section(cable: Cable, z0: float, metres: float, feeder: list[Tile]) -> Iterator[list[Tile]]:
    if _BUILDABLE[0] <= z0 <= _BUILDABLE[1]:
        losses = {name: value or None for name, value in zip(("k0", "k1", "k2"), cable.cable, strict=True)}
        yield [
            Tile.of("line", "", z0=float(plain(float(z0), 6)), vf=cable.vf, length=_metres(metres), **losses),
            *feeder,
        ]
