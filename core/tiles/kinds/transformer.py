"""Two coupled windings."""

import numpy as np

from ...errors import InputError
from ...network.chain import Chain
from ...numeric import Reals, RealTerm, is_present
from ...values.fields.numbers import Number, Ratio
from ...values.fields.scope import Values
from ...values.notation import plain, si
from ..kind import Context, Kind, Starter


def _turns_ratio(values: Values) -> RealTerm:
    """Secondary ÷ primary, however it was given."""
    if values["ratio"] is not None:
        return values["ratio"] ** 0.5
    return 1.0 if values["n"] is None else values["n"]


def _pair(quotient: float) -> str:
    """`1:49` for a step up, and `4:1` for a step down."""
    if abs(quotient) >= 1:
        return f"1:{plain(quotient, 4)}"
    return f"{plain(1 / quotient, 4)}:1"


class Transformer(Kind):
    name = "transformer"
    help = "Two coupled windings, with no loss or stray capacitance. It is ideal without `l1`."
    own_fields = (
        Ratio(
            name="n",
            label="Turns",
            help="Primary:secondary, as 2:14, or the quotient, 7. The primary faces the source.",
            replaces=("ratio",),
        ),
        Ratio(
            name="ratio",
            label="Or Z ratio",
            help="Impedance on the source's side:the load's. 1:49 matches 50 Ω to 2450 Ω.",
            positive=True,
            replaces=("n",),
            always_as_pair=True,
        ),
        Number(
            name="l1", label="Primary L", help="Inductance of the primary. Absent: ideal.", unit="H", usual_unit="µH"
        ),
        Number(
            name="k",
            label="Coupling",
            help="Coupling coefficient. Negative inverts the output.",
            default=1.0,
            low=-1,
            high=1,
        ),
    )

    def check(self, values: Values) -> None:
        if values["n"] == 0:
            raise InputError("n: the turns ratio cannot be 0", "n")
        if values["n"] is not None and values["ratio"] is not None:
            raise InputError("give either n, the turns, or ratio, the impedances; not both", "ratio")

    def implied(self, values: Values) -> Values:
        return {"n": 1.0} if values["ratio"] is None else {}

    def chain(self, values: Values, context: Context) -> Chain:
        """From Z11 = jωL1, Z22 = n²·Z11 and Z12 = Z21 = k·n·Z11; without L1, V2 = n·V1 and I2 = I1/n."""
        n, k = _turns_ratio(values), values["k"]
        if not is_present(values["l1"]):
            if np.any(abs(k) != 1):
                context.notices.append("without l1 the transformer is ideal, and only the sign of k counts")
            if not np.all(k):
                # Two windings with no coupling and endless inductance: an open on each side.
                return Chain(0, 1, 0, 0, forward=0, reverse=0)
            signed_turns = n * np.sign(k)
            return Chain(1, 0, 0, n * n, forward=signed_turns, reverse=signed_turns)
        primary = 1j * context.omega * values["l1"]
        mutual = k * n * primary
        determinant = (n * primary) ** 2 * (1 - k * k)
        return Chain(primary, determinant, 1, n * n * primary, forward=mutual, reverse=mutual)

    def growing(self, values: Values, context: Context, share: Reals) -> Chain | None:
        if values["l1"] or not values["k"]:
            return None
        return self.oriented({**values, "n": abs(_turns_ratio(values)) ** share, "ratio": None}, context)

    def glyph(self, values: Values) -> str:
        return ")‖( "

    def summary(self, values: Values) -> str:
        inductance = si(values["l1"], "H") if values["l1"] else ""
        if values["ratio"] is not None:
            return f"{_pair(values['ratio'])} Z {inductance}".strip()
        return f"{_pair(float(_turns_ratio(values)))} {inductance or 'turns'}"

    def details(self, values: Values, context: Context) -> list[str]:
        turns = float(_turns_ratio(values))
        is_reversed = values["flip"] != values["invert"]
        load = context.reference / turns**2 if is_reversed else context.reference * turns**2
        return [
            f"impedance ratio {_pair(turns**2)}, turns {_pair(turns)}",
            f"ideally {si(context.reference, 'Ω')} to a load of {si(load, 'Ω')}",
        ]

    def starters(self, omega: float, reference: float) -> list[Starter]:
        return [
            Starter(
                title="transformer",
                values={"n": 2},
                name_prefix="T",
                keywords="balun unun turns ratio windings coupled inductors",
            )
        ]
