"""The design aids that look at a design: `stress`, `tolerance` and `tdr`."""

import math
from dataclasses import replace

import numpy as np

from ...core.aids.stress import power_budget
from ...core.aids.tdr import WINDOWS, line_velocity, reflectometry
from ...core.aids.tolerance import monte_carlo
from ...core.design.design import Design
from ...core.design.view import Quantities
from ...core.ladder.result_tables import Columns
from ...core.ladder.solver import solve
from ...core.tiles.kinds.line_stub import CableField
from ...core.tiles.tile import Tile
from ...core.tiles.uniform_line import UniformLine
from ...core.values.fields.choices import Choice
from ...core.values.fields.numbers import Integer, Number
from ...core.values.notation import GAP, counted, fixed, hertz, plain, si
from ...core.values.quantity_syntax import parse_quantity
from ..plots.scene import Scene
from ..plots.tdr import describe_point, profile_plot
from ..tables import aligned
from .aids import GOALS, SEED
from .summary import AT
from .tool import Group, Job, Outcome, Param, Tool

_USUAL_VF = 0.66


def _stress(job: Job) -> Outcome:
    design, budget = job.design, power_budget(job.design, job["at"])
    table, rows = [("row", "tile", "loss", "", "part", "RMS", "peak")], []
    for item in budget.tiles:
        tile = design.tiles[item.row - 1]
        name = f"{tile.name} {tile.summary()}".strip()
        decibels = "load" if item.row > design.last_node else f"{fixed(item.decibels, 2)} dB"
        lead = [str(item.row), name if len(name) < 30 else name[:28] + "…", si(item.watts, "W", 3), decibels]
        for part in item.parts or [None]:
            figures = (part.name, si(part.rms_amperes, "A", 3), si(part.peak_volts, "V", 3)) if part else ("", GAP, GAP)
            table.append((*lead, *figures))  # pyright: ignore[reportArgumentType]
            lead = [""] * 4
            rows.append((item.row, tile.name, tile.kind, item.watts, item.decibels, *(part or (None,) * 3)))
    totals = {name: getattr(budget, name) for name in ("available", "reflected", "lost", "delivered")}
    summary = [
        (name, si(watts, "W"), f"{fixed(100 * watts / budget.available, 1)} %") for name, watts in totals.items()
    ]
    names = ("row", "name", "kind", "loss_w", "loss_db", "part", "current_rms", "voltage_peak")
    facts = {"freq_hz": job["at"], **{f"{name}_w": watts for name, watts in totals.items()}}
    facts["parts"] = [dict(zip(names, row, strict=True)) for row in rows]
    lines = [f"At {hertz(job['at'])}:", *aligned(table, left=(1, 4)), "", *aligned(summary, left=(0,))]
    return Outcome(lines, budget.notices, facts=facts, columns=Columns.of_rows(names, rows))


def _tolerance(job: Job) -> Outcome:
    design, goals = job.design, job["goal"] or job.design.goals
    shown = job["show"] or [goal.quantity.text for goal in goals[:1]] or ["swr"]
    quantities = [part.text for text in shown for part in parse_quantity(text).real_parts()]
    spread = monte_carlo(design, quantities, goals, job["runs"], job["seed"], job.progress)
    lines = [f"{counted(spread.runs, 'run')}, each value uniform within its tolerance."]
    if spread.overall is None:
        lines.append("Give a goal to get a yield.")
    else:
        error = 100 * math.sqrt(spread.overall * (1 - spread.overall) / spread.runs)
        lines.append(f"Yield {fixed(100 * spread.overall, 1)} %" + f" ± {fixed(error, 1)}" * bool(error))
        lines += [f"{fixed(100 * share, 1)} % meet {goal}" for goal, share in zip(goals, spread.yields, strict=True)]
    parts = [
        (knob.label(design), f"±{plain(percent)} %", f"{fixed(100 * share, 0)} %")
        for knob, percent, share in spread.parts
    ]
    lines += aligned([("part", "tolerance", "of the harm"), *parts], left=(0,))
    names = ["freq_hz", *(f"{quantity} {end}" for quantity in quantities for end in ("min", "max"))]
    values = [spread.f.tolist(), *(edge.tolist() for quantity in quantities for edge in spread.envelopes[quantity])]
    facts = {
        "runs": spread.runs,
        "yield": spread.overall,
        "goals": [{"goal": str(goal), "yield": share} for goal, share in zip(goals, spread.yields, strict=True)],
        "parts": [
            {"part": knob.label(design), "tolerance": percent, "share": share} for knob, percent, share in spread.parts
        ],
        "envelope": dict(zip(names, values, strict=True)),
    }
    solution = solve(design)
    view = replace(design.view, node=0, left=tuple(quantities), right=(), left_range=None, frequency_range=None)
    plot = Scene(solution, view, envelopes=spread.envelopes).rect()
    changed = replace(design, goals=tuple(goals))
    return Outcome(
        lines,
        solution.notices,
        design=changed,
        facts=facts,
        columns=Columns(names, values),
        plot=plot,
        envelopes=spread.envelopes,
    )


