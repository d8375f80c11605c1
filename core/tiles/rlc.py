"""R, L and C wired together, for the kinds that hold them."""

import numpy as np

from ..network.chain import State, times
from ..numeric import Array, Term, is_present
from ..values.fields.choices import Choice
from ..values.fields.numbers import Number
from ..values.fields.scope import Values
from ..values.notation import si
from .kind import Stress

RLC_UNITS = {"r": "Ω", "l": "H", "c": "F"}


def rlc_fields(**options: Term) -> tuple[Number, ...]:
    return (
        Number("r", "R", "Resistance.", unit="Ω", **options),
        Number("l", "L", "Inductance.", unit="H", usual_unit="µH", **options),
        Number("c", "C", "Capacitance.", unit="F", usual_unit="pF", **options),
    )


WIRING = Choice(
    "wiring",
    "Wiring",
    "How R, L and C are joined. One that is zero or absent is not there: a short in series, an open in parallel.",
    "series",
    choices=("series", "parallel"),
)


def lossy_reactive(size: Term, quality: Term, omega: Array) -> Term:
    """A coil's impedance or a capacitor's admittance, with its loss; 0 where it is not there."""
    if not is_present(size):
        return 0
    return omega * (size * (1j + (1 / quality if is_present(quality) else 0)))


def rlc_elements(values: Values, omega: Array) -> tuple[Term, Term, Term]:
    """The resistance, the coil's impedance and the capacitor's admittance."""
    r = values["r"] if is_present(values["r"]) else 0
    return r, lossy_reactive(values["l"], values.get("ql"), omega), lossy_reactive(values["c"], values.get("qc"), omega)


def rlc_state(values: Values, omega: Array) -> State:
    r, coil, capacitor = rlc_elements(values, omega)
    if values["wiring"] == "series":
        z = coil + r if is_present(r) else coil
        return State(times(z, capacitor) + 1, capacitor) if is_present(values["c"]) else State(z, 1)
    y = capacitor + 1 / r if is_present(r) else capacitor
    return State(coil, times(y, coil) + 1) if is_present(values["l"]) else State(1, y)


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
    parts = [si(values[name], unit) for name, unit in RLC_UNITS.items() if values[name]]
    if values["wiring"] == "series":
        return " + ".join(parts) or "short"
    return " ‖ ".join(parts) or "open"
