"""The numbers at the marker."""

import cmath
import math
from collections.abc import Iterable, Sequence

import numpy as np

from ...core.ladder.markers import swr_band
from ...core.ladder.quantities import swr_of
from ...core.network.chain import State
from ...core.values.notation import fixed, impedance, polar, si, span, split_si
from ..plots.canvas import Canvas, Ink, Piece
from ..plots.scene import Scene

Pair = tuple[str, str]


def _frequency(value: float) -> str:
    digits, unit = split_si(value, "Hz", 8)
    whole, _, decimals = digits.partition(".")
    return f"{whole}.{decimals:0<3} {unit}" if unit != "Hz" else f"{digits} {unit}"


def _bandwidth(scene: Scene, marker: float) -> str:
    band = swr_band(scene.solution.f, scene.solution[f"swr@{scene.node}"], marker)
    if band is None:
        return "none in this sweep"
    return f"{span(band.low, band.high, 4)} ({'≥ ' * band.open_ended}{si(band.high - band.low, 'Hz', 3)})"


def _equivalent(reactance: float, marker: float) -> str:
    """The coil or capacitor that has this reactance."""
    if not (marker and reactance and math.isfinite(reactance)):
        return ""
    omega = 2 * math.pi * marker
    return si(reactance / omega, "H") if reactance > 0 else si(-1 / (omega * reactance), "F")


def _without_noise(value: complex) -> complex:
    """What rounding leaves after a match would otherwise be shown as a part of millifarads."""
    return complex(*(part if abs(part) > 1e-6 * abs(value) else 0 for part in (value.real, value.imag)))


class Readout:
    def __init__(self, scene: Scene) -> None:
        assert scene.at_marker
        self.scene, self.solution, self.marker = scene, scene.at_marker, float(scene.at_marker.f[0])

    def value(self, name: str) -> complex:
        return self.solution[f"{name}@{self.scene.node}"].item()

    def delivered(self) -> list[Pair]:
        design = self.solution.design
        if not design.terminated:
            return []
        watts = self.solution[f"p@{design.last_node}"].item()
        share = watts / design.source.power
        efficiency = f"+{fixed(10 * math.log10(share), 1)} dB" if share > 1.001 else f"{fixed(100 * share, 1)} %"
        return [("to load", f"{si(watts, 'W', 3)} ({efficiency})")]

    def draw_lines(self, canvas: Canvas) -> None:
        def groups(pairs: list[Pair]) -> list[list[Piece]]:
            return [[(f"{label} ".lstrip(), Ink.DIM), (text, Ink.TEXT)] for label, text in pairs]

        z = self.value("z")
        first = [
            ("node", str(self.scene.node)),
            ("", impedance(z) + " Ω" * cmath.isfinite(z)),
            ("SWR", fixed(self.value("swr").real, 2)),
            ("RL", f"{fixed(self.value('rl').real, 1)} dB"),
            ("Γ", polar(self.value("gamma"))),
        ]
        canvas.write_fitting(1, 0, [[(_frequency(self.marker), Ink.MARKER)], *groups(first)])
        canvas.write_fitting(1, 1, groups([*self.delivered(), ("2:1 SWR", _bandwidth(self.scene, self.marker))]))

    def details(self) -> list[Pair]:
        z, y = self.value("z"), self.value("y")
        pairs = []
        if cmath.isfinite(z) and cmath.isfinite(y):
            z, y = _without_noise(z), _without_noise(y)
            series = (si(z.real, "Ω") if z.real else "", _equivalent(z.imag, self.marker))
            parallel = (si(1 / y.real, "Ω") if y.real else "", _equivalent(-1 / y.imag if y.imag else 0, self.marker))
            pairs = [
                ("series", " + ".join(filter(None, series))),
                ("parallel", " ‖ ".join(filter(None, parallel))),
                ("|Z|", f"{si(abs(z), 'Ω')} ∠{fixed(math.degrees(cmath.phase(z)), 1)}°"),
                ("Y", f"{impedance(y * 1e3)} mS"),
            ]
        rms = f"{si(abs(self.value('v')), 'V')}, {si(abs(self.value('i')), 'A')}"
        return [*pairs, ("RMS", rms), ("power", si(self.value("p").real, "W"))]

    def draw_details(self, canvas: Canvas) -> None:
        canvas.rule(0, f"node {self.scene.node} at the marker")
        for y, (label, text) in enumerate(self.details(), 1):
            canvas.write_pieces(1, y, [(f"{label:<9}", Ink.DIM), (text, Ink.TEXT)])

    def _at_nodes(self, nodes: range) -> Iterable[Sequence[float]]:
        solution = self.solution
        if not self.marker or solution.design.one_way or not nodes:
            return [[solution[f"{name}@{node}"].item() for name in ("swr", "p", "v.mag")] for node in nodes]
        # With no limits or unknowns to mind, all the nodes are worked out as one array, which is far quicker.
        with np.errstate(all="ignore"):
            pairs = [(*solution.states[node], *solution.actual(node)) for node in nodes]
            v, i, volts, amperes = np.array([[np.ravel(part)[0] for part in pair] for pair in pairs]).T
            return np.column_stack(
                (swr_of(State(v, i), solution.design.reference), State(volts, amperes).watts(), abs(volts))
            ).tolist()

    def draw_nodes(self, canvas: Canvas) -> None:
        """SWR, power and voltage at every node."""
        canvas.rule(0, "every node")
        last = self.solution.design.last_node
        first = max(min(self.scene.node - 2, last + 3 - canvas.height), 0)
        rows = [("node", "SWR", "power", "RMS")]
        nodes = range(first, min(last + 1, first + canvas.height - 2))
        for node, (swr, watts, volts) in zip(nodes, self._at_nodes(nodes), strict=True):
            rows.append((str(node), fixed(swr, 2 if swr < 100 else 0), si(watts, "W", 3), si(volts, "V", 3)))
        for y, cells in enumerate(rows, 1):
            for end, cell in zip((5, 12, 21, 30), cells, strict=True):
                canvas.write_right(end, y, cell, Ink.TEXT if y > 1 else Ink.DIM)
