"""The `cal` tools, and solving for unknown rows."""

import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...core.calibration.common import Calibration
from ...core.calibration.one_path import calibrate_one_path
from ...core.calibration.one_port import Ideal, Offset, Standard, calibrate_single, calibrate_sol
from ...core.calibration.trl import calibrate_thru_line, calibrate_trl
from ...core.calibration.unknown_rows import corrected_ladder, solve_unknown
from ...core.documents.file_fields import FileField, OperandField
from ...core.errors import InputError, quoted
from ...core.formats.saver_cal import SaverCal
from ...core.ladder.operands import Operand
from ...core.ladder.result_tables import Columns
from ...core.network.checks import passivity
from ...core.network.network import Network
from ...core.values.fields.choices import Choice
from ...core.values.fields.field import Field
from ...core.values.fields.lists import ListOf
from ...core.values.fields.numbers import Impedance
from ...core.values.fields.scope import Scope
from ...core.values.notation import describe_ranges, fixed, hertz, rectangular, si
from ...core.values.units import parse_complex, parse_real
from .networks import POLAR, operand
from .tool import Extra, Group, Job, Outcome, Param, Tool

_NAMED = {"short": -1, "open": 1, "load": 0}
# More than noise and a fair calibration explain.
_CLEAR_GAIN = 1.05
_TOO_FEW = "three standards are needed: --short, --open and --load, or any given by --std or --cal"


@dataclass(frozen=True)
class _Ohms:
    z: complex


class _IdealField(Field):
    def parse(self, raw: Any, scope: Scope) -> Any:
        text = str(raw).strip()
        reflection, comma, delay = text.partition(",")
        named = _NAMED.get(reflection.strip().lower())
        if re.fullmatch(r"[-+0-9.,jJ ]+(ohms?|Ω)", text, re.IGNORECASE):
            return _Ohms(Impedance("", "", "", resistive=True).parse(text, scope))
        if named is None and (re.search(r"\.[A-Za-z]\w*$", text) or "/" in text):
            return OperandField("", "", "").parse(text, scope)
        try:
            gamma = parse_complex(reflection) if named is None else complex(named)
            seconds = parse_real(delay, "s") if comma else 0.0
        except InputError:
            raise InputError(f"{quoted(text)} is not short, open, load, a file, or like -1,11.4ps") from None
        if abs(seconds) > 1e-3:
            raise InputError(f"{quoted(text)} reads two ways; use a point for decimals, and give the delay its unit")
        if abs(gamma) > 1.5:
            raise InputError(f"{quoted(text)} is too large for a reflection; write an impedance like 49.5ohm")
        return Offset(gamma, seconds)

    def text(self, value: Any) -> str:
        if isinstance(value, Operand):
            return value.name
        if isinstance(value, _Ohms):
            return f"{rectangular(value.z)} Ω"
        name = next((name for name, gamma in _NAMED.items() if gamma == value.gamma), rectangular(value.gamma))
        return name + f",{si(value.delay, 's', None)}" * bool(value.delay)


class _Pair(Field):
    def parse(self, raw: Any, scope: Scope) -> Any:
        file, equals, ideal = str(raw).rpartition("=")
        if not equals:
            raise InputError(f"{quoted(raw)} is not RAW=IDEAL, like offset.s1p=-1,11.4ps")
        return OperandField("", "", "").parse(file.strip(), scope), _IdealField("", "", "").parse(ideal, scope)

    def text(self, value: Any) -> str:
        return f"{value[0].name}={_IdealField('', '', '').text(value[1])}"


class _SaverCal(FileField):
    def load(self, path: Any, answers: dict[str, str]) -> Any:
        return SaverCal.read(path)

    def text(self, value: Any) -> str:
        return value.path.name


def _standard(raw: Network, ideal: Offset | _Ohms | Operand, device: Network) -> Standard:
    if isinstance(ideal, Offset):
        return raw, ideal
    reference = device.references[0] if device.references else 50
    if isinstance(ideal, _Ohms):
        return raw, (ideal.z - reference) / (ideal.z + reference)
    # A design can be solved at every frequency that the calibration will use.
    grid = Network(np.union1d(raw.f, device.f), [[0]], reference)
    known: Ideal = ideal.network(1, grid)
    return raw, known


def _raw(job: Job, name: str) -> Network | None:
    return job[name].network() if job.values.get(name) else job["cal"] and job["cal"].standards.get(name)


def _standards(job: Job, device: Network) -> list[Standard]:
    named = [(raw, job[f"{name}_is"]) for name in _NAMED if (raw := _raw(job, name))]
    pairs = [*named, *((raw.network(), ideal) for raw, ideal in job["std"] or ())]
    if len(pairs) < 3:
        raise InputError(_TOO_FEW, "short")
    return [_standard(raw, ideal, device) for raw, ideal in pairs]


