"""A single-layer copper coil, after Payne's "A New Theory for the Self Resonance, Inductance and Loss of Single
Layer Coils" (QEX). Equation numbers are his.
"""

from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..network.chain import State
from ..numeric import Reals, RealTerm, Term, bisect
from ..values.notation import si
from .helix import helix_inductance

_COPPER_OHM_METRES = 1.724e-8
# Copper's skin depth at 1 Hz, in metres.
_SKIN_DEPTH = 0.0666
# The greatest diameter ÷ length of a coil that is wound to order.
_SQUATTEST = 30
_MOST_TURNS = 10_000
# Medhurst's proximity factor (Wireless Engineer, 1947). Rows are length ÷ diameter; columns are wire ÷ pitch.
_SHAPES = np.array([0, 0.2, 0.4, 0.6, 0.8, 1, 2, 4, 6, 8, 10, 1e9])
_FILLS = np.linspace(0, 1, 11)
_PROXIMITY = np.array(
    [
        [1, 1.02, 1.07, 1.16, 1.20, 1.44, 1.74, 2.12, 2.74, 3.73, 5.31],
        [1, 1.02, 1.08, 1.19, 1.29, 1.48, 1.77, 2.20, 2.83, 3.84, 5.45],
        [1, 1.03, 1.08, 1.21, 1.33, 1.54, 1.83, 2.28, 2.97, 3.99, 5.65],
        [1, 1.03, 1.10, 1.22, 1.38, 1.60, 1.89, 2.38, 3.10, 4.11, 5.80],
        [1, 1.03, 1.10, 1.23, 1.42, 1.64, 1.92, 2.44, 3.20, 4.17, 5.80],
        [1, 1.03, 1.10, 1.24, 1.45, 1.67, 1.94, 2.47, 3.17, 4.10, 5.55],
        [1, 1.04, 1.13, 1.28, 1.50, 1.74, 1.98, 2.32, 2.74, 3.36, 4.10],
        [1, 1.04, 1.15, 1.32, 1.54, 1.78, 2.01, 2.27, 2.60, 3.05, 3.54],
        [1, 1.04, 1.16, 1.34, 1.56, 1.80, 2.03, 2.29, 2.60, 2.92, 3.31],
        [1, 1.04, 1.165, 1.34, 1.57, 1.81, 2.08, 2.34, 2.62, 2.90, 3.20],
        [1, 1.04, 1.17, 1.35, 1.58, 1.83, 2.10, 2.37, 2.65, 2.93, 3.23],
        [1, 1.05, 1.19, 1.395, 1.65, 1.93, 2.22, 2.51, 2.815, 3.11, 3.41],
    ]
)


def _interpolation_weights(value: RealTerm, grid: Reals) -> Reals:
    """Each grid point's share in a linear interpolation at `value`, along a new last axis."""
    indices = np.arange(len(grid))
    place = np.interp(value, grid, indices)
    return np.maximum(1 - abs(np.expand_dims(place, -1) - indices), 0)


def proximity(shape: RealTerm, fill: RealTerm) -> RealTerm:
    """Medhurst's factor on a straight wire's resistance, for length ÷ diameter and wire ÷ pitch.

    Bilinear in his table. The shape is folded into 0 to 1, so that the endless coil has a place.
    """
    rows = _interpolation_weights(shape / (1 + shape), _SHAPES / (1 + _SHAPES))
    columns = _interpolation_weights(fill, _FILLS)
    return ((rows @ _PROXIMITY) * columns).sum(axis=-1)


class Solenoid(NamedTuple):
    """In metres; `diameter` is to the wire's centre, and `wire` is the wire's own. Arrays broadcast."""

    turns: Term
    diameter: Term
    length: Term
    wire: Term

    @property
    def pitch(self) -> Term:
        return self.length / self.turns

    @property
    def wire_length(self) -> Term:
        return self.turns * np.hypot(np.pi * self.diameter, self.pitch)

    @property
    def low_frequency_inductance(self) -> Term:
        """In henries. It replaces equations 8 and 9, which take even few or spaced turns for a current sheet."""
        return helix_inductance(self.turns, self.diameter, self.length, self.wire)

    @property
    def resonance(self) -> Term:
        """Equation 32: the quarter-wave mode, in hertz."""
        apparent = self.wire_length * (1 + 0.225 * self.diameter / self.length)
        return 1e6 * (75 / apparent / (self.diameter**2 / (73 * self.pitch)) ** 0.25) ** 0.8

    def inductance(self, f: RealTerm) -> Term:
        """Equation 30: henries at `f` hertz. It holds only below resonance."""
        return self.low_frequency_inductance / (1 - (f / self.resonance) ** 2)

    def wire_resistance(self, f: RealTerm) -> Term:
        """Equation 6, in ohms. Proximity fades out with the skin effect, so that 0 Hz gives the DC resistance."""
        radius = self.wire / 2
        depth = np.minimum(_SKIN_DEPTH / np.sqrt(np.maximum(f, 1e-9)), radius)
        skin = radius**2 / (depth * (2 * radius - depth))
        crowding = 1 + (proximity(self.length / self.diameter, self.wire / self.pitch) - 1) * (1 - skin**-6)
        return _COPPER_OHM_METRES * self.wire_length / (np.pi * radius**2) * skin * crowding

    def state(self, f: RealTerm, alpha: RealTerm) -> State:
        """Equations 30 and 31: the impedance, as a fraction that is an open at resonance.

        With x = f ÷ resonance, the inductance is divided by 1 − x² and the resistance by (1 − x^alpha)².
        """
        share = f / self.resonance
        reactive = 1 - share**2
        resistive = (1 - share**alpha) ** 2
        resonant = reactive == 0
        divisor_ratio = np.where(resonant, 0, resistive / np.where(resonant, 1, reactive))
        voltage = self.wire_resistance(f) + 2j * np.pi * f * self.low_frequency_inductance * divisor_ratio
        return State(voltage, resistive)


def wind_solenoid(
    inductance: float, diameter: float, wire: float, pitch: float | None, length: float | None, f: float
) -> Solenoid:
    """The coil that has this inductance at `f`, in SI base units.

    It is wound over `length`, or else at `pitch`, or else with a wire's width between the turns.
    """
    spacing = pitch or 2 * wire

    def coil(turns: RealTerm) -> Solenoid:
        return Solenoid(turns=turns, diameter=diameter, length=length or turns * spacing, wire=wire)

    def reached(turns: RealTerm) -> Reals:
        wound = coil(turns)
        return np.where(f < wound.resonance, wound.inductance(f), np.inf)

    if length:
        fewest = 1
        most = length / wire
        if diameter / length > _SQUATTEST or most < 1:
            raise InputError("length: this is too short for the former and the wire", "length")
    else:
        fewest = max(1, diameter / _SQUATTEST / spacing)
        most = _MOST_TURNS
    with np.errstate(all="ignore"):
        if reached(np.float64(fewest)) > inductance:
            raise InputError(
                f"any coil {si(diameter, 'm', 3)} across has more than {si(inductance, 'H')}; use a smaller former",
                "former",
            )
        if reached(np.float64(most)) < inductance:
            raise InputError(
                f"{si(inductance, 'H')} does not fit; use a larger former, thinner wire or closer turns", "former"
            )
        return coil(float(bisect(reached, inductance, fewest, most)))
