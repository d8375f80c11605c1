"""The generator that drives the ladder."""

from dataclasses import dataclass

from ..values.fields.field import Expressions
from ..values.fields.numbers import Impedance, Number
from ..values.fields.records import read_in_place


@dataclass(frozen=True)
class Source:
    """`z` is in ohms, and None means the design's reference. `power` is the available power in watts."""

    z: complex | None = None
    power: float = 1.0
    expressions: Expressions = ()

    FIELDS = (
        Number(
            name="power",
            label="Power",
            help="Available power: what a matched load would take.",
            default=1.0,
            unit="W",
            positive=True,
        ),
        Impedance(name="z", label="Z", help="The source's impedance. Absent: the reference.", resistive=True),
    )

    def __post_init__(self) -> None:
        read_in_place(self, self.FIELDS)