def _outcome(job: Job, calibration: Calibration) -> Outcome:
    extras = {
        flag: Extra(fixture, calibration.fixture_notices)
        for flag, fixture in zip(("save_left", "save_right"), calibration.fixtures, strict=False)
    }
    lines, f = [], calibration.device.f
    if (angle := calibration.gamma_length) is not None:
        extras["save_gamma"] = Extra(
            Columns(("freq_hz", "nepers", "radians"), [c.tolist() for c in (f, angle.real, angle.imag)])
        )
        lines = [
            f"line at {hertz(f[index])}: {fixed(np.degrees(angle[index].imag), 1)}°, "
            f"{fixed(8.685889638 * angle[index].real, 3)} dB"
            for index in dict.fromkeys((0, len(f) // 2, len(f) - 1))
        ]
    device = job["dut"].network()
    design = corrected_ladder(calibration, job.design, device) if calibration.fixtures else None
    # A raw sweep is expected to lack entries and to reflect more than 1.
    notices = [notice for notice in device.notices if "were not measured" not in notice and "above 1" not in notice]
    if place := describe_ranges(f, passivity(calibration.device) > _CLEAR_GAIN):
        notices.append(f"the result has gain at {place}; if the device is passive, are two files swapped?")
    if job.values.get("reverse") and np.array_equal(job["reverse"].network().s, device.s):
        notices.append("the reversed sweep is the forward one, which is right only for a symmetrical device")
    return Outcome(lines, notices, calibration.device, design=design, extras=extras)


def _sol(job: Job) -> Outcome:
    if job["dut"]:
        device = job["dut"].network()
        return _outcome(job, calibrate_sol(device, _standards(job, device), job["polar"]))
    first = next(
        filter(None, [*(_raw(job, name) for name in _NAMED), *(raw.network() for raw, _ in job["std"] or ())]), None
    )
    if first is None:
        raise InputError(_TOO_FEW, "short")
    found = calibrate_sol(first.picked([1]), _standards(job, first), job["polar"])
    return Outcome(network=found.fixtures[0].noting(*found.device.notices, *found.fixture_notices))


def _single(job: Job) -> Outcome:
    device = job["dut"].network()
    return _outcome(job, calibrate_single(device, _standard(job["std"].network(), job["ideal"], device), job["polar"]))


def _one_path(job: Job) -> Outcome:
    device, thru = job["dut"].network(), _raw(job, "thru")
    if thru is None:
        raise InputError("a thru is needed: give --thru, or use `cal sol` for the reflection alone", "thru")
    reverse = job["reverse"] and job["reverse"].network()
    return _outcome(
        job, calibrate_one_path(device, _standards(job, device), thru, reverse, _raw(job, "isolation"), job["polar"])
    )


def _trl(job: Job) -> Outcome:
    terms = tuple(term.network() for term in job["switch_terms"] or ())
    if len(terms) not in (0, 2):
        raise InputError("switch terms: give two files, FORWARD,REVERSE", "switch_terms")
    networks = [job[name].network() for name in ("dut", "thru", "line", "reflect")]
    switch = (terms[0], terms[1]) if terms else None
    return _outcome(
        job,
        calibrate_trl(networks[0], networks[1], networks[2], networks[3], job["reflect_type"], switch, job["polar"]),
    )


def _thru_line(job: Job) -> Outcome:
    device, thru, line = (job[name].network() for name in ("dut", "thru", "line"))
    return _outcome(job, calibrate_thru_line(device, thru, line, job["polar"]))


def _unknown(job: Job) -> Outcome:
    first, _, last = job["rows"].partition(":")
    first, last = job.design.row_of(first), job.design.row_of(last or first)
    design = solve_unknown(job.design, first, last, job["measured"].network())
    rows = f"Row {first}" if first == last else f"Rows {first} to {last}"
    return Outcome(
        [f"{rows}: now a data tile, solved {design.tiles[first - 1].summary()}."], design.notices, design=design
    )


_IDEALS = "short, open, load, 49.5ohm, a reflection with its one-way delay such as -1,11.4ps, a file or a design."
_DUT = operand("dut", "Device", "The raw measurement of the device.", positional=True, metavar="DUT", start="data")
_PORT = (
    *(operand(name, name.title(), f"The raw sweep with the {name} in the device's place.", False) for name in _NAMED),
    Param(
        _SaverCal("cal", "Or .cal file", "NanoVNA-Saver's file of raw standards, instead of separate files."), "FILE"
    ),
)
_DEFINITIONS = (
    *(Param(_IdealField(f"{name}_is", f"{name.title()} is", f"What it truly is: {_IDEALS}", Offset(gamma)), "IDEAL")
      for name, gamma in _NAMED.items()),
    Param(ListOf("std", "Other stds", "Other standards, as RAW=IDEAL. More than three are used by least squares.",
               inner=_Pair("", "", "")), "RAW=IDEAL"),
    POLAR,
)  # fmt: skip
_THRU_AND_LINE = (
    operand("thru", "Thru", "The raw sweep of the two fixtures joined. Its middle is the reference plane."),
    operand("line", "Line", "The same with a matched line between, 20° to 160° long. It sets the reference impedance."),
)
_BOX = {"save_left": "Also write the error box as a two-port."}
_FIXTURES = {
    "save_left": "Also write the left fixture.",
    "save_right": "Also write the right fixture; its port 1 faces the device.",
    "save_gamma": "Also write the line's γl as CSV.",
}

# fmt: off
CALIBRATIONS = (
    Tool("cal sol", Group.CAL, "SOL", "Calibrate one port: short, open, load",
         f"Any three known, distinct standards will do. An IDEAL is {_IDEALS} With no DUT, -o gets the error box: "
         "the two-port that the standards were measured through.",
         ("cal sol --short s.s1p --open o.s1p --load l.s1p raw.s1p -o device.s1p",),
         (*_PORT, replace(_DUT, metavar="[DUT]", field=replace(_DUT.field, required=False)), *_DEFINITIONS),
         _sol, writes="network", extras=_BOX),
    Tool("cal single", Group.CAL, "single", "Calibrate one port from a single load",
         f"It takes the fixture to be matched, with only loss and delay. An IDEAL is {_IDEALS}",
         ("cal single --std short.s1p=short raw.s1p -o device.s1p",),
         (operand("std", "Standard", "The raw sweep of a strong reflection, best a short.",
          metavar="RAW=IDEAL",
                  joined=("=", _IdealField("ideal", "It is", _IDEALS, Offset(-1)))), _DUT, POLAR),
         _single, writes="network", extras=_BOX),
    Tool("cal one-path", Group.CAL, "one-path", "Calibrate a NanoVNA's S11 and S21",
         "With --reverse, all four S parameters are fully corrected.",
         ("cal one-path --short s.s2p --open o.s2p --load l.s2p --thru t.s2p raw.s2p --reverse back.s2p -o dut.s2p",
          "cal one-path --cal saver.cal raw.s2p -o device.s2p"),
         (*_PORT, operand("thru", "Thru", "The raw sweep with the two ports joined.", False), _DUT,
          operand("reverse", "Reversed", "The raw sweep of the device turned round, for a full correction.", False),
          operand("isolation", "Isolation", "The raw sweep with both ports loaded, to remove leakage.", False),
          *_DEFINITIONS),
         _one_path, writes="network"),
    Tool("cal trl", Group.CAL, "TRL", "Calibrate two ports: thru, reflect, line",
         "It prints the line's length and loss, and warns where the line is too near 0° or 180°.",
         ("cal trl --thru t.s2p --line l.s2p --reflect r.s2p raw.s2p -o device.s2p",),
         (*_THRU_AND_LINE, operand("reflect", "Reflect", "The raw sweep with the same strong reflection on each port."),
          Param(Choice("reflect_type", "Reflect is", "Roughly what it is.", "short", choices=("short", "open"))), _DUT,
          Param(ListOf("switch_terms", "Switch terms", "Optional: the forward file, then the reverse one.",
                     inner=OperandField("", "", ""), separator=","), "FORWARD,REVERSE"), POLAR),
         _trl, writes="network", extras=_FIXTURES),
    Tool("cal thru-line", Group.CAL, "thru-line", "Calibrate symmetric fixtures: thru and line",
         "The two fixtures must be reciprocal mirror images of each other.",
         ("cal thru-line --thru t.s2p --line l.s2p raw.s2p -o device.s2p",),
         (*_THRU_AND_LINE, _DUT, POLAR), _thru_line, writes="network", extras=_FIXTURES),
    Tool("unknown", Group.MEASURE, "unknown", "Solve for unknown rows, from a measurement of the whole ladder",
         "The rows become one data tile. A two-port measurement runs from the first node to the last; a reflection at "
         "the input fixes the load.",
         ("unknown feeder.toml --rows 2 --measured shack-end.s1p -o solved.toml",),
         (operand("measured", "Measurement", "A two-port of the whole ladder, or the reflection at its input."),
          Param(Field("rows", "Unknown rows", "A row, or a run such as 2:4.", required=True), "FIRST[:LAST]",
                start="row")),
         _unknown, on_design=True, writes="design", keys="U"),
)
# fmt: on
