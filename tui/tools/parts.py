"""Tools for real parts: what each row works out to, an array's elements, winding a coil, and own cables."""

import cmath
import math
from dataclasses import replace
from typing import Any

import numpy as np

from ...core.documents.cable_blocks import CABLE_FIELDS
from ...core.errors import InputError, located, quoted
from ...core.ladder.result_tables import Columns
from ...core.ladder.solver import solve, solve_at
from ...core.physics.cables import MODELS, fit_coefficients, matched_loss, own_name
from ...core.physics.solenoid import wind_solenoid
from ...core.tiles.kind import Context
from ...core.tiles.kinds.coil import WIRE, coil_values
from ...core.tiles.kinds.phased_array import element_drives
from ...core.tiles.tile import Tile
from ...core.values.cable_preset import Cable
from ...core.values.fields.choices import Choice
from ...core.values.fields.field import Field
from ...core.values.fields.lengths import Distance
from ...core.values.fields.lists import ListOf
from ...core.values.fields.numbers import Number
from ...core.values.fields.scope import Scope
from ...core.values.notation import fixed, hertz, impedance, plain, si
from ...core.values.units import parse_real
from ..state.settings import load_settings, remember_cable
from ..tables import aligned
from .summary import AT
from .tool import Group, Job, Outcome, Param, Tool


def _facts(tile: Tile, f: float, reference: float = 50) -> list[str]:
    with np.errstate(all="ignore"):
        return tile.declaration.details(tile.values, Context(np.array([f]), reference))


def _describe(job: Job) -> Outcome:
    lines = [f"At {hertz(job['at'])}:"]
    for row, tile in enumerate(job.design.tiles, 1):
        lines += [
            f"{job.design.label(row)}: {tile.summary()}",
            *(f"  {fact}" for fact in _facts(tile, job["at"], job.design.reference)),
        ]
    return Outcome(lines, solve(job.design, [job["at"]]).notices)


def _array(job: Job) -> Outcome:
    design = job.design
    if not design.tiles or design.tiles[-1].kind != "array":
        raise InputError("this design has no array tile")
    solution, values = solve_at(design, job["at"]), design.tiles[-1].values
    amperes = solution[f"i@{design.last_node}"].item() / values["currents"][values["feed"] - 1]
    found = element_drives(values, Context(solution.f, design.reference))
    rows = [
        (number, z.real, z.imag, abs(current), math.degrees(cmath.phase(current)), abs(current * amperes), share)
        for number, (z, current, share) in enumerate(found, 1)
    ]
    table = [("element", "drive Z (Ω)", "current", "phase", "RMS", "power")]
    table += [
        (f"{'fed: ' * (n == values['feed'])}{n}", impedance(complex(r, x)), plain(size, 4), f"{fixed(phase, 1)}°",
         si(rms, "A"), f"{fixed(100 * share, 1)} %")
        for n, r, x, size, phase, rms, share in rows
    ]  # fmt: skip
    note = f"At {hertz(job['at'])}. The ladder drives only the fed element; the other currents are taken as forced."
    names = ("element", "z_re", "z_im", "current_mag", "current_deg", "current_rms", "power_share")
    return Outcome([note, *aligned(table)], solution.notices, columns=Columns.of_rows(names, rows))


def _wound(job: Job, inductance: float, **placing: Any) -> tuple[Tile, list[str]]:
    if job["pitch"] and job["length"]:
        raise InputError("give the pitch or the length, not both", "length")
    wire, f = job["wire"].metres(), job["at"] or 0.0
    pitch, length = (job[name] and job[name].metres() for name in ("pitch", "length"))
    if pitch and pitch < wire:
        raise InputError(f"pitch: it cannot be less than the wire, {si(wire, 'm')}", "pitch")
    tile = Tile.of(
        "coil",
        **coil_values(wind_solenoid(inductance, job["former"].metres() + wire, wire, pitch, length, f)),
        wire=job["wire"],
        **placing,
    )
    turns, extent = plain(tile.values["turns"], 4), tile.values["length"].text(4)
    first, *others = _facts(tile, f)
    return tile, [
        f"{turns} turns of {job['wire'].text()} over {extent}, on a former of {job['former'].text()}",
        f"At {hertz(f)}: {first}",
        *others,
    ]


def _doubts(job: Job) -> list[str]:
    wire = job["wire"]
    like_a_gauge = wire.unit == "mm" and wire.size >= 8 and wire.size % 1 == 0
    return [f"the wire is {wire.text()} thick; for the gauge, write {plain(wire.size)} AWG"] * like_a_gauge


def _coil(job: Job) -> Outcome:
    tile, lines = _wound(job, job["inductance"])
    sizes = {f"{name}_m": tile.values[name].metres() for name in ("diameter", "length", "wire")}
    notices = solve(job.design.spliced(1, len(job.design.tiles), [tile]), [job["at"] or 0]).notices
    return Outcome(
        lines,
        [*_doubts(job), *(notice.partition(": ")[2] for notice in notices)],
        facts={"turns": tile.values["turns"], **sizes},
    )


