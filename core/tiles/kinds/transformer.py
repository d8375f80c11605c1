"""Two coupled windings."""

import numpy as np

from ...errors import InputError
from ...network.chain import Chain
from ...numeric import Reals, is_present
from ...values.fields.numbers import Number
from ...values.fields.scope import Values
from ...values.notation import plain, si
from ..kind import Context, Kind, Starter


class Transformer(Kind):
    name = "transformer"
    help = "Two coupled windings, with no loss or stray capacitance. It is ideal without `l1`."
    own_fields = (
        Number(
            name="n", label="Turns", help="Secondary turns ÷ primary turns. The primary faces the source.", default=1.0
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
        if not values["n"]:
            raise InputError("n: the turns ratio cannot be 0", "n")

    def chain(self, values: Values, context: Context) -> Chain:
        """From Z11 = jωL1, Z22 = n²·Z11 and Z12 = Z21 = k·n·Z11; without L1, V2 = n·V1 and I2 = I1/n."""
        n, k = values["n"], values["k"]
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
        return self.oriented({**values, "n": abs(values["n"]) ** share}, context)

    def glyph(self, values: Values) -> str:
        return ")‖( "

    def summary(self, values: Values) -> str:
        detail = si(values["l1"], "H") if values["l1"] else "turns"
        return f"1:{plain(values['n'], 4)} {detail}"

    def details(self, values: Values, context: Context) -> list[str]:
        return [f"impedance ratio 1:{plain(values['n'] ** 2, 4)}"]

    def starters(self, omega: float, reference: float) -> list[Starter]:
        return [
            Starter(
                title="transformer",
                values={"n": 2},
                name_prefix="T",
                keywords="balun unun turns ratio windings coupled inductors",
            )
        ]
