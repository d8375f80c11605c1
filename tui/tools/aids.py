"""The design aids that change a design: `match` and `optimize`."""

from dataclasses import replace
from typing import Any

from ...core.aids.lumped_match import Parts
from ...core.aids.match import FAMILIES, Match, MatchRequest, find_matches
from ...core.aids.optimize import Varied, optimize
from ...core.design.goals import GoalField
from ...core.errors import InputError
from ...core.physics.cables import find_cable
from ...core.tiles.kinds.line_stub import CableField
from ...core.tiles.tile import Tile
from ...core.values.e_series import E_SERIES
from ...core.values.fields.choices import Choice
from ...core.values.fields.field import Field
from ...core.values.fields.lists import ListOf
from ...core.values.fields.numbers import Impedance, Integer, Number
from ...core.values.notation import fixed, hertz, impedance, si
from ..tables import aligned
from .summary import AT
from .tool import Candidate, Group, Job, Outcome, Param, Tool


def _part(tile: Tile) -> str:
    return tile.summary() if tile.kind == "line" else f"{tile.kind} {tile.summary()}"


def _figures(match: Match) -> list[str]:
    band = "none" if match.band is None else "≥" * match.band.open_ended + si(match.band.high - match.band.low, "Hz", 3)
    return [f"{fixed(match.loss_db, 2)} dB", band, si(match.peak_volts, "V", 3), fixed(match.swr, 2)]


def _match_facts(number: int, match: Match) -> dict[str, Any]:
    def values(tile: Tile) -> dict[str, Any]:
        given = {
            name: value if isinstance(value, float) else tile.field(name).dump(value) for name, value in tile.given
        }
        return {"name": tile.name, "kind": tile.kind, **given}

    return {
        "number": number,
        "family": match.family,
        "tiles": list(map(values, match.tiles)),
        "swr": match.swr,
        "loss_db": match.loss_db,
        "bandwidth_hz": match.band and match.band.high - match.band.low,
        "bandwidth_is_lower_bound": bool(match.band and match.band.open_ended),
        "peak_volts": match.peak_volts,
    }


def _match(job: Job) -> Outcome:
    cable, section = (job[name] or find_cable(default) for name, default in (("cable", "RG-213"), ("section", "RG-11")))
    parts = Parts(job["at"], job["ql"], job["qc"])
    request = MatchRequest(
        job["node"], parts, cable, section, job["q"], job["to"], job["round"] or "", job["only"] or ""
    )
    matches, notices = find_matches(job.design, request)
    if job["pick"] and job["pick"] > len(matches):
        raise InputError(f"--pick: there are {len(matches)} networks. {' '.join(notices)}".strip())
    # The saved design opens with its marker where it is matched.
    designs = [replace(match.design, view=replace(match.design.view, marker=job["at"])) for match in matches]
    table = [("", "type", "loss", "2:1 band", "peak", "SWR", "from the source to the load")]
    table += [(str(n), m.family, *_figures(m), ", ".join(map(_part, m.tiles))) for n, m in enumerate(matches, 1)]
    heading = (
        f"Node {job['node']} at {hertz(job['at'])}, to {impedance(job['to'] or complex(job.design.reference))} Ω; "
        f"Q of L {fixed(job['ql'], 0)}, of C {fixed(job['qc'], 0)}; volts at {si(job.design.source.power, 'W')}."
    )
    design = job.design
    if matches and job["node"] == 0 and not job["to"] and design.source_z != design.reference:
        best = impedance(design.source_z.conjugate())
        notices.append(f"this matches to the reference; for the most power from this source, match to {best} Ω (--to)")
    candidates = [
        Candidate(match.design, [f"{match.family}: " + ", ".join(map(_part, match.tiles)),
                  "{}, BW {}, {} pk".format(*_figures(match)) + f", SWR {_figures(match)[3]}" * bool(job["round"])])
        for match in matches
    ]  # fmt: skip
    return Outcome(
        [heading, *aligned(table, left=(1, 6))] if matches else notices,
        notices if matches else (),
        design=designs[job["pick"] - 1] if job["pick"] else None,
        candidates=candidates,
        facts=[_match_facts(number, match) for number, match in enumerate(matches, 1)],
    )


