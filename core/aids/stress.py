"""Where the power goes at one frequency, and what each part must stand."""

from dataclasses import dataclass

import numpy as np

from ..design.design import Design
from ..ladder.solver import Solution, solve_at
from ..network.chain import State
from ..numeric import ratio, squared_magnitude
from ..tiles.kind import Context, Stress


@dataclass(frozen=True)
class TileStress:
    """What one tile loses, and what its parts must stand."""

    row: int
    # For the tile that ends the ladder, the power that it takes.
    watts: float
    decibels: float
    parts: list[Stress]


@dataclass(frozen=True)
class Budget:
    """In watts. What is available is reflected, lost in the tiles, or delivered to the load."""

    available: float
    reflected: float
    lost: float
    delivered: float
    tiles: list[TileStress]
    notices: list[str]


def _tile_stress(solution: Solution, row: int) -> TileStress:
    design = solution.design
    tile = design.tiles[row - 1]
    ends_ladder = row > design.last_node
    near = State(solution[f"v@{row - 1}"], solution[f"i@{row - 1}"])
    taken = solution[f"p@{row - 1}"].item()
    if ends_ladder:
        far = State(0, 0)
        passed = 0.0
    else:
        far = State(solution[f"v@{row}"], solution[f"i@{row}"])
        passed = solution[f"p@{row}"].item()
    # A lossless tile's two ends differ only by rounding.
    is_lossy = abs(taken - passed) > 1e-12 * design.source.power
    if ends_ladder:
        decibels = np.nan
    elif is_lossy:
        decibels = float(10 * np.log10(ratio(taken, passed)))
    else:
        decibels = 0.0
    parts = []
    if not tile.bypassed:
        parts = tile.declaration.stresses(tile.values, Context(solution.f, design.reference), near, far)
    return TileStress(row, taken - passed if is_lossy else 0.0, decibels, parts)


def power_budget(design: Design, f: float) -> Budget:
    """At `f` hertz, for the source's available power."""
    solution = solve_at(design, f)
    with np.errstate(all="ignore"):
        tiles = [_tile_stress(solution, row) for row in range(1, len(design.tiles) + 1)]
    v, i = solution.states[0]
    z = design.source_z
    # That of power waves, (Z − Zs*)/(Z + Zs), which holds for a complex source too.
    reflection = ratio(v - np.conj(z) * i, v + z * i)
    return Budget(
        available=design.source.power,
        reflected=design.source.power * np.asarray(squared_magnitude(reflection)).item(),
        lost=sum(tile.watts for tile in tiles[: design.last_node]),
        delivered=solution[f"p@{design.last_node}"].item(),
        tiles=tiles,
        notices=solution.notices,
    )
