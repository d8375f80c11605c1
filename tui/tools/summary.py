"""Tools that describe a network: `info` and `amplifier`."""

import cmath
from typing import Any

import numpy as np

from ...core.design.design import Design
from ...core.errors import InputError
from ...core.ladder.solver import solve, solve_at
from ...core.network.chain import State
from ...core.network.checks import passivity, reciprocity
from ...core.network.network import Network
from ...core.values.fields.numbers import Number
from ...core.values.notation import counted, describe_ranges, fixed, hertz, impedance, plain, polar
from ..tables import aligned
from .networks import operand
from .tool import Group, Job, Outcome, Param, Tool

# Beyond what rounding and a good calibration explain.
_NOT_RECIPROCAL = 0.02
_ROUNDING = 1e-6
AT = Param(
    Number("at", "Frequency", "The frequency.", required=True, unit="Hz", usual_unit="MHz", low=0), "F", start="marker"
)


def network_facts(network: Network) -> dict[str, Any]:
    complete = not network.unmeasured
    gain, asymmetry = passivity(network), reciprocity(network)
    suspect = [*network.notices, *network.sparseness((network.f[1:] + network.f[:-1]) / 2)]
    if complete and gain.max() > 1 + _ROUNDING and network.ports > 1:
        suspect.append(
            f"it has gain at {describe_ranges(network.f, gain > 1 + _ROUNDING)}; "
            "if it is passive, check the calibration"
        )
    if network.f[-1] > 1e13:
        suspect.append("the frequencies are implausibly high; check the unit in the option line")
    return {
        "name": network.name,
        "ports": network.ports,
        "points": len(network.f),
        "start_hz": float(network.f[0]),
        "stop_hz": float(network.f[-1]),
        "reference": network.references or network.z0[0].tolist(),
        "reference_varies": bool(np.any(network.z0 != network.z0[0])),
        "port_names": network.port_names,
        "modes": network.modes,
        "noise_points": len(network.noise.points) if network.noise else 0,
        "unmeasured": network.unmeasured,
        "passive": bool(gain.max() <= 1 + _ROUNDING) if complete else None,
        "largest_singular_value": float(gain.max()) if complete else None,
        "reciprocal": bool(asymmetry.max() <= _NOT_RECIPROCAL) if complete else None,
        "largest_asymmetry": float(asymmetry.max()) if complete else None,
        "comments": network.comments,
        "warnings": suspect,
    }


def describe(network: Network, facts: dict[str, Any]) -> list[str]:
    def verdict(key: str, measure: str, words: str) -> str:
        if facts[key] is None:
            return "unknown: it was measured one way only"
        return f"{'yes' if facts[key] else 'no'} ({words} {plain(facts[measure], 5)})"

    labels = network.modes or network.port_names
    rows = [
        ("ports", str(network.ports) + f" ({', '.join(labels)})" * bool(labels)),
        ("range", f"{network.describe_range()}, {counted(len(network.f), 'point')}"),
        ("reference", network.describe_references() + f", {network.waves} waves" * (network.references is None)),
        *[("noise", counted(facts["noise_points"], "point"))] * bool(network.noise),
        ("passive", verdict("passive", "largest_singular_value", "largest singular value")),
        *[("reciprocal", verdict("reciprocal", "largest_asymmetry", "largest |Sij − Sji|"))] * (network.ports > 1),
    ]
    return aligned(rows, left=(0, 1))


def sample_table(network: Network) -> list[str]:
    """The first, middle and last points, by which to judge a result at a glance."""
    f = np.unique(network.f[[0, len(network.f) // 2, -1]])
    solution = solve(Design.of_network(network), f)
    rows = zip(f, solution["z"], solution["swr"], strict=True)
    table = [
        ("", "Z at port 1 (Ω)", "SWR"),
        *((hertz(at), impedance(complex(z)), fixed(swr, 2)) for at, z, swr in rows),
    ]
    return aligned(table)


def _info(job: Job) -> Outcome:
    network = job["file"].network()
    facts = network_facts(network)
    comments = [f"! {comment}" for comment in network.comments if comment.strip()]
    suspect = [f"suspect: {warning.removeprefix(network.name + ': ')}" for warning in facts["warnings"]]
    lines = [network.name, *describe(network, facts), *suspect, *comments[:8], *["! …"] * (len(comments) > 8)]
    return Outcome(lines, facts=facts)


def _amplifier(job: Job) -> Outcome:
    if not job.design.last_node:
        raise InputError("this is a one-port; an amplifier needs a two-port")
    for network in job.design.one_way.values():
        network.require_complete("judge")
    solution = solve_at(job.design, job["at"])
    names = ("k", "mu1", "mu2", "s21.db", "gt.db", "ga.db", "gp.db", "gmax.db", "gamma_ms", "gamma_ml")
    facts = {name: solution[name].item() for name in names}
    stable = facts["mu1"] > 1

    def match(gamma: complex) -> str:
        if not (stable and cmath.isfinite(gamma)):
            return "none"
        return f"{polar(gamma)} = {impedance(complex(State.of_gamma(gamma, job.design.reference).z()))} Ω"

    verdict = (
        "stable with any passive source and load" if stable else "some passive sources or loads can make it oscillate"
    )
    gains = (
        "|S21|²",
        "transducer gain",
        "available gain",
        "operating gain",
        "max. stable gain" if facts["k"] < 1 else "max. gain",
    )
    rows = [
        ("K, μ1, μ2", ", ".join(fixed(facts[name], 3) for name in names[:3])),
        *((label, f"{fixed(facts[name], 2)} dB") for label, name in zip(gains, names[3:], strict=False)),
        ("conjugate source", match(facts["gamma_ms"])),
        ("conjugate load", match(facts["gamma_ml"])),
    ]
    heading = f"At {hertz(job['at'])}: {verdict}."
    return Outcome([heading, *aligned(rows, left=(0, 1))], solution.notices, facts={"freq_hz": job["at"], **facts})


INFO = Tool(
    "info", Group.FILES, "info", "Summarise a file, and say what is suspect",
    "Ports, range, reference, passivity and reciprocity.",
    ("info amplifier.s2p --format json",),
    (operand("file", "File", "The network to describe.", positional=True, start="data"),),
    _info, formats=("json",),
)  # fmt: skip
AMPLIFIER = Tool(
    "amplifier", Group.CHECK, "amplifier", "Gains, stability and conjugate match of an amplifier",
    "For the two-port from the first node to the last.",
    ("amplifier transistor.s2p --at 900MHz",),
    (AT,),
    _amplifier, on_design=True, formats=("json",),
)  # fmt: skip
