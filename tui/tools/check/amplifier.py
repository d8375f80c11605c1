"""The `amplifier` tool: gains, stability and conjugate match."""

import cmath
from dataclasses import replace

from ....core.errors import InputError
from ....core.ladder.solver import solve_at
from ....core.network.chain import State
from ....core.tiles.tile import Tile
from ....core.values.notation import fixed, hertz, impedance, polar
from ...tables import aligned
from ..common_options import AtFrequency
from ..results import Report
from ..tool import Group, Job, Tool

_QUANTITIES = ("k", "mu1", "mu2", "s21.db", "gt.db", "ga.db", "gp.db", "gmax.db", "gamma_ms", "gamma_ml")


def _run(options: AtFrequency, job: Job) -> Report:
    design = job.design.with_matched_load()
    if not design.last_node:
        raise InputError("this is a one-port; an amplifier needs a two-port")
    if not design.terminated:
        # An open end takes no power, so the gains need a load there too.
        design = replace(design, tiles=(*design.tiles, Tile.of("load", z=design.reference)))
    for network in design.one_way.values():
        network.require_complete("judge")
    solution = solve_at(design, options.at)
    facts = {name: solution[name].item() for name in _QUANTITIES}
    # A file's `s21` is its own entry, whichever port it is seen from.
    transmission, _ = design.forward_entries()
    facts["s21.db"] = solution[f"{transmission}.db"].item()
    stable = facts["mu1"] > 1

    def conjugate_match(gamma: complex) -> str:
        if not (stable and cmath.isfinite(gamma)):
            return "none"
        return f"{polar(gamma)} = {impedance(complex(State.of_gamma(gamma, design.reference).z()))} Ω"

    gains = {
        "|S21|²": facts["s21.db"],
        "transducer gain": facts["gt.db"],
        "available gain": facts["ga.db"],
        "operating gain": facts["gp.db"],
        "max. stable gain" if facts["k"] < 1 else "max. gain": facts["gmax.db"],
    }
    rows = [
        ("K, μ1, μ2", ", ".join(fixed(facts[name], 3) for name in ("k", "mu1", "mu2"))),
        *((label, f"{fixed(decibels, 2)} dB") for label, decibels in gains.items()),
        ("conjugate source", conjugate_match(facts["gamma_ms"])),
        ("conjugate load", conjugate_match(facts["gamma_ml"])),
    ]
    verdict = (
        "stable with any passive source and load" if stable else "some passive sources or loads can make it oscillate"
    )
    return Report(
        lines=[f"At {hertz(options.at)}: {verdict}.", *aligned(rows, left=(0, 1))],
        notices=solution.notices,
        facts={"freq_hz": options.at, **facts},
    )


TOOL = Tool(
    command="amplifier",
    group=Group.CHECK,
    label="amplifier",
    title="Gains, stability and conjugate match of an amplifier",
    help="For all the rows before the load. A two-port in the last row counts, as if a matched load followed it.",
    keywords="transistor, lna, preamp, k factor, mu, oscillation, maximum gain",
    examples=("amplifier transistor.s2p --at 900MHz",),
    options=AtFrequency,
    run=_run,
    on_design=True,
    formats=("csv", "json"),
)