def _velocity(job: Job, design: Design) -> tuple[float, list[str]]:
    if job["vf"]:
        return job["vf"], []
    tiles = [Tile.of("line", length=1, cable=job["cable"])] if job["cable"] else design.tiles
    f = design.frequencies()
    for tile in tiles:
        if (
            isinstance(tile.declaration, UniformLine)
            and tile.values.get("position", "cascade") == "cascade"
            and f[-1] > 0
        ):
            return line_velocity(tile.declaration, tile.values, design), []
    return _USUAL_VF, [f"no cable or velocity factor was given, so the distances assume {_USUAL_VF}"]


def _tdr(job: Job) -> Outcome:
    vf, notices = _velocity(job, job.design)
    profile = reflectometry(job.design, vf, job["window"])
    lines = [
        f"Range {si(profile.range, 'm')}, resolution {si(profile.resolution, 'm', 3)}, velocity factor {vf:.3f}, "
        f"window {job['window']}. Echoes from beyond the range fold back into it."
    ]
    lines += [describe_point(profile, index) for index in profile.faults] or ["No reflection stands out."]
    names = ("distance_m", "reflection", "step", "impedance_ohm")
    values = [column.tolist() for column in (profile.metres, profile.reflection, profile.step, profile.ohms)]
    facts = {
        "range_m": profile.range,
        "resolution_m": profile.resolution,
        "vf": vf,
        "faults": [{"distance_m": values[0][index], "reflection": values[1][index]} for index in profile.faults],
        **dict(zip(names, values, strict=True)),
    }
    strongest = int(np.argmax(abs(profile.reflection)))
    plot = profile_plot(profile, strongest)
    return Outcome(
        lines, [*notices, *profile.notices], facts=facts, columns=Columns(names, values), plot=plot, profile=profile
    )


# fmt: off
STRESS = Tool(
    "stress", Group.CHECK, "stress", "Stress: each tile's loss, and each part's current and voltage",
    "At the source's power. For a line, the highest values anywhere along it.",
    ("stress tuner.toml --at 7.15MHz --set source.power=1kW",), (AT,),
    _stress, on_design=True, formats=("csv", "json"), keys="H", at_once=True,
)
TOLERANCE = Tool(
    "tolerance", Group.CHECK, "yield", "Tolerance: the spread and yield of a Monte Carlo run",
    "It varies every field that has a tolerance.",
    ("tolerance tuner.toml --set C1.tolerance=5% --goal 'swr < 1.6 in 7MHz:7.3MHz' --runs 1000",),
    (
        GOALS,
        Param(Integer("runs", "Runs", "How many designs to try.", 1000, low=1, high=10**6), "N"),
        SEED,
        Param(Quantities("show", "Envelope of", "Absent: the first goal's quantity, or swr."), "Q,Q", start="traces"),
    ),
    _tolerance, on_design=True, formats=("csv", "json"), slow=True,
)
TDR = Tool(
    "tdr", Group.CABLES, "TDR", "TDR: impedance and reflection against distance",
    "It lists the reflections that stand out. A wider sweep resolves finer, and closer points reach further.",
    ("tdr feeder.s1p --cable rg213",),
    (
        Param(CableField("cable", "Cable", "Its velocity factor is used. Absent: the design's first line.",
                         replaces=("vf",)), "NAME"),
        Param(Number("vf", "Or velocity", "The cable's velocity factor.", positive=True, high=1, replaces=("cable",)),
              "VF"),
        Param(Choice("window", "Window", "`none` is sharpest; `blackman` rings least.", "hann",
              choices=tuple(WINDOWS))),
    ),
    _tdr, on_design=True, formats=("csv", "json"),
)
# fmt: on
