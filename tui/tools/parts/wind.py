"""The `wind` tool: turn an inductor of the ladder into a wound coil."""

from dataclasses import replace

from ....core.errors import InputError
from ....core.ladder.solver import solve
from ....core.tiles.kinds.series_shunt import Series, Shunt
from ....core.tiles.tile import Tile
from ....core.values.fields.field import Field
from ....core.values.length import Length
from ....core.values.notation import plain
from ..common_options import AT
from ..options import Options, Start, option
from ..results import ChangedDesign
from ..tool import Group, Job, Tool, Writes
from .winding import FORMER, LENGTH, PITCH, WIRE_SIZE, Winding


class WindOptions(Options):
    former: Length = FORMER
    wire: Length = WIRE_SIZE
    pitch: Length | None = PITCH
    length: Length | None = LENGTH
    tile: str = option(Field(label="Inductor", help="Its name or row.", required=True), metavar="NAME", start=Start.ROW)
    at: float = AT


def _has_other_parts(tile: Tile) -> bool:
    return bool(tile.values["r"] or tile.values["c"])


def _has_separable_inductor(tile: Tile) -> bool:
    if not isinstance(tile.declaration, Series | Shunt) or (tile.values["l"] or 0) <= 0:
        return False
    separable_wiring = "series" if isinstance(tile.declaration, Series) else "parallel"
    return tile.values["wiring"] == separable_wiring or not _has_other_parts(tile)


def _run(options: WindOptions, job: Job) -> ChangedDesign:
    design = job.design
    row = design.row_of(options.tile)
    old = design.tiles[row - 1]
    if not _has_separable_inductor(old):
        raise InputError(f"tile: {design.label(row)} is not a plain series or shunt inductor", "tile")
    winding = Winding(options.former, options.wire, options.pitch, options.length)
    coil = winding.coil(old.values["l"], options.at)
    coil = coil.set(position=old.kind, bypass=old.values["bypass"], invert=old.values["invert"])
    lines, notices = winding.describe(coil, options.at), winding.doubts()
    if percent := dict(old.tolerance).get("l"):
        # Inductance goes as the square of the turns.
        coil = coil.with_tolerance([("turns", percent / 2)])
        lines.append(f"Its tolerance of {plain(percent)} % is now {plain(percent / 2)} % on the turns.")
    if expression := dict(old.expressions).get("l"):
        notices.append(f"the coil has fixed dimensions, and no longer follows '{expression}'")
    if _has_other_parts(old):
        # The R or C stays, as a tile of its own.
        tiles = [old.set(l=None, ql=None), coil.named(design.free_name("L"))]
    else:
        tiles = [replace(coil, name=old.name, text=old.text)]
    wound = design.spliced(row, 1, tiles)
    return ChangedDesign(lines=lines, notices=[*notices, *solve(wound, [options.at]).notices], design=wound)


TOOL = Tool(
    command="wind",
    group=Group.PARTS,
    label="wind L",
    title="Turn an inductor of the ladder into a wound coil",
    help="The coil has the same inductance at the given frequency.",
    keywords="choke, real inductor, solenoid, former, wire gauge",
    examples=("wind tuner.toml --tile L1 --former 25mm --wire 16AWG --at 7.15MHz -o wound.toml",),
    options=WindOptions,
    run=_run,
    on_design=True,
    writes=Writes.DESIGN,
    keys="W",
)
