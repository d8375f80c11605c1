"""The generator that drives the ladder."""

from dataclasses import dataclass

from ..values.fields.field import Expressions
from ..values.fields.numbers import Impedance, Number


@dataclass(frozen=True)
class Source:
    z: complex | None = None
    power: float = 1.0
    expressions: Expressions = ()

    FIELDS = (
        Number("power", "Power", "Available power: what a matched load would take.", 1.0, unit="W", positive=True),
        Impedance("z", "Z", "The source's impedance. Absent: the reference.", resistive=True),
    )
