"""Every tool, in the order of the menus."""

from .aids import MATCH, OPTIMIZE
from .analyses import STRESS, TDR, TOLERANCE
from .blocks import BLOCK
from .calibration import CALIBRATIONS
from .networks import CASCADE, CONNECT, CONVERT, DEEMBED, EXTRACT
from .parts import PART_TOOLS
from .summary import AMPLIFIER, INFO

TOOLS = (
    MATCH,
    OPTIMIZE,
    STRESS,
    TOLERANCE,
    TDR,
    INFO,
    CONVERT,
    CASCADE,
    CONNECT,
    DEEMBED,
    EXTRACT,
    *CALIBRATIONS,
    *PART_TOOLS,
    BLOCK,
    AMPLIFIER,
)
