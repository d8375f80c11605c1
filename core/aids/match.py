"""Find, check and rank the networks that match a node."""

import cmath
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from ..design.design import Design
from ..errors import InputError
from ..ladder.markers import SwrBand, swr_band
from ..ladder.quantities import swr_of
from ..ladder.solver import solve, solve_at
from ..network.chain import State
from ..tiles.tile import Tile
from ..values.cable_preset import Cable
from ..values.e_series import nearest_preferred, next_preferred
from ..values.notation import hertz, impedance, plain
from .line_match import quarter_waves, series_sections, single_stubs
from .lumped_match import Parts, l_networks, least_q, three_part_networks
from .stress import power_budget

FAMILIES = ("L", "pi", "tee", "stub", "quarter-wave", "section")
_MATCHED = 1.002


@dataclass(frozen=True)
class MatchRequest:
    node: int
    parts: Parts
    cable: Cable
    section: Cable
    # The loaded Q of a pi or a tee; None picks a moderate one that can work.
    q: float | None = None
    # What the network should present; None is the reference.
    target: complex | None = None
    series: str = ""
    family: str = ""


@dataclass(frozen=True)
class Match:
    family: str
    design: Design
    tiles: tuple[Tile, ...]
    # Against the target. After rounding to preferred values it is what that costs.
    swr: float
    loss_db: float
    band: SwrBand | None
    peak_volts: float

    @property
    def total_loss_db(self) -> float:
        return self.loss_db + float(10 * np.log10((self.swr + 1) ** 2 / (4 * self.swr)))


def _inserted(design: Design, node: int, tiles: list[Tile]) -> Design:
    for offset, tile in enumerate(tiles, 1):
        letter = next((name.upper() for name in "lc" if tile.values.get(name)), "")
        design = design.spliced(node + offset, 0, [tile.named(design.free_name(letter)) if letter else tile])
    return design


def _mismatch(design: Design, node: int, target: complex, f: np.ndarray) -> np.ndarray:
    """The SWR against the target, which may be complex."""
    with np.errstate(all="ignore"):
        v, i = solve(design, f).states[node]
        return np.broadcast_to(swr_of(State(v - 1j * target.imag * i, i), target.real), f.shape)


def _roundings(tiles: list[Tile], series: str) -> Iterator[list[Tile]]:
    def options(tile: Tile) -> list[Tile]:
        name = next((name for name in "lc" if tile.values.get(name)), "")
        if not name:
            return [tile]
        closest = nearest_preferred(tile.values[name], series)
        other = next_preferred(closest, series, 1 if closest < tile.values[name] else -1)
        return [tile.set(**{name: value}) for value in (closest, other)]

    return map(list, product(*map(options, tiles)))


def _assess(design: Design, request: MatchRequest, target: complex, family: str, tiles: list[Tile]) -> Match | None:
    node, f = request.node, request.parts.f

    def swr(candidate: list[Tile]) -> float:
        return float(_mismatch(design.spliced(node + 1, 0, candidate), node, target, np.array([f]))[0])

    if not tiles or not swr(tiles) < _MATCHED:
        return None
    tiles = min(_roundings(tiles, request.series), key=swr) if request.series else tiles
    # Only what follows the node counts, driven with the full power by a source that suits it.
    tail = replace(
        design,
        tiles=(*(t.named("") for t in tiles), *design.tiles[node:]),
        source=replace(design.source, z=target.conjugate()),
    )
    budget = power_budget(tail, f).tiles[: len(tiles)]
    offsets = np.geomspace(1e-7, 0.7, 500)
    near = f * np.concatenate((1 - offsets[::-1], [1], 1 + offsets))
    rounded = swr(tiles)
    band = swr_band(near, _mismatch(tail, 0, target, near), f) if rounded <= 2 else None
    matched = _inserted(design, node, tiles)
    volts = max(part.peak_volts for tile in budget for part in tile.parts)
    return Match(
        family, matched, matched.tiles[node : node + len(tiles)], rounded, sum(t.decibels for t in budget), band, volts
    )


def _candidates(
    load: complex, target: complex, request: MatchRequest, notices: list[str]
) -> Iterator[tuple[str, Iterator[list[Tile]]]]:
    f = request.parts.f
    yield "L", l_networks(load, target, request.parts)
    for family, outer in (("pi", "shunt"), ("tee", "series")):
        least = least_q(load, target, outer)
        if request.q and request.q <= least and request.family in ("", family):
            notices.append(f"a {family} needs a Q above {plain(least, 3)} for this load")
        yield family, three_part_networks(load, target, outer, request.q or max(5, 1.25 * least), request.parts)
    yield "stub", single_stubs(load, target, request.cable, f)
    yield "quarter-wave", quarter_waves(load, target, request.cable, f)
    yield "section", series_sections(load, target, request.cable, request.section, f)


def find_matches(design: Design, request: MatchRequest) -> tuple[list[Match], list[str]]:
    """Least loss first, counting any mismatch from rounding; and notices."""
    f, node, target = request.parts.f, request.node, request.target or complex(design.reference)
    if node > design.last_node:
        raise InputError(f"node: there is no node {node}; the last is {design.last_node}", "node")
    solution = solve_at(design, f)
    load, notices = solution[f"z@{node}"].item(), [*solution.notices]
    cannot = f"node {node} cannot be matched at {hertz(f)}"
    if f == 0:
        raise InputError(f"{cannot}: no coil, capacitor or line acts there", "at")
    if not cmath.isfinite(load) or load == 0:
        raise InputError(f"{cannot}: it is {'a short' if load == 0 else 'an open'} circuit, which takes no power")
    if load.real <= 1e-12 * abs(load):
        cause = (
            "a negative resistance; if it was measured, check the calibration"
            if load.real < -1e-12 * abs(load)
            else "no resistance"
        )
        raise InputError(f"{cannot}: {impedance(load)} Ω has {cause}")
    if _mismatch(design, node, target, np.array([f]))[0] < _MATCHED:
        return [], [
            *notices,
            f"node {node} is matched already: it is {impedance(load)} Ω; try another node or frequency",
        ]
    found: dict[str, Match] = {}
    with np.errstate(all="ignore"):
        for family, networks in _candidates(load, target, request, notices):
            for tiles in networks if request.family in ("", family) else ():
                if match := _assess(design, request, target, family, tiles):
                    found.setdefault(
                        " ".join(f"{tile.kind} {tile.summary()} {tile.values.get('end')}" for tile in match.tiles),
                        match,
                    )
    if not found:
        raise InputError(
            f"{cannot} by these networks: {impedance(load)} Ω is beyond their reach. {' '.join(notices)}".strip()
        )
    return sorted(found.values(), key=lambda match: (round(match.total_loss_db, 9), len(match.tiles))), notices
