"""Lines from their geometry and materials."""

from typing import ClassVar

import numpy as np

from ..errors import InputError
from ..network.chain import Chain, State
from ..numeric import LIGHT_SPEED, MU_0, Array, Term, bisect
from ..physics import cross_sections
from ..values.fields.field import Choice, Field, Number, Values
from ..values.length import Distance, Length, Wire
from ..values.notation import plain, si
from .kind import Branch, Context, Starter, Stress
from .uniform_line import LENGTH, UniformLine, end_fields, end_state

Sizes = dict[str, Term]
_COMMON = (
    Number("er", "εr", "Relative permittivity of the dielectric.", 1.0, low=1, high=1e4),
    Number("tand", "tan δ", "The dielectric's loss tangent.", 0.0, low=0, high=1),
    Number("sigma", "Conductivity", "Of the metal; the default is copper's.", 5.8e7, unit="S/m", positive=True),
    Choice("position", "Position", "In cascade, or as a stub.", "cascade", choices=("cascade", "shunt", "series")),
    *end_fields(when=("position", ("shunt", "series"))),
)
_THICKNESS = Distance(
    "t", "Thickness", "The strip's thickness. At 0 it has no conductor loss.", Length(35.0, "µm"), may_be_zero=True
)


def _wanted(solved: str) -> Number:
    return Number(
        "z0",
        "Or Z0",
        f"Instead of `{solved}`: the impedance to solve it for.",
        unit="Ω",
        positive=True,
        replaces=(solved,),
    )


class GeometricLine(Branch, UniformLine):
    # Each dimension, and how it changes as every metal surface recedes by 1.
    recession: ClassVar[dict[str, int]]
    # The dimension that a wanted impedance sets.
    solved: ClassVar[str]

    def in_air(self, sizes: Sizes) -> Term:
        raise NotImplementedError

    def search_range(self, sizes: Sizes) -> tuple[Term, Term]:
        """For the solved dimension: from where the impedance is least to where it is greatest."""
        raise NotImplementedError

    def dc_resistance(self, sizes: Sizes) -> Term:
        """Per metre, for a conductivity of 1."""
        raise NotImplementedError

    def objection(self, sizes: Sizes) -> str:
        """Why the shape cannot exist."""
        return ""

    def doubts(self, sizes: Sizes, er: Term, f: float) -> list[str]:
        """Where the formulas stop holding."""
        raise NotImplementedError

    def filled(self, sizes: Sizes, er: Term, f: Term) -> tuple[Term, Term]:
        """The impedance with no loss, and the effective permittivity."""
        return self.in_air(sizes) / np.sqrt(er), er

    def _given(self, values: Values) -> Sizes:
        return {name: np.asarray(values[name].metres()) for name in self.recession if values[name] is not None}

    def sizes(self, values: Values) -> Sizes:
        sizes = self._given(values)
        if self.solved not in sizes:

            def z0(size: Term) -> Term:
                return self.filled(sizes | {self.solved: size}, values["er"], values.get("z0_at") or 0)[0]

            sizes[self.solved] = bisect(z0, values["z0"], *self.search_range(sizes))
        return sizes

    def implied(self, values: Values) -> Values:
        if values[self.solved] is not None:
            return {}
        with np.errstate(all="ignore"):
            return {self.solved: Length(float(plain(float(self.sizes(values)[self.solved]) * 1e3, 5)), "mm")}

    def check(self, values: Values) -> None:
        if (values[self.solved] is None) == (values["z0"] is None):
            raise InputError(f"give either {self.solved} or z0", self.solved)
        with np.errstate(all="ignore"):
            sizes = self.sizes(values)
            if objection := self.objection(sizes):
                raise InputError(objection, objection.partition(":")[0])
            reached = float(self.filled(sizes, values["er"], values.get("z0_at") or 0)[0])
        if not 0 < reached < 1e6 or (values["z0"] and abs(reached / values["z0"] - 1) > 1e-6):
            raise InputError(f"z0: this shape reaches no further than {si(reached, 'Ω', 3)}", "z0")

    def constants(self, values: Values, f: Term) -> tuple[Term, Term, Term]:
        sizes, er, omega = self.sizes(values), values["er"], 2 * np.pi * f
        z0, effective = self.filled(sizes, er, f)
        # Wheeler's rule: the metal's impedance follows from how the inductance grows as its surfaces recede.
        has_metal = sizes.get("t", 1) > 0
        step = 1e-6 * np.minimum.reduce(
            np.broadcast_arrays(*(np.where(size > 0, size, np.inf) for size in sizes.values()))
        )
        receded = {name: size + self.recession[name] * step for name, size in sizes.items()}
        growth = (self.in_air(receded) - self.in_air(sizes)) / step / cross_sections.ETA_0
        metal = np.sqrt(
            (self.dc_resistance(sizes) / values["sigma"]) ** 2 + 1j * omega * MU_0 / values["sigma"] * growth**2
        )
        slowness = np.sqrt(effective) / LIGHT_SPEED
        in_dielectric = np.where(er > 1, er * (effective - 1) / (effective * np.maximum(er - 1, 1e-300)), 1)
        series = 1j * omega * z0 * slowness + np.where(has_metal, metal, 0)
        shunt = omega * slowness / z0 * (1j + values["tand"] * in_dielectric)
        return series, shunt, np.sqrt(series * shunt)

    def nominal_vf(self, values: Values) -> Term:
        return self.filled(self.sizes(values), values["er"], 0)[1] ** -0.5

    def part(self, values: Values, context: Context) -> State:
        return self.stub_state(values, context)

    def stresses(self, values: Values, context: Context, near: State, far: State) -> list[Stress]:
        if values["position"] == "cascade":
            return self.along(values, context, near, far)
        return self.along(values, context, self.across(values, near, far), end_state(values, context.omega))

    def _form(self, values: Values) -> type[UniformLine] | type[Branch]:
        return UniformLine if values["position"] == "cascade" else Branch

    def chain(self, values: Values, context: Context) -> Chain:
        context.notices += self.doubts(self.sizes(values), values["er"], float(context.f.max()))
        return self._form(values).chain(self, values, context)

    def growing(self, values: Values, context: Context, share: Array) -> Chain | None:
        return self._form(values).growing(self, values, context, share)

    def glyph(self, values: Values) -> str:
        return " ║  " if values["position"] == "cascade" else self.stub_glyph(values)

    def summary(self, values: Values) -> str:
        return f"{values['length'].text(4).replace(' deg @ ', '°@')} {self.name}"

    def details(self, values: Values, context: Context) -> list[str]:
        sizes, f = self.sizes(values), context.f.item()
        z0, effective = self.filled(sizes, values["er"], f)
        depth = 1 / np.sqrt(np.pi * np.float64(f) * MU_0 * values["sigma"])
        shape = f"{self.solved} {si(float(sizes[self.solved]), 'm', 5)}, {si(float(z0), 'Ω')} without loss"
        return [
            shape,
            f"ε eff {float(effective):.3f}, skin depth {si(depth, 'm', 3)}",
            *super().details(values, context),
        ]

    def _starter(self, omega: float, **values: object) -> list[Starter]:
        return [Starter(self.name, {"length": f"45 deg @ {si(omega / (2 * np.pi), 'Hz')}", **values})]


