"""Every kind of tile. A new kind is a `Kind` subclass and an entry here."""

from .blocks import Data, FixedMatrix
from .diode import Diode
from .kind import Kind
from .lines import Line, Stub
from .lumped import Attenuator, Load, Series, Shunt, Transformer

KINDS: dict[str, Kind] = {
    kind.name: kind() for kind in (Series, Shunt, Line, Stub, Load, Data, Transformer, Attenuator, FixedMatrix, Diode)
}
