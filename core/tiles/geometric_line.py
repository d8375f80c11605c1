"""What the lines that are given by their geometry and materials share."""

from typing import ClassVar

import numpy as np

from ..errors import InputError
from ..network.chain import Chain, State
from ..numeric import LIGHT_SPEED, MU_0, Array, Term, bisect
from ..physics import cross_sections
from ..values.fields.choices import Choice
from ..values.fields.field import Field
from ..values.fields.lengths import Distance
from ..values.fields.numbers import Number
from ..values.fields.scope import Values
from ..values.length import Length
from ..values.notation import plain, si
from .kind import Context, Starter, Stress
from .two_terminal import TwoTerminal
from .uniform_line import LENGTH, UniformLine, end_fields, end_state

Sizes = dict[str, Term]
_COMMON = (
    Number("er", "εr", "Relative permittivity of the dielectric.", 1.0, low=1, high=1e4),
    Number("tand", "tan δ", "The dielectric's loss tangent.", 0.0, low=0, high=1),
    Number("sigma", "Conductivity", "Of the metal; the default is copper's.", 5.8e7, unit="S/m", positive=True),
    Choice("position", "Position", "In cascade, or as a stub.", "cascade", choices=("cascade", "shunt", "series")),
    *end_fields(when=("position", ("shunt", "series"))),
)
THICKNESS = Distance(
    "t", "Thickness", "The strip's thickness. At 0 it has no conductor loss.", Length(35.0, "µm"), may_be_zero=True
)


def wanted_z0_field(solved: str) -> Number:
    return Number(
        "z0",
        "Or Z0",
        f"Instead of `{solved}`: the impedance to solve it for.",
        unit="Ω",
        positive=True,
        replaces=(solved,),
    )


class GeometricLine(TwoTerminal, UniformLine):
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

    def _form(self, values: Values) -> type[UniformLine] | type[TwoTerminal]:
        return UniformLine if values["position"] == "cascade" else TwoTerminal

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

    def named_starter(self, omega: float, keywords: str, **values: object) -> list[Starter]:
        """An eighth of a wave of this line, with these further values."""
        length = f"45 deg @ {si(omega / (2 * np.pi), 'Hz')}"
        return [Starter(self.name, {"length": length, **values}, keywords=keywords)]


def cutoff_notices(frequency: Term, f: float) -> list[str]:
    limit = float(np.min(frequency))
    return [f"above {si(limit, 'Hz', 3)} other modes or radiation set in, and the model does not hold"] * (f > limit)


def geometry_fields(*own: Field) -> tuple[Field, ...]:
    return (LENGTH, *own, *_COMMON)
