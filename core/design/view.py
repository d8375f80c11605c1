"""How a design is being looked at. It is saved with the design but changes no result."""

from dataclasses import dataclass
from typing import Any

from ..values.fields.choices import Choice, Flag
from ..values.fields.field import Field
from ..values.fields.lists import items_of
from ..values.fields.numbers import Impedance, Integer, Number, Range
from ..values.fields.scope import Scope
from ..values.quantity_syntax import parse_quantity


class Quantities(Field):
    def parse(self, raw: Any, scope: Scope) -> Any:
        return tuple(parse_quantity(str(item)).text for item in items_of(raw))

    def text(self, value: Any) -> str:
        return ", ".join(value)

    def dump(self, value: Any) -> Any:
        return list(value)

    def takes(self) -> str:
        return "list of quantities"


@dataclass(frozen=True)
class View:
    plot: str = "smith"
    marker: float | None = None
    node: int = 0
    left: tuple[str, ...] = ("swr",)
    right: tuple[str, ...] = ()
    left_range: tuple[float, float] | None = None
    right_range: tuple[float, float] | None = None
    frequency_range: tuple[float, float] | None = None
    axis: str = "auto"
    smith: tuple[str, ...] = ("gamma",)
    grid: str = "impedance"
    swr_circle: float | None = None
    zoom: float = 1.0
    centre: complex | None = None
    path: bool = False
    stability: bool = False

    FIELDS = (
        Choice("plot", "Plot", "The plot that a small terminal shows.", "smith", choices=("smith", "rect")),
        Number("marker", "Marker", "The marker's frequency.", unit="Hz", usual_unit="MHz", low=0),
        Integer("node", "Node", "The node that quantities with no @ of their own are shown at.", 0),
        Quantities("left", "Left axis", "Quantities, such as swr, z.re@2 or s21.db.", ("swr",)),
        Quantities("right", "Right axis", "Quantities on the second axis.", ()),
        Range("left_range", "Left scale", "LOW:HIGH. Absent: automatic."),
        Range("right_range", "Right scale", "LOW:HIGH. Absent: automatic."),
        Range("frequency_range", "Frequencies", "The part of the sweep to show. Absent: all.", unit="Hz"),
        Choice("axis", "Freq. axis", "`auto` follows the sweep's scale.", "auto", choices=("auto", "linear", "log")),
        Quantities("smith", "Smith traces", "Reflections or impedances, such as gamma, z@2 or s22.", ("gamma",)),
        Choice("grid", "Smith grid", "Which circles to draw.", "impedance", choices=("impedance", "admittance")),
        Number("swr_circle", "SWR circle", "Draw the circle of this SWR. Absent: none.", low=1),
        Number("zoom", "Smith zoom", "1 is the whole chart; less shows what lies outside.", 1.0, low=0.1, high=1e3),
        Impedance("centre", "Smith centre", "The impedance in the middle of the chart. Absent: the reference."),
        Flag("path", "Path", "Draw the path from load to source at the marker, one arc a tile."),
        Flag("stability", "Stability", "Draw the source and load stability circles at the marker."),
    )  # fmt: skip
