"""The `wind` tool: turn an inductor of the ladder into a wound coil."""

from contextlib import suppress
from dataclasses import replace

from ....core.aids.stress import power_budget
from ....core.design.design import Design
from ....core.errors import InputError
from ....core.ladder.solver import solve
from ....core.physics.cores import Core
from ....core.tiles.kinds.series_shunt import Series, Shunt
from ....core.tiles.kinds.toroid import winding_of
from ....core.tiles.tile import Tile
from ....core.values.fields.field import Field
from ....core.values.length import Length
from ....core.values.notation import plain, si
from ..check.core_stress import cautions, core_lines, core_notices
from ..common_options import AT
from ..options import Options, Start, option
from ..results import ChangedDesign
from ..tool import Group, Job, Tool, Writes
from .winding import CORE, FORMER, LENGTH, PITCH, WIRE_SIZE, Winding


class WindOptions(Options):
    former: Length | None = FORMER
    wire: Length = WIRE_SIZE
    pitch: Length | None = PITCH
    length: Length | None = LENGTH
    core: Core | None = CORE
    tile: str = option(Field(label="Inductor", help="Its name or row.", required=True), metavar="NAME", start=Start.ROW)
    at: float = AT


def _has_other_parts(tile: Tile) -> bool:
    return bool(tile.values["r"] or tile.values["c"])


def _has_separable_inductor(tile: Tile) -> bool:
    if not isinstance(tile.declaration, Series | Shunt) or (tile.values["l"] or 0) <= 0:
        return False
    separable_wiring = "series" if isinstance(tile.declaration, Series) else "parallel"
    return tile.values["wiring"] == separable_wiring or not _has_other_parts(tile)


def _amperes(design: Design, row: int, f: float) -> float:
    """The RMS current in that row's inductor; 0 where the design's data does not reach `f`."""
    with suppress(InputError):
        return next((part.rms_amperes for part in power_budget(design, f).tiles[row - 1].parts if part.name == "L"), 0)
    return 0.0


def _run(options: WindOptions, job: Job) -> ChangedDesign:
    design = job.design
    row = design.row_of(options.tile)
    old = design.tiles[row - 1]
    if not _has_separable_inductor(old):
        raise InputError(f"tile: {design.label(row)} is not a plain series or shunt inductor", "tile")
    winding = Winding(options.former, options.wire, options.pitch, options.length, options.core)
    amperes = _amperes(design, row, options.at)
    coil, lines, notices = winding.wound(old.values["l"], options.at, amperes)
    coil = coil.set(position=old.kind, bypass=old.values["bypass"], invert=old.values["invert"])
    if coil.kind == "toroid" and amperes > 0:
        stress = winding_of(coil.values).stress(options.at, amperes)
        lines += [*core_lines(f"At {si(design.source.power, 'W')}", stress), *cautions([stress])]
        notices += core_notices(design.label(row), stress)
    percent = dict(old.tolerance).get("l")
    if percent and coil.kind == "toroid":
        coil = coil.with_tolerance([("mu_factor", percent)])
        lines.append(f"Its tolerance of {plain(percent)} % is now on the permeability.")
    elif percent:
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
    help="The coil has the same inductance at the given frequency; a toroid, the nearest that whole turns give.",
    keywords="choke, real inductor, solenoid, former, wire gauge, ring core",
    examples=("wind tuner.toml --tile L1 --former 25mm --wire 16AWG --at 7.15MHz -o wound.toml",),
    options=WindOptions,
    run=_run,
    on_design=True,
    writes=Writes.DESIGN,
)
