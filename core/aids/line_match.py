"""Stubs and line sections in real, lossy cable. Each network is a list of tiles from the source to the load.

`load` and `target` are in ohms, and `f` in hertz. With loss there is no closed form, so each method searches along
the feeder for the places where one length of its second line gives both the right phase and the right size.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple, cast

import numpy as np

from ..numeric import ComplexTerm, RealTerm
from ..physics.cables import per_metre
from ..tiles.tile import Tile
from ..values.cable_preset import Cable
from ..values.notation import plain

# The impedances that a quarter-wave section can reasonably be built to, in ohms.
_LOWEST_Z0 = 10
_HIGHEST_Z0 = 800
_END_REFLECTIONS = {"short": -1, "open": 1}


class _Cut(NamedTuple):
    """A length that gives a reflection the wanted phase, and the nepers by which its size then misses."""

    metres: RealTerm
    miss: RealTerm


@dataclass(frozen=True)
class _Line:
    """A line at one frequency: its true impedance in ohms, and γ per metre."""

    z0: ComplexTerm
    gamma: complex

    @staticmethod
    def of(cable: Cable, f: float) -> "_Line":
        series, shunt, gamma = per_metre("cable", cable.z0, cable.vf, cable.cable, f)
        return _Line(np.sqrt(series / shunt), np.complex128(gamma))

    @property
    def half_wave(self) -> float:
        return np.pi / self.gamma.imag

    def reflection(self, z: ComplexTerm) -> ComplexTerm:
        return cast(ComplexTerm, (z - self.z0) / (z + self.z0))

    def through(self, z: ComplexTerm, metres: RealTerm) -> ComplexTerm:
        """The impedance that `z` presents through so much of the line."""
        turned = self.reflection(z) * np.exp(-2 * self.gamma * metres)
        return self.z0 * (1 + turned) / (1 - turned)

    def cut_for(self, change: ComplexTerm) -> _Cut:
        """Solve exp(−2γl) = `change` for l, by its phase."""
        metres = (-np.angle(change) % (2 * np.pi)) / (2 * self.gamma.imag)
        return _Cut(metres, np.log(abs(change)) + 2 * self.gamma.real * metres)

    def cut_between(self, load: ComplexTerm, target: complex) -> _Cut:
        """The length that turns `load` into `target`."""
        change = self.reflection(target) / self.reflection(load)
        return self.cut_for(cast(ComplexTerm, change))


def _length_text(metres: RealTerm) -> str:
    return f"{plain(float(metres), 7)} m"


def _feeder(cable: Cable, metres: float, line: _Line) -> list[Tile]:
    """The cable between the network and the load, unless it is too short to matter."""
    if metres > 1e-5 * line.half_wave:
        return [Tile.of("line", cable=cable, length=_length_text(metres))]
    return []


def _roots(function: Callable[[RealTerm], RealTerm], end: float) -> list[float]:
    """The first 8 changes of sign from 0 to `end`. Some are only jumps, which the caller's check of the SWR drops."""
    x = np.linspace(-1e-6, end, 4001)
    values = np.asarray(function(x))
    index = np.flatnonzero(values[:-1] * values[1:] <= 0)[:8]
    low, high = x[index], x[index + 1]
    rising = values[index + 1] > values[index]
    for _ in range(30):
        middle = (low + high) / 2
        past = (function(middle) > 0) == rising
        low = np.where(past, low, middle)
        high = np.where(past, middle, high)
    return high.tolist()


def _exact_cuts(cut_at: Callable[[RealTerm], _Cut], end: float) -> list[tuple[float, RealTerm]]:
    """Each argument from 0 to `end` at which the cut does not miss, with its length there."""
    return [(root, cut_at(root).metres) for root in _roots(lambda x: cut_at(x).miss, end)]


def single_stubs(load: complex, target: complex, cable: Cable, f: float) -> Iterator[list[Tile]]:
    """A shorted or open stub across the feeder, within half a wave of the load."""
    line = _Line.of(cable, f)

    def stub_at(end: str, distance: RealTerm) -> _Cut:
        wanted = 1 / (1 / target - 1 / line.through(load, distance))
        return line.cut_for(line.reflection(wanted) * _END_REFLECTIONS[end])

    for end in _END_REFLECTIONS:
        for distance, metres in _exact_cuts(partial(stub_at, end), line.half_wave):
            stub = Tile.of("stub", cable=cable, end=end, length=_length_text(metres))
            yield [stub, *_feeder(cable, distance, line)]


def series_sections(load: complex, target: complex, cable: Cable, section: Cable, f: float) -> Iterator[list[Tile]]:
    """A length of the cable `section` let into the feeder, within half a wave of the load."""
    line = _Line.of(cable, f)
    other = _Line.of(section, f)

    def section_at(distance: RealTerm) -> _Cut:
        return other.cut_between(line.through(load, distance), target)

    for distance, metres in _exact_cuts(section_at, line.half_wave):
        inserted = Tile.of("line", cable=section, length=_length_text(metres))
        yield [inserted, *_feeder(cable, distance, line)]


def quarter_waves(load: complex, target: complex, cable: Cable, f: float) -> Iterator[list[Tile]]:
    """At a point where the impedance is real. The section has the cable's velocity and loss, at the Z0 it needs."""
    line = _Line.of(cable, f)
    quarter = line.half_wave / 2
    # In these cable models Z0 scales with the nominal impedance, and γ does not.
    true_per_nominal = line.z0 / cable.z0
    cosh = np.cosh(line.gamma * quarter)
    sinh = np.sinh(line.gamma * quarter)

    def needed_z0(distance: RealTerm) -> ComplexTerm:
        """The line equation, solved as a quadratic in Z0. Only a real answer can be built."""
        z = line.through(load, distance)
        middle = cosh * (z - target) / (2 * sinh)
        return (np.sqrt(middle**2 + z * target) - middle) / true_per_nominal

    distances = _roots(lambda distance: np.imag(needed_z0(distance)), line.half_wave)
    if abs(load.imag) < 0.05 * load.real:
        # With loss, the real point may lie just beyond the load; the section's own length then takes that up.
        lossless_z0 = np.sqrt(abs(load * target))
        lowest = 0.9 * lossless_z0

        def at_load(extra_ohms: RealTerm) -> _Cut:
            return _Line(true_per_nominal * (lowest + extra_ohms), line.gamma).cut_between(load, target)

        direct = _exact_cuts(at_load, 1.1 * lossless_z0 - lowest)
        for extra_ohms, metres in direct:
            yield from _if_buildable(cable, lowest + extra_ohms, metres, [])
        if direct:
            distances = [distance for distance in distances if 0.1 < distance / line.half_wave < 0.9]
    for distance in distances:
        z0 = float(np.real(needed_z0(distance)))
        yield from _if_buildable(cable, z0, quarter, _feeder(cable, distance, line))


def _if_buildable(cable: Cable, z0: float, metres: RealTerm, feeder: list[Tile]) -> Iterator[list[Tile]]:
    if _LOWEST_Z0 <= z0 <= _HIGHEST_Z0:
        k0, k1, k2 = cable.cable
        section = Tile.of(
            "line",
            z0=float(plain(float(z0), 6)),
            vf=cable.vf,
            length=_length_text(metres),
            k0=k0 or None,
            k1=k1 or None,
            k2=k2 or None,
        )
        yield [section, *feeder]
