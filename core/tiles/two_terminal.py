"""What the kinds that are one impedance share."""

from ..network.chain import Chain, State
from ..numeric import Array
from ..values.fields.scope import Values
from .kind import Context, Kind, Stress


class TwoTerminal(Kind):
    """One impedance, in series with the ladder or across it."""

    def part(self, values: Values, context: Context) -> State:
        raise NotImplementedError

    def in_series(self, values: Values) -> bool:
        return values["position"] == "series"

    def chain(self, values: Values, context: Context) -> Chain:
        return (Chain.series if self.in_series(values) else Chain.shunt)(self.part(values, context))

    def growing(self, values: Values, context: Context, share: Array) -> Chain | None:
        whole = self.oriented(values, context)
        # Spacing the steps by a power keeps the arc smooth where a large part starts fast.
        return whole._replace(b=whole.b * share**3, c=whole.c * share**3)

    def across(self, values: Values, near: State, far: State) -> State:
        """The voltage across the branch, and the current through it."""
        return State(near.v - far.v, near.i) if self.in_series(values) else State(near.v, near.i - far.i)

    def stresses(self, values: Values, context: Context, near: State, far: State) -> list[Stress]:
        return [Stress.of("part", self.across(values, near, far))]

    def symbol(self, values: Values, letter: str) -> str:
        return f"[{letter}] " if self.in_series(values) else f" ├{letter}┤"