def _cutoff(frequency: Term, f: float) -> list[str]:
    limit = float(np.min(frequency))
    return [f"above {si(limit, 'Hz', 3)} other modes or radiation set in, and the model does not hold"] * (f > limit)


def _fields(*own: Field) -> tuple[Field, ...]:
    return (LENGTH, *own, *_COMMON)


class Microstrip(GeometricLine):
    name = "microstrip"
    help = "A strip over a ground plane, with dispersion."
    own_fields = _fields(
        Distance("w", "Width", "The strip's width.", replaces=("z0", "z0_at")),
        _wanted("w"),
        Number(
            "z0_at",
            "Z0 holds at",
            "The frequency for `z0`. Absent: with no dispersion.",
            unit="Hz",
            usual_unit="GHz",
            low=0,
        ),
        Distance("h", "Height", "The substrate's thickness.", required=True),
        _THICKNESS,
    )
    recession: ClassVar = {"w": -2, "h": 2, "t": -2}
    solved = "w"

    def in_air(self, sizes: Sizes) -> Term:
        return cross_sections.microstrip_in_air(**sizes)

    def filled(self, sizes: Sizes, er: Term, f: Term) -> tuple[Term, Term]:
        return cross_sections.microstrip(**sizes, er=er, f=f)

    def search_range(self, sizes: Sizes) -> tuple[Term, Term]:
        return sizes["h"] * 1e3, sizes["h"] * 1e-3

    def dc_resistance(self, sizes: Sizes) -> Term:
        return 1 / (sizes["w"] * sizes["t"])

    def doubts(self, sizes: Sizes, er: Term, f: float) -> list[str]:
        u = sizes["w"] / sizes["h"]
        odd = np.any((u < 0.1) | (u > 100) | (er > 20) | (sizes["t"] > 0.5 * np.minimum(sizes["w"], sizes["h"])))
        shape = ["outside the formulas' range: w/h from 0.1 to 100, er to 20, t below half of w and of h"] * bool(odd)
        return shape + _cutoff(
            LIGHT_SPEED * np.minimum(0.13 / sizes["h"], 1 / (np.sqrt(er) * (2 * sizes["w"] + 0.8 * sizes["h"]))), f
        )

    def starters(self, omega: float, reference: float) -> list[Starter]:
        return self._starter(omega, z0=50, h="1.6 mm", er=4.4, tand=0.02)


