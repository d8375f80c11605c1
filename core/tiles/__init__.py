"""Every kind of tile. A new kind is a `Kind` subclass and an entry here."""

from .geometric_line import Coax, Microstrip, Stripline, Twinlead
from .kind import Kind
from .kinds.coil import Coil
from .kinds.data import Data, FixedMatrix
from .kinds.diode import Diode
from .kinds.formula import Formula
from .kinds.phased_array import PhasedArray
from .rlc import Attenuator, Load, Series, Shunt, Transformer
from .uniform_line import Line, Stub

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
