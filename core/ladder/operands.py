"""A tool's inputs: measurement files, or designs that stand for their one- or two-port."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..design.design import Design
from ..errors import located
from ..formats.measured import Measured
from ..network.network import Network
from ..tiles.tile import Tile
from .export import ladder_network
from .solver import solve


@dataclass(frozen=True)
class Operand:
    name: str
    content: Design | Measured

    @property
    def data(self) -> Network | None:
        return self.content.network if isinstance(self.content, Measured) else None

    def network(self, ports: int | None = None, like: Network | None = None) -> Network:
        """A file as it is. A design is solved at the points and reference of `like`, or over its own sweep.

        Unless `ports` says otherwise, a design that ends in a load is a one-port, and any other a two-port.
        """
        design = self.content
        if isinstance(design, Measured):
            return design.network
        last = design.tiles[-1] if design.tiles else None
        loaded = bool(last and last.is_one_port)
        ports = ports or (1 if loaded else 2)
        if ports == 2 and not loaded:
            # A two-port's data in the last row would otherwise end the ladder.
            design = replace(design, tiles=(*design.tiles, Tile.of("load", z=design.reference)))
        reference = like.references[0] if like and like.references else design.reference
        # Where the file has too few points inside the design's own data, the two meet later, on their overlap.
        own = design.grid_data
        f = like.f if like and (own is None or np.count_nonzero(own.covers(like.f)) >= min(len(like.f), 2)) else None
        with located(self.name):
            network = ladder_network(solve(design, f), ports)
        return replace(network, name=self.name, comments=()).renormalised(reference).noting(*design.notices)


def networks_of(operands: Sequence[Operand], ports: Sequence[int | None] = ()) -> list[Network]:
    """Designs take the points of the first file, or else of the first design."""
    wanted = [*ports, *[None] * len(operands)]
    like = next((operand.data for operand in operands if operand.data), None) or operands[0].network(wanted[0])
    return [operand.network(count, like) for operand, count in zip(operands, wanted, strict=False)]
