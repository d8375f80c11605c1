"""The network toolbox: convert, cascade, connect, de-embed and extract."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from ...core.design.sweep import Sweep
from ...core.documents.file_fields import OperandField
from ...core.errors import InputError, located, quoted
from ...core.formats.measured import Measured
from ...core.formats.touchstone.writer import FORMS, KINDS
from ...core.ladder.operands import networks_of
from ...core.network.checks import enforce_passivity
from ...core.network.joining import cascade, connect, deembed, extract, merge_reverse, terminate
from ...core.network.mixed_mode import to_mixed_mode, to_single_ended
from ...core.network.network import Network
from ...core.network.waves import WAVES
from ...core.values.fields.choices import Choice, Flag
from ...core.values.fields.field import Field
from ...core.values.fields.lists import ListOf, Ports
from ...core.values.fields.numbers import Impedance, Integer, Range
from ...core.values.fields.scope import Scope
from ...core.values.notation import rectangular, si
from ...core.values.units import parse_complex
from .tool import Group, Job, Outcome, Param, Tool


class SweepField(Field):
    def parse(self, raw: Any, scope: Scope) -> Any:
        return raw if isinstance(raw, Sweep) else Sweep.parse(raw, scope)

    def text(self, value: Any) -> str:
        parts = [si(value.start, "Hz", None), si(value.stop, "Hz", None), value.points, value.scale == "log" and "log"]
        return ":".join(str(part) for part in parts if part)

    def split(self, value: Any) -> tuple[str, str]:
        return super().split(value)[0], "MHz"


class _Pairs(Field):
    def parse(self, raw: Any, scope: Scope) -> Any:
        pairs = tuple(Ports("", "", "").parse(pair, scope) for pair in str(raw).split(":"))
        if any(len(pair) != 2 for pair in pairs):
            raise InputError(f"{quoted(raw)} is not pairs of ports, like 1,3:2,4")
        return pairs

    def text(self, value: Any) -> str:
        return ":".join(f"{positive},{negative}" for positive, negative in value)


class _Termination(Field):
    def parse(self, raw: Any, scope: Scope) -> Any:
        match = re.fullmatch(r"\s*([0-9]{1,3})\s*=(.+)", str(raw))
        if not match:
            raise InputError(f"{quoted(raw)} is not PORT=Z, like 3=75, 3=short or 3=open")
        named = {"open": complex(np.inf), "short": 0j}
        return int(match[1]), named[word] if (word := match[2].strip().lower()) in named else parse_complex(
            match[2], "Ω"
        )

    def text(self, value: Any) -> str:
        return f"{value[0]}={'open' if np.isinf(value[1]) else rectangular(value[1])}"


def operand(name: str, label: str, help: str, required: bool = True, **options: Any) -> Param:
    return Param(OperandField(name, label, help, required=required), options.pop("metavar", "FILE"), **options)


POLAR = Param(
    Flag("polar", "Polar", "Interpolate in magnitude and phase, for data whose phase turns far between points.")
)
_REFERENCE = Impedance("", "", "", resistive=True)
Z0 = Param(
    ListOf("z0", "Reference", "The result's reference, or one for each port.", inner=_REFERENCE, separator=","), "Z[,Z]"
)


def _referenced(network: Network, job: Job, waves: str = "power") -> Network:
    if not job["z0"] or network.references in (job["z0"], job["z0"] * network.ports):
        return network
    network.require_complete("renormalise")
    with located("z0", "z0"):
        return network.renormalised(job["z0"], waves).require_finite("there is no S matrix for that reference")


def _terminated(network: Network, job: Job) -> Network:
    """Every port number here is the file's own, whatever is closed or picked."""
    remaining = list(range(1, network.ports + 1))
    for port, z in job["terminate"] or ():
        if port not in remaining or port in (job["ports"] or ()):
            raise InputError(f"terminate: port {port} is named twice, or is not there", "terminate")
        network = terminate(network, remaining.index(port) + 1, z)
        remaining.remove(port)
    if not job["ports"]:
        return network
    with located("ports", "ports"):
        return network.picked([remaining.index(port) + 1 if port in remaining else port for port in job["ports"]])


def _convert(job: Job) -> Outcome:
    network = job["file"].network()
    if job["symmetric"] and job["reverse"]:
        raise InputError("choose --symmetric or --reverse, not both", "reverse")
    if job["symmetric"] or job["reverse"]:
        network = (
            network.symmetric() if job["symmetric"] else merge_reverse(network, job["reverse"].network(), job["polar"])
        )
        network = replace(network, notices=[notice for notice in network.notices if "were not measured" not in notice])
    if job["single_ended"]:
        network = to_single_ended(network)
    if job["crop"]:
        network = network.cropped(*job["crop"])
    if job["sweep"]:
        network = network.resampled(job["sweep"].frequencies(), job["polar"])
    network = _terminated(network, job)
    # With one reference, the pins take it and the modes get twice and half of it.
    early = len(job["z0"] or ()) == 1
    network = _referenced(network, job, job["waves"]) if early else network
    if job["mixed"]:
        with located("mixed", "mixed"):
            network = to_mixed_mode(network, job["mixed"])
    network = network if early else _referenced(network, job, job["waves"])
    if job["param"] != "s":
        network.require_complete(f"give {job['param'].upper()} parameters of")
    writing = {"kind": job["param"], "form": job["form"], "version": job["version"] and int(job["version"])}
    return Outcome(network=enforce_passivity(network) if job["passive"] else network, writing=writing)


def _cascade(job: Job) -> Outcome:
    networks = networks_of(job["files"], [2] * (len(job["files"]) - 1))
    return Outcome(network=_referenced(cascade(*networks, polar=job["polar"]), job))


