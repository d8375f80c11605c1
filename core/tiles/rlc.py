"""Resistors, coils, capacitors, loads, transformers and attenuators."""

import numpy as np

from ..errors import InputError
from ..network.chain import Chain, State, times
from ..numeric import Array, Term, present
from ..values.e_series import nearest
from ..values.fields.field import Choice, Impedance, Number, Values
from ..values.notation import impedance, plain, rectangular, si
from .kind import Branch, Context, Kind, Starter, Stress

_UNITS = {"r": "Ω", "l": "H", "c": "F"}


def rlc_fields(**options: Term) -> tuple[Number, ...]:
    return (
        Number("r", "R", "Resistance.", unit="Ω", **options),
        Number("l", "L", "Inductance.", unit="H", usual_unit="µH", **options),
        Number("c", "C", "Capacitance.", unit="F", usual_unit="pF", **options),
    )


_WIRING = Choice(
    "wiring",
    "Wiring",
    "How R, L and C are joined. One that is zero or absent is not there: a short in series, an open in parallel.",
    "series",
    choices=("series", "parallel"),
)
_QUALITY = (
    Number("ql", "Q of L", "Unloaded Q of the coil, the same at every frequency. Absent or 0: no loss.", low=0),
    Number("qc", "Q of C", "Unloaded Q of the capacitor. Absent or 0: no loss.", low=0),
)


def _reactive(size: Term, quality: Term, omega: Array) -> Term:
    """A coil's impedance or a capacitor's admittance, with its loss; 0 where it is not there."""
    if not present(size):
        return 0
    return omega * (size * (1j + (1 / quality if present(quality) else 0)))


def rlc_elements(values: Values, omega: Array) -> tuple[Term, Term, Term]:
    """The resistance, the coil's impedance and the capacitor's admittance."""
    r = values["r"] if present(values["r"]) else 0
    return r, _reactive(values["l"], values.get("ql"), omega), _reactive(values["c"], values.get("qc"), omega)


def rlc_state(values: Values, omega: Array) -> State:
    r, coil, capacitor = rlc_elements(values, omega)
    if values["wiring"] == "series":
        z = coil + r if present(r) else coil
        return State(times(z, capacitor) + 1, capacitor) if present(values["c"]) else State(z, 1)
    y = capacitor + 1 / r if present(r) else capacitor
    return State(coil, times(y, coil) + 1) if present(values["l"]) else State(1, y)


def rlc_stresses(values: Values, omega: Array, whole: State) -> list[Stress]:
    """In a resonant branch one part can see far more than the branch does."""
    r, coil, capacitor = rlc_elements(values, omega)
    parts = [
        (name.upper(), part)
        for name, part in zip("rlc", (State(r, 1), State(coil, 1), State(1, capacitor)), strict=True)
        if values[name]
    ]
    if values["wiring"] == "series":
        # A part that blocks all current has the whole voltage, and likewise a short the whole current.
        states = [State(whole.i * part.v / part.i if np.all(part.i) else whole.v, whole.i) for _, part in parts]
    else:
        states = [State(whole.v, whole.v * part.i / part.v if np.all(part.v) else whole.i) for _, part in parts]
    return [Stress.of(name, state) for (name, _), state in zip(parts, states, strict=True)] or [
        Stress.of("wire", whole)
    ]


def rlc_summary(values: Values) -> str:
    parts = [si(values[name], unit) for name, unit in _UNITS.items() if values[name]]
    if values["wiring"] == "series":
        return " + ".join(parts) or "short"
    return " ‖ ".join(parts) or "open"


class Series(Branch):
    name = "series"
    help = "A resistor, coil or capacitor, or several, in line with the ladder. Negative values are allowed."
    own_fields = (*rlc_fields(), _WIRING, *_QUALITY)

    def in_series(self, values: Values) -> bool:
        return self.name == "series"

    def part(self, values: Values, context: Context) -> State:
        return rlc_state(values, context.complex_omega)

    def chain(self, values: Values, context: Context) -> Chain:
        # A lone coil in line and a lone capacitor across are the commonest tiles, and need no division.
        if values["r"] is None:
            if self.name == "series" and values["c"] is None and present(values["l"]):
                return Chain(1, _reactive(values["l"], values["ql"], context.complex_omega), 0, 1)
            if self.name == "shunt" and values["l"] is None and present(values["c"]):
                return Chain(1, 0, _reactive(values["c"], values["qc"], context.complex_omega), 1)
        return super().chain(values, context)

    def stresses(self, values: Values, context: Context, near: State, far: State) -> list[Stress]:
        return rlc_stresses(values, context.omega, self.across(values, near, far))

    def glyph(self, values: Values) -> str:
        letters = [name.upper() for name in _UNITS if values[name]]
        return self.symbol(values, letters[0] if len(letters) == 1 else "Z")

    def summary(self, values: Values) -> str:
        return rlc_summary(values)

    def details(self, values: Values, context: Context) -> list[str]:
        facts = [f"alone: {impedance(self.part(values, context).z().item())} Ω"]
        if values["l"] and values["c"] and values["l"] * values["c"] > 0:
            facts.append(f"resonates at {si(1 / (2 * np.pi * np.sqrt(values['l'] * values['c'])), 'Hz', 5)}")
        return facts

    def starters(self, omega: float, reference: float) -> list[Starter]:
        # A mild reactance, so that the new part moves the trace without throwing it off the chart.
        reactance = reference * (0.5 if self.in_series({}) else 2)
        where = "in line with the ladder" if self.in_series({}) else "across the ladder, to ground"
        return [
            Starter(f"{self.name} L", {"l": nearest(reactance / omega, "E12")}, "L", about=f"A coil {where}"),
            Starter(
                f"{self.name} C", {"c": nearest(1 / (reactance * omega), "E12")}, "C", about=f"A capacitor {where}"
            ),
            Starter(f"{self.name} R", {"r": nearest(reactance, "E12")}, "R", about=f"A resistor {where}"),
        ]