def _optimize(job: Job) -> Outcome:
    design = job.design
    found = optimize(design, job["vary"], job["goal"] or design.goals, job["seed"], job.progress)
    varied = [Varied.parse(design, text) for text in job["vary"]]
    knobs = [item.knob for item in varied]
    lines = ["Stopped early; this is the best so far."] * found.cancelled + list(map(str, found.verdicts))
    lines += [
        f"{knob.label(design)}: {knob.text(design, 5)} → {knob.text(found.design, 5)}"
        + " (at its bound)" * (knob in found.at_bounds)
        for knob in knobs
    ]
    facts = {
        "met": all(verdict.met for verdict in found.verdicts),
        "goals": [{"goal": str(v.goal), "met": v.met, "worst": v.worst, "at_hz": v.at} for v in found.verdicts],
        "values": {knob.label(design): knob.text(found.design, 7) for knob in knobs},
    }
    notices = [
        f"{item.knob.label(design)} started outside its bounds, at {item.knob.text(design, 5)}; do they have units?"
        for item in varied
        if not item.low <= item.knob.size(design) <= item.high and item.knob in found.at_bounds
    ]
    return Outcome(lines, notices, design=found.design, facts=facts)


GOALS = Param(
    ListOf("goal", "Goals", "Such as swr < 1.5 in 40m, or s11 = measured.s1p; parted by ;. They replace the design's.",
         inner=GoalField("", "", "")),
    "GOAL", start="goals",
)  # fmt: skip
SEED = Param(Integer("seed", "Seed", "The same seed gives the same result.", 0), "N")

# fmt: off
MATCH = Tool(
    "match", Group.DESIGN, "match", "Match a node: L, pi, tee, stub and line networks",
    "Solved with lossy parts and cable, and listed by least loss.",
    ("match antenna.s1p --at 7.15MHz", "match antenna.s1p --at 7.15MHz --round E24 --pick 1 -o matched.toml"),
    (
        AT,
        Param(Integer("node", "Node", "The network goes in at this node.", 0), "N", start="node"),
        Param(Number("ql", "Q of L", "Unloaded Q of the coils; 0 is lossless.", 200.0, low=0), "Q"),
        Param(Number("qc", "Q of C", "Unloaded Q of the capacitors; 0 is lossless.", 1000.0, low=0), "Q"),
        Param(Number("q", "Pi, tee Q", "Their loaded Q. Absent: 5, or more where the load needs it.", positive=True,
                     high=1e4), "Q"),
        Param(Choice("round", "Round to", "Use preferred values, and show the SWR that leaves.",
              choices=tuple(E_SERIES))),
        Param(CableField("cable", "Cable", "For stubs and the line to the load. Absent: RG-213."), "NAME"),
        Param(CableField("section", "Section", "The other cable of a series section. Absent: RG-11."), "NAME"),
        Param(Choice("only", "Only", "List one type of network.", choices=FAMILIES)),
        Param(Impedance("to", "Match to", "The impedance to present. Absent: the reference.", resistive=True), "Z"),
        Param(Integer("pick", "Pick", "The network that -o writes.", low=1), "N", in_app=False),
    ),
    _match, on_design=True, writes="design", formats=("json",), keys="m", at_once=True,
)
OPTIMIZE = Tool(
    "optimize", Group.DESIGN, "optimize", "Optimise values against goals",
    "It says whether each goal was met. Ctrl+C stops it, keeping the best so far.",
    ("optimize tuner.toml --vary C1.c,L1.l=0.5uH:5uH --goal 'swr < 1.5 in 7MHz:7.3MHz' -o best.toml",),
    (
        Param(ListOf("vary", "Vary", "Fields or variables, with any bounds: C1.c, L1.l=0.5uH:5uH.", required=True,
                   inner=Field("", "", ""), separator=","), "NAME.FIELD,...", start="parts"),
        GOALS,
        SEED,
    ),
    _optimize, on_design=True, writes="design", formats=("json",), slow=True,
)
# fmt: on