def _connect(job: Job) -> Outcome:
    a, b = networks_of([job["a"], job["b"]])
    paths = [side.content.path if isinstance(side.content, Measured) else None for side in (job["a"], job["b"])]
    same = job["a"] == job["b"] and paths[0] == paths[1] and not job["copy"]
    return Outcome(network=connect(a, job["a_port"], None if same else b, job["b_port"], job["polar"]))


def _deembed(job: Job) -> Outcome:
    measured = job["measured"].network()
    left, right = (job[side] and job[side].network(2, measured) for side in ("left", "right"))
    return Outcome(network=deembed(measured, left, right, job["polar"]))


def _extract(job: Job) -> Outcome:
    measured = job["measured"].network()
    return Outcome(network=extract(measured, job["fixture"].network(2, measured), job["dut_ports"], job["polar"]))


def _port_of(name: str) -> tuple[str, Field]:
    return ":", Integer(f"{name}_port", f"Port of {name.upper()}", "The port to join.", required=True, low=1, high=999)


_MEASURED = operand(
    "measured", "Measured", "The device with its fixtures.", positional=True, metavar="MEASURED", start="data"
)

CONVERT = Tool(
    "convert", Group.FILES, "convert", "Convert a file: parameters, reference, ports, points",
    "The steps run in the order of the options below. Port numbers are the file's own, but for --mixed.",
    ("convert amp.s2p -o amp75.s2p --z0 75 --form db", "convert pair.s4p -o modes.s4p --mixed 1,3:2,4"),
    (
        operand("file", "File", "The network to convert.", positional=True, start="data"),
        Param(Flag("symmetric", "Symmetric", "Complete a one-way sweep by taking S22 = S11 and S12 = S21.")),
        operand("reverse", "Reversed", "Complete a one-way sweep from a second one of the device turned round.", False),
        Param(Flag("single_ended", "Single-ended", "Turn a mixed-mode file back into its pins.")),
        Param(Range("crop", "Crop", "Keep only the points in this range.", unit="Hz"), "F:F"),
        Param(SweepField("sweep", "Resample", "Interpolate onto START:STOP:POINTS."), "START:STOP:POINTS"),
        POLAR,
        Param(ListOf("terminate", "Terminate", "Close ports, such as 3=75; 4=open.", inner=_Termination("", "", "")),
              "PORT=Z"),
        Param(Ports("ports", "Ports", "Keep these ports in this order; the others are matched."), "2,1"),
        Param(_Pairs("mixed", "Mixed mode", "Pairs of positive and negative pins. Gives D1, D2, C1, C2."), "1,3:2,4"),
        Z0,
        Param(Choice("waves", "Waves", "The definition for a complex reference.", "power", choices=WAVES)),
        Param(Flag("passive", "Make passive", "Remove any gain, and report how much that changed.")),
        Param(Choice("param", "Write as", "The parameter type to write.", "s", choices=KINDS)),
        Param(Choice("form", "Form", "Real and imaginary, magnitude and angle, or dB and angle.", "ri", choices=FORMS)),
        Param(Choice("version", "Version", "By default 1 for S at one reference, else 2.", choices=("1", "2"))),
    ),
    _convert, writes="network",
)  # fmt: skip
CASCADE = Tool(
    "cascade", Group.FILES, "cascade", "Cascade two-ports",
    "Each is a file or a design. The last may be a one-port.",
    ("cascade cable.s2p filter.s2p -o both.s2p",),
    (
        Param(ListOf("files", "Networks", "From the source to the load. Enter adds one.", required=True,
                   inner=OperandField("", "", "")), "A B...", positional=True),
        Z0,
        POLAR,
    ),
    _cascade, writes="network",
)  # fmt: skip
CONNECT = Tool(
    "connect", Group.FILES, "connect", "Connect two ports",
    "The result has A's other ports in order, then B's. The same file named twice joins two of its own ports.",
    ("connect splitter.s3p:2 cable.s2p:1 -o result.s3p",),
    (
        operand("a", "A", "The first network.", positional=True, metavar="A:PORT", joined=_port_of("a"), start="data"),
        operand("b", "B", "The second; or A again, for two of its own ports.", positional=True, metavar="B:PORT",
                joined=_port_of("b")),
        Param(Flag("copy", "B is a copy", "Where A and B are the same file, join two separate copies of it.")),
        POLAR,
    ),
    _connect, writes="network",
)  # fmt: skip
DEEMBED = Tool(
    "deembed", Group.FILES, "deembed", "De-embed: take fixtures away from a measurement",
    "Each side is a file or a design, in cascade order: the right one's port 1 faces the device.",
    ("deembed measured.s2p --left cable.toml --right cable.toml -o device.s2p",),
    (
        _MEASURED,
        operand("left", "Left", "What stood before the device.", False),
        operand("right", "Right", "What stood after it; its port 1 faces the device.", False),
        POLAR,
    ),
    _deembed, writes="network",
)  # fmt: skip
EXTRACT = Tool(
    "extract", Group.FILES, "extract", "Extract a device from inside a multi-port fixture",
    "The fixture's other ports, in order, are those that were measured.",
    ("extract board.s2p --fixture board.s4p --dut-ports 3,4 -o chip.s2p",),
    (
        _MEASURED,
        operand("fixture", "Fixture", "The known fixture, with all its ports."),
        Param(Ports("dut_ports", "Device ports", "The fixture's ports that face the device.", required=True), "3,4"),
        POLAR,
    ),
    _extract, writes="network",
)  # fmt: skip
