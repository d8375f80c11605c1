"""Two-wire line from its spacing."""

from typing import ClassVar

import numpy as np

from ...numeric import LIGHT_SPEED, Term
from ...physics import cross_sections
from ...values.fields.lengths import Distance, Wire
from ..geometric_line import GeometricLine, Sizes, cutoff_notices, geometry_fields, wanted_z0_field
from ..kind import Starter


class Twinlead(GeometricLine):
    name = "twinlead"
    help = "Two round wires side by side. `er` is that of a medium all round them."
    own_fields = geometry_fields(
        Distance("spacing", "Spacing", "From centre to centre.", replaces=("z0",)),
        wanted_z0_field("spacing"),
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
        return cutoff_notices(LIGHT_SPEED / (10 * np.sqrt(er) * sizes["spacing"]), f)

    def starters(self, omega: float, reference: float) -> list[Starter]:
        return self.named_starter(
            omega,
            keywords="open wire ladder line window line twin lead balanced feeder parallel wires",
            z0=600,
            wire="12 AWG",
        )
