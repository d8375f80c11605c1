"""The `block` tool: an ideal network to connect with."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from ...core import ideal
from ...core.design.sweep import Sweep
from ...core.errors import InputError, quoted
from ...core.network.network import Network
from ...core.numeric import LIGHT_SPEED, Array, Reals
from ...core.tiles.rlc import rlc_state
from ...core.values.fields.choices import Choice, Flag
from ...core.values.fields.field import Field
from ...core.values.fields.lengths import LengthField
from ...core.values.fields.lists import ListOf
from ...core.values.fields.numbers import Integer, Number
from ...core.values.fields.scope import Scope
from ...core.values.units import parse_complex, parse_real
from .networks import SweepField, operand
from .tool import Group, Job, Outcome, Param, Tool


class _Part(Field):
    """An impedance, or a coil or capacitor with its unit."""

    def parse(self, raw: Any, scope: Scope) -> Any:
        _impedance(str(raw), np.ones(1))
        return str(raw)


def _impedance(text: str, f: Reals) -> Array | complex:
    name, unit = {"h": ("l", "H"), "f": ("c", "F")}.get(text.strip().lower()[-1:], ("", ""))
    if not name and text.strip()[-1:] in tuple("pnuµμm"):
        raise InputError(f"{quoted(text)} reads two ways; give its unit, like 220pF or 1.2uH")
    if not name:
        return parse_complex(text, "Ω")
    values = {"r": None, "l": None, "c": None, "wiring": "series", name: parse_real(text, unit)}
    return rlc_state(values, 2 * np.pi * f).z()


def _three_parts(build: Callable[..., Network]) -> Callable[[Reals, Job], Network]:
    def make(f: Reals, job: Job) -> Network:
        if len(job["parts"]) != 3:
            raise InputError("parts: give three, like 220pF,1.2uH,50", "parts")
        return build(f, *(_impedance(part, f) for part in job["parts"]), job["z0"])

    return make


def _coupled(f: Reals, job: Job) -> Network:
    beta = 2 * np.pi / (LIGHT_SPEED * job["vf"])
    metres = job["length"].metres(job["vf"], lambda at: beta * at)
    return ideal.coupled_lines(f, job["z_even"], job["z_odd"], 1j * beta * f * metres, z0=job["z0"])


_BLOCKS: dict[str, Callable[[Reals, Job], Network]] = {
    "junction": lambda f, job: ideal.junction(f, job["ports"], job["z0"]),
    "divider": lambda f, job: ideal.divider(f, job["ways"], not job["lossless"], job["z0"]),
    "quadrature": lambda f, job: ideal.quadrature_coupler(f, job["z0"]),
    "coupled": _coupled,
    "step": lambda f, job: ideal.impedance_step(f, job["z0"], job["z2"]),
    "pi": _three_parts(ideal.pi),
    "tee": _three_parts(ideal.tee),
}


def _block(job: Job) -> Outcome:
    if job["like"] and job["sweep"]:
        raise InputError("give --like or --sweep, not both", "sweep")
    f = job["like"].network().f if job["like"] else (job["sweep"] or Sweep()).frequencies()
    network = _BLOCKS[job["kind"]](f, job)
    return Outcome(network=replace(network, comments=[f"Ideal {network.name}, calculated by rftiles"]))


def _for(*kinds: str) -> tuple[str, tuple[str, ...]]:
    return "kind", kinds


def _ohms(name: str, label: str, help: str, *kinds: str) -> Param:
    return Param(Number(name, label, help, required=True, when=_for(*kinds), unit="Ω", positive=True), "Z")


BLOCK = Tool(
    "block", Group.FILES, "block", "Make an ideal junction, divider, coupler, step, pi or tee",
    "A divider's input is port 1. A quadrature coupler's ports are input, direct, isolated and quadrature; coupled "
    "lines' are input, through, coupled and isolated.",
    ("block divider --ways 3 --like antenna.s1p -o divider.s4p", "block pi --parts 220pF,1.2uH,220pF -o pi.s2p"),
    (
        Param(Choice("kind", "Block", "Which block.", "divider", choices=tuple(_BLOCKS)), positional=True),
        Param(Integer("ports", "Ports", "Junction: its ports.", 3, when=_for("junction"), low=2, high=256), "N"),
        Param(Integer("ways", "Ways", "Divider: its outputs.", 2, when=_for("divider"), low=2, high=255), "N"),
        Param(Flag("lossless", "Lossless", "Divider: no isolation, and only the input matched.", when=_for("divider"))),
        _ohms("z_even", "Even Z", "Coupled lines: the even mode's impedance.", "coupled"),
        _ohms("z_odd", "Odd Z", "Coupled lines: the odd mode's impedance.", "coupled"),
        Param(LengthField("length", "Length", "Coupled lines: such as 90 deg @ 145 MHz.", required=True,
                          when=_for("coupled")), "L"),
        Param(Number("vf", "Velocity", "Coupled lines: the velocity factor.", 1.0, when=_for("coupled"), positive=True,
                     high=1), "VF"),
        Param(ListOf("parts", "Parts", "Pi or tee: three impedances or parts, from port 1.", required=True,
                   when=_for("pi", "tee"), inner=_Part("", "", ""), separator=","), "A,B,C"),
        Param(Number("z0", "Reference", "The reference; for a step, port 1's.", 50.0, unit="Ω", positive=True), "Z"),
        _ohms("z2", "Port 2", "Step: port 2's reference.", "step"),
        operand("like", "Points of", "Use this file's frequencies.", False, start="design"),
        Param(SweepField("sweep", "Or sweep", "Or these; by default 1 to 30 MHz.", replaces=("like",)),
              "START:STOP:POINTS"),
    ),
    _block, writes="network",
)  # fmt: skip
