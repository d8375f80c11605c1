"""What `wind` and `coil` share: the former and the wire, and the coil that they make."""

from typing import NamedTuple

from ....core.aids.stress import tile_details
from ....core.design.design import Design
from ....core.errors import InputError
from ....core.ladder.solver import solve
from ....core.physics.solenoid import wind_solenoid
from ....core.tiles.kinds.coil import WIRE, coil_values
from ....core.tiles.tile import Tile
from ....core.values.fields.lengths import Distance
from ....core.values.length import Length
from ....core.values.notation import hertz, plain, si
from ..options import option

FORMER = option(Distance(label="Former", help="The outside diameter of the former.", required=True), metavar="D")
WIRE_SIZE = option(WIRE, metavar="D")
PITCH = option(
    Distance(label="Pitch", help="From turn to turn. Absent: twice the wire.", replaces=("length",)), metavar="P"
)
LENGTH = option(
    Distance(label="Or length", help="Spread the turns over this length instead.", replaces=("pitch",)), metavar="L"
)


class Winding(NamedTuple):
    former: Length
    wire: Length
    pitch: Length | None
    length: Length | None

    def coil(self, inductance: float, f: float) -> Tile:
        """The coil that has `inductance` henries at `f` hertz."""
        if self.pitch and self.length:
            raise InputError("give the pitch or the length, not both", "length")
        wire = self.wire.metres()
        pitch = self.pitch.metres() if self.pitch else None
        length = self.length.metres() if self.length else None
        if pitch and pitch < wire:
            raise InputError(f"pitch: it cannot be less than the wire, {si(wire, 'm')}", "pitch")
        solenoid = wind_solenoid(inductance, self.former.metres() + wire, wire, pitch, length, f)
        return Tile.of("coil", name="", **coil_values(solenoid), wire=self.wire)

    def describe(self, coil: Tile, f: float) -> list[str]:
        turns, extent = plain(coil.values["turns"], 4), coil.values["length"].text(4)
        first, *others = tile_details(solve(Design((coil,)), [f]), row=1)
        return [
            f"{turns} turns of {self.wire.text()} over {extent}, on a former of {self.former.text()}",
            f"At {hertz(f)}: {first}",
            *others,
        ]

    def doubts(self) -> list[str]:
        wire = self.wire
        like_a_gauge = wire.unit == "mm" and wire.size >= 8 and wire.size % 1 == 0
        if like_a_gauge:
            return [f"the wire is {wire.text()} thick; for the gauge, write {plain(wire.size)} AWG"]
        return []
