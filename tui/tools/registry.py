"""Every tool, in the order of the menus."""

from importlib import import_module

from .tool import Tool

# Each of these files declares one `TOOL`.
_FILES = (
    "design.match",
    "design.optimize",
    "design.tuner",
    "check.stress",
    "check.tolerance",
    "check.array",
    "check.describe",
    "check.amplifier",
    "parts.wind",
    "parts.coil",
    "cables.tdr",
    "cables.own_cable",
    "cables.identify",
    "measure.unknown",
    "files.info",
    "files.convert",
    "files.cascade",
    "files.connect",
    "files.deembed",
    "files.extract",
    "files.block",
    "cal.sol",
    "cal.single",
    "cal.one_path",
    "cal.trl",
    "cal.thru_line",
)

TOOLS: tuple[Tool, ...] = tuple(import_module(f".{name}", __package__).TOOL for name in _FILES)