def _wind(job: Job) -> Outcome:
    design = job.design
    row = design.row_of(job["tile"])
    old = design.tiles[row - 1]
    others = old.values.get("r") or old.values.get("c")
    separable = old.values.get("wiring") == ("series" if old.kind == "series" else "parallel")
    if old.kind not in ("series", "shunt") or (old.values["l"] or 0) <= 0 or (others and not separable):
        raise InputError(f"tile: {design.label(row)} is not a plain series or shunt inductor", "tile")
    flags = {flag: old.values[flag] for flag in ("bypass", "invert")}
    coil, lines = _wound(job, old.values["l"], position=old.kind, **flags)
    notices = _doubts(job)
    if percent := dict(old.tolerance).get("l"):
        # Inductance goes as the square of the turns.
        coil = coil.with_tolerance([("turns", percent / 2)])
        lines.append(f"Its tolerance of {plain(percent)} % is now {plain(percent / 2)} % on the turns.")
    if expression := dict(old.expressions).get("l"):
        notices.append(f"the coil has fixed dimensions, and no longer follows '{expression}'")
    # Any R or C of the tile stays, as a tile of its own.
    tiles = (
        [old.set(l=None, ql=None), coil.named(design.free_name("L"))]
        if others
        else [replace(coil, name=old.name, text=old.text)]
    )
    wound = design.spliced(row, 1, tiles)
    return Outcome(lines, [*notices, *solve(wound, [job["at"]]).notices], design=wound)


class _LossPoint(Field):
    def parse(self, raw: Any, scope: Scope) -> Any:
        frequency, equals, loss = str(raw).partition("=")
        point = (parse_real(frequency, "Hz", "MHz"), parse_real(loss, "dB")) if equals else (0, 0)
        if not (1e3 <= point[0] <= 1e12 and 1e-6 < point[1] < 1e4):
            raise InputError(f"{quoted(raw)} is not FREQUENCY=LOSS, like 100MHz=4.9")
        return point

    def text(self, value: Any) -> str:
        return f"{si(value[0], 'Hz', None)}={plain(value[1])}"


def _cable(job: Job) -> Outcome:
    f, given = np.array(job["loss"]).T
    scale = {"100ft": 1, "100m": 0.3048}[job["per"]]
    with located("name", "name"):
        name = own_name(job["name"])
    fits = [fit_coefficients(model, job["z0"], job["vf"], f.tolist(), (given * scale).tolist()) for model in MODELS]
    points = ", ".join(map(_LossPoint("", "", "").text, job["loss"]))
    cable = Cable(name, f"own: {points} dB per {job['per']}", job["z0"], job["vf"], fits[0], fits[1])
    fitted = matched_loss("cable", cable.z0, cable.vf, cable.cable, f) / scale
    miss = abs(fitted / given - 1).max()
    notices = [f"the fit misses a figure by {100 * miss:.0f} %; check the figures"] * bool(miss > 0.15)
    notices += [f"replaced your earlier {name}; saved designs keep their own copy"] * any(
        c.name == name for c in load_settings().cables
    )
    remember_cable(cable)
    table = [
        ("frequency", "given", "fitted"),
        *((hertz(a), plain(b), plain(c, 3)) for a, b, c in zip(f, given, fitted, strict=True)),
    ]
    return Outcome([f"{name} is now among your cables. In dB per {job['per']}:", *aligned(table)], notices)


_WINDING = (
    Param(Distance("former", "Former", "The outside diameter of the former.", required=True), "D"),
    Param(WIRE, "D"),
    Param(Distance("pitch", "Pitch", "From turn to turn. Absent: twice the wire.", replaces=("length",)), "P"),
    Param(Distance("length", "Or length", "Spread the turns over this length instead.", replaces=("pitch",)), "L"),
)
# fmt: off
PART_TOOLS = (
    Tool("wind", Group.PARTS, "wind L", "Turn an inductor of the ladder into a wound coil",
         "The coil has the same inductance at the given frequency.",
         ("wind tuner.toml --tile L1 --former 25mm --wire 16AWG --at 7.15MHz -o wound.toml",),
         (*_WINDING, Param(Field("tile", "Inductor", "Its name or row.", required=True), "NAME", start="row"), AT),
         _wind, on_design=True, writes="design", keys="W"),
    Tool("coil", Group.PARTS, "turns", "Find the turns for an inductance",
         "For a single-layer, air-cored copper coil.", ("coil --inductance 2.2uH --former 20mm --wire 1mm --at 14MHz",),
         (Param(Number("inductance", "Inductance", "The wanted inductance.", required=True, unit="H", usual_unit="µH",
                       positive=True), "L"),
          *_WINDING, replace(AT, field=replace(AT.field, required=False, help="Where it should hold. Absent: 0 Hz."))),
         _coil, formats=("json",)),
    Tool("cable", Group.CABLES, "own cable", "Make a cable preset from a data sheet",
         "It is kept in your settings, and copied into any design that uses it.",
         ("cable 'Ultraflex 7' --vf 0.83 --loss 10MHz=1.9,50MHz=4,144MHz=6.9 --per 100m",),
         (Param(CABLE_FIELDS[0], "NAME", positional=True), Param(CABLE_FIELDS[1], "Z"), Param(CABLE_FIELDS[2], "VF"),
          Param(ListOf("loss", "Loss", "Matched loss at a few frequencies, such as 10MHz=1.9, 144MHz=6.9.",
                       required=True,
                     inner=_LossPoint("", "", ""), separator=","), "F=DB,F=DB"),
          Param(Choice("per", "In dB per", "The length that the figures are for.", required=True, choices=("100m",
                "100ft")))),
         _cable),
    Tool("array", Group.CHECK, "array", "Show every element of the array",
         "Drive impedance, current and share of the power.", ("array four-square.toml --at 3.75MHz",), (AT,),
         _array, on_design=True, formats=("csv", "json")),
    Tool("describe", Group.CHECK, "describe", "Describe every tile at one frequency",
         "Lengths, widths, Q, self-resonance and the rest of what the forms show.",
         ("describe tuner.toml --at 7.15MHz",),
         (AT,), _describe, on_design=True),
)
# fmt: on
