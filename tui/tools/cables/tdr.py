"""The `tdr` tool: impedance and reflection against distance."""

from dataclasses import dataclass

import numpy as np

from ....core.aids.tdr import WINDOWS, TdrProfile, line_velocity, reflectometry
from ....core.design.design import Design
from ....core.ladder.result_tables import Columns
from ....core.tiles.kinds.line_stub import CableField
from ....core.tiles.tile import Tile
from ....core.tiles.uniform_line import UniformLine
from ....core.values.cable_preset import Cable
from ....core.values.fields.choices import Choice
from ....core.values.fields.numbers import Number
from ....core.values.notation import si
from ...plots.tdr import describe_point, profile_plot
from ..options import Options, option
from ..results import PlottedReport
from ..tool import Group, Job, Tool

_USUAL_VF = 0.66


class TdrOptions(Options):
    cable: Cable | None = option(
        CableField(
            label="Cable", help="Its velocity factor is used. Absent: the design's first line.", replaces=("vf",)
        ),
        metavar="NAME",
    )
    vf: float | None = option(
        Number(label="Or velocity", help="The cable's velocity factor.", positive=True, high=1, replaces=("cable",)),
        metavar="VF",
    )
    window: str = option(
        Choice(
            label="Window", help="`none` is sharpest; `blackman` rings least.", default="hann", choices=tuple(WINDOWS)
        )
    )


@dataclass(frozen=True, kw_only=True)
class TdrReport(PlottedReport):
    """The app has a screen for the profile, headed by the first line."""

    profile: TdrProfile


def _velocity(options: TdrOptions, design: Design) -> tuple[float, list[str]]:
    """The velocity factor, and any notices."""
    if options.vf:
        return options.vf, []
    tiles = [Tile.of("line", length=1, cable=options.cable)] if options.cable else design.tiles
    if design.frequencies()[-1] > 0:
        for tile in tiles:
            if isinstance(tile.declaration, UniformLine) and tile.values.get("position", "cascade") == "cascade":
                return line_velocity(tile.declaration, tile.values, design), []
    return _USUAL_VF, [f"no cable or velocity factor was given, so the distances assume {_USUAL_VF}"]


def _run(options: TdrOptions, job: Job) -> TdrReport:
    vf, notices = _velocity(options, job.design)
    profile = reflectometry(job.design, vf, options.window)
    heading = (
        f"Range {si(profile.range, 'm')}, resolution {si(profile.resolution, 'm', 3)}, velocity factor {vf:.3f}, "
        f"window {options.window}. Echoes from beyond the range fold back into it."
    )
    faults = [describe_point(profile, index) for index in profile.faults] or ["No reflection stands out."]
    columns = {
        "distance_m": profile.metres.tolist(),
        "reflection": profile.reflection.tolist(),
        "step": profile.step.tolist(),
        "impedance_ohm": profile.ohms.tolist(),
    }
    facts = {
        "range_m": profile.range,
        "resolution_m": profile.resolution,
        "vf": vf,
        "faults": [{name: columns[name][index] for name in ("distance_m", "reflection")} for index in profile.faults],
        **columns,
    }
    strongest = int(np.argmax(abs(profile.reflection)))
    return TdrReport(
        lines=[heading, *faults],
        notices=[*notices, *profile.notices],
        columns=Columns(list(columns), list(columns.values())),
        facts=facts,
        plot=profile_plot(profile, strongest),
        profile=profile,
    )


TOOL = Tool(
    command="tdr",
    group=Group.CABLES,
    label="TDR",
    title="TDR: impedance and reflection against distance",
    help="It lists the reflections that stand out. A wider sweep resolves finer, and closer points reach further.",
    keywords="cable length, coax length, velocity factor, distance to fault, find a break, time domain",
    examples=("tdr feeder.s1p --cable rg213",),
    options=TdrOptions,
    run=_run,
    on_design=True,
    formats=("csv", "json"),
)
