"""Every kind of tile. A new kind is a `Kind` subclass and an entry here."""

from .array import PhasedArray
from .blocks import Data, FixedMatrix
from .coil import Coil
from .diode import Diode
from .formula import Formula
from .geometry import Coax, Microstrip, Stripline, Twinlead
from .kind import Kind
from .lines import Line, Stub
from .lumped import Attenuator, Load, Series, Shunt, Transformer

KINDS: dict[str, Kind] = {
    kind.name: kind()
    for kind in (
        Series,
        Shunt,
        Line,
        Stub,
        Load,
        Data,
        Transformer,
        Attenuator,
        FixedMatrix,
        Coil,
        Microstrip,
        Stripline,
        Coax,
        Twinlead,
        PhasedArray,
        Formula,
        Diode,
    )
}
