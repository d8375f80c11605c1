"""A strip between two ground planes."""

from typing import ClassVar

import numpy as np

from ...numeric import LIGHT_SPEED, Term
from ...physics import cross_sections
from ...values.fields.lengths import Distance
from ..geometric_line import THICKNESS, GeometricLine, Sizes, cutoff_notices, geometry_fields, wanted_z0_field
from ..kind import Starter


class Stripline(GeometricLine):
    name = "stripline"
    help = "A strip midway between two ground planes."
    own_fields = geometry_fields(
        Distance("w", "Width", "The strip's width.", replaces=("z0",)),
        wanted_z0_field("w"),
        Distance("b", "Planes apart", "The distance between the two ground planes.", required=True),
        THICKNESS,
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
        return shape + cutoff_notices(LIGHT_SPEED / (np.sqrt(er) * np.maximum(2 * w + np.pi * b / 2, 2 * b)), f)

    def starters(self, omega: float, reference: float) -> list[Starter]:
        return self.named_starter(
            omega, keywords="pcb trace track inner layer triplate", z0=50, b="1.6 mm", er=4.4, tand=0.02
        )
