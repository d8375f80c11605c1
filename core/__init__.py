"""The mathematics and file formats of rftiles. The names in `__all__` are the public API."""

from .design import Design, Source, Sweep
from .errors import InputError
from .formats.design_reader import load_design
from .formats.design_writer import save_design
from .formats.measurement import read_network
from .formats.touchstone_writer import write_network
from .ladder import Solution, solve
from .network import Network
from .tile import Tile

__version__ = "0.1.0"
__all__ = [
    "Design",
    "InputError",
    "Network",
    "Solution",
    "Source",
    "Sweep",
    "Tile",
    "load_design",
    "read_network",
    "save_design",
    "solve",
    "write_network",
]
