"""The mathematics and file formats of rftiles. The names in `__all__` are the public API."""

from . import ideal
from .calibration.common import Calibration
from .calibration.one_path import calibrate_one_path
from .calibration.one_port import calibrate_single, calibrate_sol
from .calibration.trl import calibrate_thru_line, calibrate_trl
from .checks import enforce_passivity, passivity, reciprocity
from .design import Design, Source, Sweep
from .errors import InputError
from .formats.design_reader import load_design
from .formats.design_writer import save_design
from .formats.measurement import read_network
from .formats.touchstone_writer import write_network
from .joining import cascade, connect, deembed, extract, terminate
from .ladder import Solution, solve
from .mixedmode import to_mixed_mode, to_single_ended
from .network import Network
from .tile import Tile

__version__ = "0.1.0"
__all__ = [
    "Calibration",
    "Design",
    "InputError",
    "Network",
    "Solution",
    "Source",
    "Sweep",
    "Tile",
    "calibrate_one_path",
    "calibrate_single",
    "calibrate_sol",
    "calibrate_thru_line",
    "calibrate_trl",
    "cascade",
    "connect",
    "deembed",
    "enforce_passivity",
    "extract",
    "ideal",
    "load_design",
    "passivity",
    "read_network",
    "reciprocity",
    "save_design",
    "solve",
    "terminate",
    "to_mixed_mode",
    "to_single_ended",
    "write_network",
]
