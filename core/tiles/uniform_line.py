"""Transmission lines, in cascade or as stubs."""

from typing import Any

import numpy as np

from ..errors import InputError
from ..network.chain import OPEN, SHORT, Chain, State, line_chain
from ..numeric import DB_PER_NEPER, LIGHT_SPEED, Array, Term, present, ratio
from ..physics.cables import MODELS, Cable, find_cable, per_metre
from ..values.fields.field import Choice, Field, Impedance, Number, Scope, Values
from ..values.length import Length, LengthField
from ..values.notation import fixed, impedance, plain, rectangular, si
from .kind import Branch, Context, Kind, Starter, Stress
from .rlc import rlc_elements, rlc_fields


class CableField(Field):
    def parse(self, raw: Any, scope: Scope) -> Any:
        return raw if isinstance(raw, Cable) else find_cable(str(raw), lambda: (*scope.cables, *scope.user.cables()))

    def text(self, value: Any) -> str:
        return value.name

    def takes(self) -> str:
        return "a preset's name"


LENGTH = LengthField(
    "length", "Length", "Such as 20 m, 66 ft, 90 deg @ 7.1 MHz or 18.8 ps. Negative takes a line away.", required=True
)
_PLAIN_LINE = {"z0": 50.0, "vf": 1.0}
_CABLE_FIELDS = (
    LENGTH,
    CableField("cable", "Cable", "A preset for Z0, the velocity factor and the loss; each can be overridden."),
    Impedance("z0", "Z0", "Characteristic impedance. Absent: the cable's, else 50.", resistive=True),
    Number("vf", "Velocity", "Velocity factor. Absent: the cable's, else 1.", positive=True, high=1),
    Number("k0", "Loss k0", "Constant loss, in dB per 100 ft.", low=0),
    Number("k1", "Loss k1", "Conductor loss, in dB per 100 ft, times √MHz.", low=0),
    Number("k2", "Loss k2", "Dielectric loss, in dB per 100 ft, times MHz.", low=0),
    Choice(
        "model",
        "Model",
        "`cable`: Z0 and velocity vary with frequency. `fixed`: they do not; the default where Z0 is complex.",
        choices=MODELS,
    ),
)


def end_fields(when: tuple[str, tuple[str, ...]] | None = None) -> tuple[Field, ...]:
    return (
        Choice(
            "end",
            "Far end",
            "`rlc` is (R + L) in parallel with C; with neither R nor L it is C alone, and R = 0 is a short.",
            "short",
            when=when,
            choices=("short", "open", "rlc"),
        ),
        *rlc_fields(when=("end", ("rlc",))),
    )


def end_state(values: Values, omega: Array) -> State:
    if values["end"] != "rlc":
        return SHORT if values["end"] == "short" else OPEN
    r, coil, capacitor = rlc_elements(values, omega)
    if values["r"] is None and values["l"] is None:
        return State(1, capacitor)
    return State(r + coil, 1 + (r + coil) * capacitor)


class UniformLine(Kind):
    """Anything with a length and constants per metre."""

    def constants(self, values: Values, f: Term) -> tuple[Term, Term, Term]:
        """Series impedance, shunt admittance and γ, per metre."""
        raise NotImplementedError

    def nominal_vf(self, values: Values) -> Term:
        raise NotImplementedError

    def metres(self, values: Values) -> Term:
        return values["length"].metres(self.nominal_vf(values), lambda f: abs(np.imag(self.constants(values, f)[2])))

    def section(self, values: Values, f: Array, metres: Term) -> Chain:
        return line_chain(*(constant * metres for constant in self.constants(values, f)))

    def chain(self, values: Values, context: Context) -> Chain:
        return self.section(values, context.f, self.metres(values))

    def growing(self, values: Values, context: Context, share: Array) -> Chain | None:
        return self.section(values, context.f, self.metres(values) * share * (-1 if values["invert"] else 1))

    def stub_state(self, values: Values, context: Context) -> State:
        return self.section(values, context.f, self.metres(values)).apply(end_state(values, context.omega))

    def along(self, values: Values, context: Context, near: State, end: State) -> list[Stress]:
        """The maxima on the line, given the true state at its input and the direction of that at its end."""
        metres = float(self.metres(values)) * (
            -1 if values["invert"] and values.get("position", "cascade") == "cascade" else 1
        )
        half_wave = np.pi / max(abs(np.imag(self.constants(values, context.f)[2]).item()), 1e-30)
        # The standing wave's envelope is highest at one end or the other, so half a wave at each is enough.
        stretch = np.copysign(min(half_wave, abs(metres)), metres) * np.linspace(0, 1, 1441)
        sections = self.section(values, context.f, np.concatenate((stretch, metres - stretch[::-1])))
        v, i = (part / sections.forward for part in sections.loaded(end))
        level = near.v / v[-1] if abs(v[-1]) > abs(context.reference * i[-1]) else near.i / i[-1]
        return [Stress.of("highest", State(np.append(v * level, near.v), np.append(i * level, near.i)))]

    def stresses(self, values: Values, context: Context, near: State, far: State) -> list[Stress]:
        return self.along(values, context, near, far)

    def stub_glyph(self, values: Values) -> str:
        end = {"short": "╡", "open": "═", "rlc": "Z"}[values["end"]]
        return f"[╞{end} " if values["position"] == "series" else f" ╞═{end}"

    def glyph(self, values: Values) -> str:
        return " ║  "

    def details(self, values: Values, context: Context) -> list[str]:
        series, shunt, gamma = (np.asarray(value).item() for value in self.constants(values, context.f))
        metres = float(self.metres(values))
        degrees = np.degrees(abs(gamma.imag) * metres)
        facts = [
            f"{si(metres, 'm', 5)} = {plain(metres / 0.3048, 5)} ft = {fixed(degrees, 1)}°",
            f"matched loss {fixed(abs(gamma.real) * metres * DB_PER_NEPER, 3)} dB",
        ]
        if gamma.imag:
            vf = context.omega.item() / (abs(gamma.imag) * LIGHT_SPEED)
            facts.append(f"Z0 {impedance(np.sqrt(ratio(series, shunt)).item())} Ω, velocity {vf:.3f}")
        return facts