class Stripline(GeometricLine):
    name = "stripline"
    help = "A strip midway between two ground planes."
    own_fields = _fields(
        Distance("w", "Width", "The strip's width.", replaces=("z0",)),
        _wanted("w"),
        Distance("b", "Planes apart", "The distance between the two ground planes.", required=True),
        _THICKNESS,
    )
    recession: ClassVar = {"w": -2, "b": 2, "t": -2}
    solved = "w"

    def in_air(self, sizes: Sizes) -> Term:
        return cross_sections.stripline_in_air(**sizes)

    def search_range(self, sizes: Sizes) -> tuple[Term, Term]:
        return sizes["b"] * 1e3, sizes["b"] * 1e-3

    def dc_resistance(self, sizes: Sizes) -> Term:
        return 1 / (sizes["w"] * sizes["t"])

    def objection(self, sizes: Sizes) -> str:
        return "t: the strip must be thinner than b" * bool(sizes["t"] >= sizes["b"])

    def doubts(self, sizes: Sizes, er: Term, f: float) -> list[str]:
        w, b, t = sizes["w"], sizes["b"], sizes["t"]
        shape = ["outside the formula's range: w up to 10·b, t up to b/4 and below w"] * bool(
            np.any((w > 10 * b) | (t > b / 4) | (t > w))
        )
        return shape + _cutoff(LIGHT_SPEED / (np.sqrt(er) * np.maximum(2 * w + np.pi * b / 2, 2 * b)), f)

    def starters(self, omega: float, reference: float) -> list[Starter]:
        return self._starter(omega, z0=50, b="1.6 mm", er=4.4, tand=0.02)


class Coax(GeometricLine):
    name = "coax"
    help = "A round conductor inside a tube."
    own_fields = _fields(
        Wire("inner", "Inner", "The inner conductor's diameter, or its gauge.", replaces=("z0",)),
        _wanted("inner"),
        Distance("outer", "Outer", "The inside diameter of the shield.", required=True),
    )
    recession: ClassVar = {"inner": -2, "outer": 2}
    solved = "inner"

    def in_air(self, sizes: Sizes) -> Term:
        return cross_sections.coax_in_air(**sizes)

    def search_range(self, sizes: Sizes) -> tuple[Term, Term]:
        return sizes["outer"] * 0.999, sizes["outer"] * 1e-5

    def dc_resistance(self, sizes: Sizes) -> Term:
        return 4 / (np.pi * sizes["inner"] ** 2)

    def objection(self, sizes: Sizes) -> str:
        return "inner: it must be smaller than outer" * bool(sizes["inner"] >= sizes["outer"])

    def doubts(self, sizes: Sizes, er: Term, f: float) -> list[str]:
        return _cutoff(2 * LIGHT_SPEED / (np.pi * np.sqrt(er) * (sizes["inner"] + sizes["outer"])), f)

    def starters(self, omega: float, reference: float) -> list[Starter]:
        return self._starter(omega, z0=50, outer="7.25 mm", er=2.25, tand=2e-4)


class Twinlead(GeometricLine):
    name = "twinlead"
    help = "Two round wires side by side. `er` is that of a medium all round them."
    own_fields = _fields(
        Distance("spacing", "Spacing", "From centre to centre.", replaces=("z0",)),
        _wanted("spacing"),
        Wire("wire", "Wire", "Each wire's diameter, or its gauge.", required=True),
    )
    recession: ClassVar = {"wire": -2, "spacing": 0}
    solved = "spacing"

    def in_air(self, sizes: Sizes) -> Term:
        return cross_sections.twinlead_in_air(**sizes)

    def search_range(self, sizes: Sizes) -> tuple[Term, Term]:
        return sizes["wire"] * 1.001, sizes["wire"] * 1e5

    def dc_resistance(self, sizes: Sizes) -> Term:
        return 8 / (np.pi * sizes["wire"] ** 2)

    def objection(self, sizes: Sizes) -> str:
        return "spacing: it must be more than the wire's diameter" * bool(sizes["spacing"] <= sizes["wire"])

    def doubts(self, sizes: Sizes, er: Term, f: float) -> list[str]:
        return _cutoff(LIGHT_SPEED / (10 * np.sqrt(er) * sizes["spacing"]), f)

    def starters(self, omega: float, reference: float) -> list[Starter]:
        return self._starter(omega, z0=600, wire="12 AWG")