class Shunt(Series):
    name = "shunt"
    help = "A resistor, coil or capacitor, or several, across the ladder. Negative values are allowed."


class Load(Kind):
    name = "load"
    help = "Ends the ladder with a fixed impedance, or with R, L and C."
    one_port = terminates = True
    own_fields = (
        Impedance("z", "Z", "A fixed impedance, such as 50-j12; instead of R, L and C.", replaces=("r", "l", "c")),
        *rlc_fields(replaces=("z",)),
        _WIRING,
    )

    def check(self, values: Values) -> None:
        if values["z"] is not None and any(values[name] for name in _UNITS):
            raise InputError("give either z, or r, l and c; not both", "z")

    def termination(self, values: Values, context: Context) -> State:
        return rlc_state(values, context.complex_omega) if values["z"] is None else State(values["z"], 1)

    def stresses(self, values: Values, context: Context, near: State, far: State) -> list[Stress]:
        return rlc_stresses(values, context.omega, near) if values["z"] is None else [Stress.of("in", near)]

    def glyph(self, values: Values) -> str:
        return " ╧  "

    def summary(self, values: Values) -> str:
        return rlc_summary(values) if values["z"] is None else f"{rectangular(values['z'], 4)} Ω"

    def starters(self, omega: float, reference: float) -> list[Starter]:
        return [Starter("load", {"z": reference})]


class Transformer(Kind):
    name = "transformer"
    help = "Two coupled windings, with no loss or stray capacitance. It is ideal without `l1`."
    own_fields = (
        Number("n", "Turns", "Secondary turns ÷ primary turns. The primary faces the source.", 1.0),
        Number("l1", "Primary L", "Inductance of the primary. Absent: ideal.", unit="H", usual_unit="µH"),
        Number("k", "Coupling", "Coupling coefficient. Negative inverts the output.", 1.0, low=-1, high=1),
    )

    def check(self, values: Values) -> None:
        if not values["n"]:
            raise InputError("n: the turns ratio cannot be 0", "n")

    def chain(self, values: Values, context: Context) -> Chain:
        n, k = values["n"], values["k"]
        if not present(values["l1"]):
            if np.any(abs(k) != 1):
                context.notices.append("without l1 the transformer is ideal, and only the sign of k counts")
            return Chain(1, 0, 0, n * n, n * np.sign(k), n * np.sign(k)) if np.all(k) else Chain(0, 1, 0, 0, 0, 0)
        primary = 1j * context.omega * values["l1"]
        mutual = k * n * primary
        return Chain(primary, (n * primary) ** 2 * (1 - k * k), 1, n * n * primary, mutual, mutual)

    def growing(self, values: Values, context: Context, share: Array) -> Chain | None:
        if values["l1"] or not values["k"]:
            return None
        return self.oriented({**values, "n": abs(values["n"]) ** share}, context)

    def glyph(self, values: Values) -> str:
        return ")‖( "

    def summary(self, values: Values) -> str:
        return f"1:{plain(values['n'], 4)}" + (f" {si(values['l1'], 'H')}" if values["l1"] else " turns")

    def details(self, values: Values, context: Context) -> list[str]:
        return [f"impedance ratio 1:{plain(values['n'] ** 2, 4)}"]

    def starters(self, omega: float, reference: float) -> list[Starter]:
        return [Starter("transformer", {"n": 2}, "T")]


class Attenuator(Kind):
    name = "attenuator"
    help = "A matched pad."
    own_fields = (
        Number("loss", "Loss", "Loss between matched ends.", required=True, unit="dB", low=-1000),
        Number("z0", "Z0", "The impedance that it is matched to. Absent: the reference.", unit="Ω", positive=True),
    )

    def chain(self, values: Values, context: Context) -> Chain:
        z0 = context.reference if values["z0"] is None else values["z0"]
        gain = 10.0 ** (-values["loss"] / 20)
        return Chain.of_s(0, gain, gain, 0, z0)

    def glyph(self, values: Values) -> str:
        return "[▽] "

    def summary(self, values: Values) -> str:
        return f"{si(values['loss'], 'dB')} pad"

    def starters(self, omega: float, reference: float) -> list[Starter]:
        return [Starter("attenuator", {"loss": 3})]
