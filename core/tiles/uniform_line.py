"""What all transmission lines share: a length, constants per metre, and a stub's far end."""

import numpy as np

from ..network.chain import OPEN, SHORT, Chain, State, line_chain
from ..numeric import DB_PER_NEPER, LIGHT_SPEED, Array, Term, ratio
from ..values.fields.choices import Choice
from ..values.fields.field import Field
from ..values.fields.lengths import LengthField
from ..values.fields.scope import Values
from ..values.notation import fixed, impedance, plain, si
from .kind import Context, Kind, Stress
from .rlc import rlc_elements, rlc_fields

LENGTH = LengthField(
    "length", "Length", "Such as 20 m, 66 ft, 90 deg @ 7.1 MHz or 18.8 ps. Negative takes a line away.", required=True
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
