"""Granlund's model of a mixer diode."""

import numpy as np

from ...network.chain import State
from ...numeric import Term
from ...values.fields.numbers import Number
from ...values.fields.scope import Values
from ...values.notation import si
from ..kind import Context, Kind, Starter

MODEL_FIELDS = (
    Number("r", "R", "Series resistance.", 0.0, unit="Ω"),
    Number("l", "L", "Series inductance.", 0.0, unit="H", usual_unit="nH"),
    Number("c", "C", "Junction capacitance at zero bias.", 0.0, unit="F", usual_unit="fF"),
    Number("n", "N", "Exponent in C(V) = C·(1 − V/V2)^−N, which is mirrored above V2/2.", 0.5, low=-10, high=10),
    Number("v1", "V1", "The junction's conductance is I/V1.", 0.026, unit="V", usual_unit="mV", positive=True, high=20),
    Number("v2", "V2", "Built-in voltage.", 0.8, unit="V", usual_unit="mV", positive=True),
)
BIAS_FIELDS = (
    Number("i", "Bias I", "Bias current.", unit="A", usual_unit="mA", low=0),
    Number("v", "Bias V", "Bias voltage.", unit="V", usual_unit="mV", high=20),
)


def diode_state(model: Values, current: Term, voltage: Term, omega: Term) -> State:
    bias, n = voltage / model["v2"], model["n"]
    # Above half of V2 the curve continues with odd symmetry, which avoids its pole.
    shape = np.where(bias < 0.5, np.maximum(1 - bias, 0.5) ** -n, 2 * 2.0**n - np.maximum(bias, 0.5) ** -n)
    junction = current / model["v1"] + 1j * omega * model["c"] * shape
    return State((model["r"] + 1j * omega * model["l"]) * junction + 1, junction)


class Diode(Kind):
    name = "diode"
    help = "Ends the ladder with the bench's diode model at one bias point."
    one_port = terminates = True
    own_fields = (*BIAS_FIELDS, *MODEL_FIELDS)

    def termination(self, values: Values, context: Context) -> State:
        current, voltage = (0 if values[name] is None else values[name] for name in ("i", "v"))
        return diode_state(values, current, voltage, context.omega)

    def glyph(self, values: Values) -> str:
        return " ▽  "

    def summary(self, values: Values) -> str:
        return f"diode, {si(values['i'] or 0, 'A')}"

    def starters(self, omega: float, reference: float) -> list[Starter]:
        return [
            Starter(
                "diode",
                {"i": 5e-4, "v": 0.89, "r": 18, "l": 2e-10, "c": 5e-15, "v2": 0.914},
                "D",
                keywords="mixer detector schottky varactor junction bias",
            )
        ]
