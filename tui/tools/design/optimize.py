"""The `optimize` tool: vary values to meet goals."""

from collections.abc import Mapping, Sequence

from ....core.aids.goal_checker import Verdict
from ....core.aids.optimize import optimize
from ....core.design.goals import Goal
from ....core.ladder.cautions import last_row_notices
from ....core.ladder.result_tables import Columns
from ....core.values.fields.field import Field
from ....core.values.fields.lists import ListOf
from ..common_options import GOALS, SEED
from ..options import Options, Start, option
from ..results import ChangedDesign
from ..tool import Group, Job, Tool, Writes


class OptimizeOptions(Options):
    vary: tuple[str, ...] = option(
        ListOf(
            label="Vary",
            help="Fields or variables, with any bounds: C1.c, L1.l=0.5uH:5uH.",
            required=True,
            inner=Field(),
            separator=",",
        ),
        metavar="NAME.FIELD,...",
        start=Start.PARTS,
    )
    goal: tuple[Goal, ...] | None = GOALS
    seed: int = SEED


def _columns(verdicts: Sequence[Verdict], values: Mapping[str, str]) -> Columns:
    """A row for each goal, and then one for each value."""
    rows: list[tuple[object, ...]] = [
        (str(verdict.goal), verdict.met, verdict.worst, verdict.at, None) for verdict in verdicts
    ]
    rows += [(label, None, None, None, value) for label, value in values.items()]
    return Columns.of_rows(("item", "met", "worst", "at_hz", "value"), rows)


def _run(options: OptimizeOptions, job: Job) -> ChangedDesign:
    design = job.design
    found = optimize(design, options.vary, options.goal or design.goals, options.seed, job.progress)
    lines = [str(verdict) for verdict in found.verdicts]
    if found.cancelled:
        lines.insert(0, "Stopped early; this is the best so far.")
    notices = last_row_notices(design, [verdict.goal.quantity for verdict in found.verdicts])
    changes: dict[str, str] = {}
    for item in found.varied:
        # The two parts of a complex value share a line.
        label, before = item.knob.label(design), item.knob.text(design, 5)
        changes.setdefault(label, f"{label}: {before} → {item.knob.text(found.design, 5)}")
        if item.knob in found.at_bounds:
            changes[label] += f" ({item.knob.part} at its bound)" if item.knob.part else " (at its bound)"
            if not item.low <= item.knob.size(design) <= item.high:
                notices.append(f"{label} started outside its bounds, at {before}; do they have units?")
    lines += changes.values()
    values = {item.knob.label(design): item.knob.text(found.design, 7) for item in found.varied}
    facts = {
        "met": all(verdict.met for verdict in found.verdicts),
        "goals": [
            {"goal": str(verdict.goal), "met": verdict.met, "worst": verdict.worst, "at_hz": verdict.at}
            for verdict in found.verdicts
        ],
        "values": values,
    }
    return ChangedDesign(
        lines=lines, notices=notices, columns=_columns(found.verdicts, values), facts=facts, design=found.design
    )


TOOL = Tool(
    command="optimize",
    group=Group.DESIGN,
    label="optimize",
    title="Optimise values against goals",
    help="It says whether each goal was met. Ctrl+C stops it, keeping the best so far.",
    keywords="optimise, auto tune, best values, fit a model, broadband, minimise swr",
    examples=("optimize tuner.toml --vary C1.c,L1.l=0.5uH:5uH --goal 'swr < 1.5 in 7MHz:7.3MHz' -o best.toml",),
    options=OptimizeOptions,
    run=_run,
    on_design=True,
    writes=Writes.DESIGN,
    formats=("csv", "json"),
    slow=True,
)
