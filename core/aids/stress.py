"""Where the power goes at one frequency, and what each part must stand."""

from dataclasses import dataclass

import numpy as np

from ..design.design import Design
from ..ladder.solver import solve_at
from ..network.chain import State
from ..numeric import ratio, squared_magnitude
from ..tiles.kind import Context, Stress


@dataclass(frozen=True)
class TileStress:
    row: int
    # For the tile that ends the ladder, the power that it takes.
    watts: float
    decibels: float
    parts: list[Stress]


@dataclass(frozen=True)
class Budget:
    available: float
    reflected: float
    lost: float
    delivered: float
    tiles: list[TileStress]
    notices: list[str]


def power_budget(design: Design, f: float) -> Budget:
    solution = solve_at(design, f)
    nodes = range(design.last_node + 1)
    states = [State(solution[f"v@{node}"], solution[f"i@{node}"]) for node in nodes]
    watts = [solution[f"p@{node}"].item() for node in nodes]
    tiles = []
    with np.errstate(all="ignore"):
        for row, tile in enumerate(design.tiles, 1):
            ends = row > design.last_node
            far, passed = (State(0, 0), 0.0) if ends else (states[row], watts[row])
            parts = (
                []
                if tile.bypassed
                else tile.declaration.stresses(tile.values, Context(solution.f, design.reference), states[row - 1], far)
            )
            # A lossless tile's two ends differ only by rounding.
            loss = watts[row - 1] - passed if abs(watts[row - 1] - passed) > 1e-12 * design.source.power else 0.0
            decibels = np.nan if ends else float(10 * np.log10(ratio(watts[row - 1], passed))) if loss else 0.0
            tiles.append(TileStress(row, loss, decibels, parts))
    first, z = solution.states[0], design.source_z
    reflected = (
        design.source.power * squared_magnitude(ratio(first.v - np.conj(z) * first.i, first.v + z * first.i)).item()
    )
    lost = sum(tile.watts for tile in tiles[: design.last_node])
    return Budget(design.source.power, reflected, lost, watts[-1], tiles, solution.notices)
