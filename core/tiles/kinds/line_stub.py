"""Cable, in cascade or as a stub."""

from typing import Any

import numpy as np

from ...errors import InputError
from ...network.chain import Chain, State
from ...numeric import LIGHT_SPEED, Term, is_present
from ...physics.cables import MODELS, find_cable, per_metre
from ...values.cable_preset import Cable
from ...values.fields.choices import Choice
from ...values.fields.field import Field
from ...values.fields.numbers import Impedance, Number
from ...values.fields.scope import Scope, Values
from ...values.length import Length
from ...values.notation import plain, rectangular
from ..kind import Context, Starter, Stress
from ..two_terminal import TwoTerminal
from ..uniform_line import LENGTH, UniformLine, end_fields, end_state


class CableField(Field):
    def parse(self, raw: Any, scope: Scope) -> Any:
        return raw if isinstance(raw, Cable) else find_cable(str(raw), lambda: (*scope.cables, *scope.user.cables()))

    def text(self, value: Any) -> str:
        return value.name

    def takes(self) -> str:
        return "a preset's name"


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


class Line(UniformLine):
    name = "line"
    help = "A length of cable or other transmission line, in cascade."
    own_fields = _CABLE_FIELDS
    keywords = "coax cable feedline feeder transmission line velocity factor cable length jumper delay"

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
        if values["cable"] or is_present(values["k0"]) or is_present(values["k1"]) or is_present(values["k2"]):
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
        return [Starter(self.name, {"length": length}, pick="cable", keywords=self.keywords)]


class Stub(TwoTerminal, Line):
    name = "stub"
    help = "A line that is shorted, open or loaded at its far end."
    adjustable = True
    keywords = "coax cable shorted open quarter wave notch hairpin"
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
