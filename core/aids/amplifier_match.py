"""Match both sides of an amplifier with L networks, for most gain or least noise."""

import cmath
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from ..design.design import Design
from ..errors import InputError
from ..ladder.solver import Solution, solve, solve_at
from ..network.chain import State
from ..tiles.tile import Tile
from ..values.notation import describe_ranges, fixed, hertz, impedance
from .lumped_match import Parts, l_networks
from .match import require_matchable
from .rounding import reactive_field

AIMS = ("gain", "noise")
# Two impedances this close, as a share of the resistance, need no network between them.
_SAME = 1e-4


@dataclass(frozen=True)
class AmplifierMatch:
    """Two networks, each from the source to the load, and what the solver finds for the `design` with them in place."""

    design: Design
    input_tiles: tuple[Tile, ...]
    output_tiles: tuple[Tile, ...]
    gain_db: float
    # NaN where the noise is not known.
    nf_db: float
    # Against the design's own source and load.
    input_swr: float
    output_swr: float


def _require_stable(solution: Solution, cannot: str) -> None:
    k, mu = solution["k"].item(), solution["mu1"].item()
    if not mu > 1 + 1e-9:
        raise InputError(
            f"{cannot}: it is not unconditionally stable (K = {fixed(k, 3)}, μ = {fixed(mu, 3)}), so some passive "
            "sources or loads can make it oscillate; add a series or shunt resistor until μ is over 1"
        )


def _terminations(solution: Solution, aim: str, cannot: str) -> tuple[complex, complex]:
    """The source and the load that the amplifier should see, in ohms."""
    design = solution.design
    gamma = solution["gamma_ms" if aim == "gain" else "gamma_opt"].item()
    if not cmath.isfinite(gamma):
        raise InputError(f"{cannot}: its best source is not known. {'; '.join(solution.notices)}".rstrip(". "))
    if abs(gamma) > 1 - 1e-9:
        raise InputError(f"{cannot}: its best source has no resistance")
    source = State.of_gamma(gamma, design.reference)
    output = solution.span(0, design.last_node).flipped().loaded(source).z().item()
    return complex(source.z()), output.conjugate()


def _networks(end: complex, wanted: complex, parts: Parts) -> list[list[Tile]]:
    """Those that make `end` look like `wanted`, each listed from the amplifier outwards."""
    if abs(end - wanted) < _SAME * wanted.real:
        return [[]]
    return list({tuple(tiles): tiles for tiles in l_networks(end, wanted, parts)}.values())


def _swr(z: complex, facing: complex) -> float:
    reflection = abs((z - facing.conjugate()) / (z + facing))
    return (1 + reflection) / (1 - reflection)


def _assessed(design: Design, before: list[Tile], after: list[Tile], f: float) -> AmplifierMatch:
    output_row = len(before) + design.last_node + 1
    for row, tile in (*enumerate(before, 1), *enumerate(after, output_row)):
        letter = reactive_field(tile) or "x"
        design = design.spliced(row, 0, [tile.named(design.free_name(letter.upper()))])
    solution = solve_at(design, f)
    return AmplifierMatch(
        design=replace(design, view=replace(design.view, marker=f)),
        input_tiles=tuple(before),
        output_tiles=tuple(after),
        gain_db=solution["gt.db"].item(),
        nf_db=solution["nf"].item(),
        input_swr=_swr(solution["z"].item(), design.source_z),
        output_swr=_swr(solution["z_out"].item(), solution[f"z@{design.last_node}"].item()),
    )


def _unstable_elsewhere(design: Design) -> list[str]:
    solution = solve(design)
    unstable = solution["mu1"] < 1 - 1e-9
    if not unstable.any():
        return []
    return [f"it is not unconditionally stable at {describe_ranges(solution.f, unstable)}, and may oscillate there"]


def _earlier_networks(design: Design) -> list[str]:
    rows = [row for row in dict.fromkeys((1, design.last_node)) if reactive_field(design.tiles[row - 1])]
    if not rows:
        return []
    labels = " and ".join(map(design.label, rows))
    return [f"the new networks go outside {labels}; delete any earlier match first, or its loss stays in"]


def match_amplifier(design: Design, aim: str, parts: Parts) -> tuple[list[AmplifierMatch], list[str]]:
    """Every pair of networks round all the rows before the load, the best for the aim first; and notices.

    For `gain` the amplifier sees its simultaneous conjugate match. For `noise` it sees Γopt, and the conjugate of the
    output impedance that it then has. Both count the parts' loss.
    """
    design = design.with_matched_load()
    cannot = f"cannot match for {aim} at {hertz(parts.f)}"
    if not design.last_node:
        raise InputError("this is a one-port; an amplifier needs a two-port")
    if not design.terminated:
        raise InputError(f"{cannot}: the ladder's end is open; add a load")
    for network in design.one_way.values():
        network.require_complete("match")
    solution = solve_at(design, parts.f)
    load = solution[f"z@{design.last_node}"].item()
    require_matchable(load, parts.f, f"{cannot} to this load")
    _require_stable(solution, cannot)
    best_source, best_load = _terminations(solution, aim, cannot)
    with np.errstate(all="ignore"):
        pairs = product(_networks(design.source_z, best_source, parts), _networks(load, best_load, parts))
        matches = [_assessed(design, before[::-1], after, parts.f) for before, after in pairs]
    if not matches:
        raise InputError(
            f"{cannot}: L networks of parts with this Q cannot present {impedance(best_source)} Ω to its input and "
            f"{impedance(best_load)} Ω to its output"
        )
    if aim == "gain":
        matches.sort(key=lambda match: -round(match.gain_db, 4))
    else:
        matches.sort(key=lambda match: (round(match.nf_db, 3), -round(match.gain_db, 4)))
    return matches, [*solution.notices, *_earlier_networks(design), *_unstable_elsewhere(design)]