class Line(UniformLine):
    name = "line"
    help = "A length of cable or other transmission line, in cascade."
    own_fields = _CABLE_FIELDS

    def implied(self, values: Values) -> Values:
        cable = values["cable"]
        model = "fixed" if values["z0"] is not None and np.any(np.imag(values["z0"])) else "cable"
        k0, k1, k2 = cable.coefficients(values["model"] or model) if cable else (0, 0, 0)
        z0, vf = (cable.z0, cable.vf) if cable else _PLAIN_LINE.values()
        return {"z0": complex(z0), "vf": vf, "k0": k0, "k1": k1, "k2": k2, "model": model}

    def _settled(self, values: Values) -> tuple[str, Term, Term, list[Term]]:
        v = {name: value if values[name] is None else values[name] for name, value in self.implied(values).items()}
        return v["model"], v["z0"], v["vf"], [v["k0"], v["k1"], v["k2"]]

    def check(self, values: Values) -> None:
        if values["model"] == "cable" and values["z0"] is not None and values["z0"].imag:
            raise InputError("the cable model works out Z0's reactance itself; give a real z0, or model fixed", "z0")

    def constants(self, values: Values, f: Term) -> tuple[Term, Term, Term]:
        return per_metre(*self._settled(values), f)

    def nominal_vf(self, values: Values) -> Term:
        return self._settled(values)[2]

    def chain(self, values: Values, context: Context) -> Chain:
        if values["cable"] or present(values["k0"]) or present(values["k1"]) or present(values["k2"]):
            return super().chain(values, context)
        # A lossless line needs no roots or exponentials, and one tangent of half its angle gives cos and sin.
        z0 = _PLAIN_LINE["z0"] if values["z0"] is None else values["z0"]
        vf = _PLAIN_LINE["vf"] if values["vf"] is None else values["vf"]
        slowness = np.pi / (LIGHT_SPEED * vf)
        tan = np.tan(context.f * (slowness * values["length"].metres(vf, lambda f: 2 * slowness * f)))
        scale = 2.0 / (1.0 + tan * tan)
        cos, sin = (scale - 1.0).astype(complex), (scale * tan).astype(complex)
        return Chain(cos, sin * (1j * z0), sin * (1j / z0), cos)

    def summary(self, values: Values) -> str:
        what = values["cable"].name if values["cable"] else f"{rectangular(self._settled(values)[1], 4)} Ω"
        return f"{values['length'].text(4).replace(' deg @ ', '°@')} {what}"

    def starters(self, omega: float, reference: float) -> list[Starter]:
        eighth_wave = float(plain(np.pi / 4 * 0.66 * LIGHT_SPEED / omega, 2))
        length = Length(eighth_wave) if eighth_wave >= 0.1 else Length(float(plain(eighth_wave * 1000, 2)), "mm")
        return [Starter(self.name, {"length": length}, pick="cable")]


class Stub(Branch, Line):
    name = "stub"
    help = "A line that is shorted, open or loaded at its far end."
    own_fields = (
        *_CABLE_FIELDS[:2],
        Choice("position", "Position", "Across the ladder, or in line with it.", "shunt", choices=("shunt", "series")),
        *end_fields(),
        *_CABLE_FIELDS[2:],
    )

    def part(self, values: Values, context: Context) -> State:
        return self.stub_state(values, context)

    def stresses(self, values: Values, context: Context, near: State, far: State) -> list[Stress]:
        return self.along(values, context, self.across(values, near, far), end_state(values, context.omega))

    def glyph(self, values: Values) -> str:
        return self.stub_glyph(values)

    def summary(self, values: Values) -> str:
        end = {"short": "shorted", "open": "open", "rlc": "loaded"}[values["end"]]
        return f"{super().summary(values)} {end}"
