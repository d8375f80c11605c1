"""The `describe` tool: what each row works out to."""

import numpy as np

from ....core.ladder.solver import solve
from ....core.tiles.kind import Context
from ....core.tiles.tile import Tile
from ....core.values.notation import hertz
from ..common_options import AtFrequency
from ..results import Report
from ..tool import Group, Job, Tool


def tile_details(tile: Tile, f: float, reference: float = 50) -> list[str]:
    """The facts that its form shows, at `f` hertz."""
    with np.errstate(all="ignore"):
        return tile.declaration.details(tile.values, Context(np.array([f]), reference))


def _run(options: AtFrequency, job: Job) -> Report:
    design = job.design
    lines = [f"At {hertz(options.at)}:"]
    for row, tile in enumerate(design.tiles, 1):
        lines.append(f"{design.label(row)}: {tile.summary()}")
        lines += [f"  {detail}" for detail in tile_details(tile, options.at, design.reference)]
    return Report(lines=lines, notices=solve(design, [options.at]).notices)


TOOL = Tool(
    command="describe",
    group=Group.CHECK,
    label="describe",
    title="Describe every tile at one frequency",
    help="Lengths, widths, Q, self-resonance and the rest of what the forms show.",
    keywords="parts list, cut list, dimensions, electrical length, self-resonance",
    examples=("describe tuner.toml --at 7.15MHz",),
    options=AtFrequency,
    run=_run,
    on_design=True,
)
