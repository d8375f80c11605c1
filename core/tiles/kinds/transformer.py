"""Two coupled windings."""

import numpy as np

from ...errors import InputError
from ...network.chain import Chain
from ...numeric import Array, is_present
from ...values.fields.numbers import Number
from ...values.fields.scope import Values
from ...values.notation import plain, si
from ..kind import Context, Kind, Starter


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
        if not is_present(values["l1"]):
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
        return [Starter("transformer", {"n": 2}, "T", keywords="balun unun turns ratio windings coupled inductors")]
