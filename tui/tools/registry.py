"""Every tool, in the order of the menus."""

from .blocks import BLOCK
from .calibration import CALIBRATIONS
from .networks import CASCADE, CONNECT, CONVERT, DEEMBED, EXTRACT
from .parts import PART_TOOLS
from .summary import AMPLIFIER, INFO

TOOLS = (INFO, CONVERT, CASCADE, CONNECT, DEEMBED, EXTRACT, *CALIBRATIONS, *PART_TOOLS, BLOCK, AMPLIFIER)
