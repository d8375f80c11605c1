"""Solve for unknown tiles, from a measurement of the whole ladder."""

from dataclasses import replace

from ..design.design import Design
from ..errors import InputError
from ..ladder.operands import Operand
from ..network.joining import deembed
from ..network.network import Network
from ..tiles.tile import Tile
from .common import Calibration


def _known(design: Design, rows: slice, like: Network, name: str) -> Network | None:
    tiles = design.tiles[rows]
    return Operand(name, Design(tiles, reference=design.reference)).network(2, like) if tiles else None


def solve_unknown(design: Design, first: int, last: int, measured: Network) -> Design:
    """Replace rows `first` to `last` by the data tile that makes the ladder agree with the measurement.

    A two-port measurement runs from the first node to the last. A one-port one is the reflection at node 0,
    and fixes only the load: everything from `first` on.
    """
    count, ends_ladder = len(design.tiles), design.terminated and last == len(design.tiles)
    if not 1 <= first <= last <= count:
        raise InputError(f"rows: there are rows 1 to {count}", "rows")
    if measured.ports > 2:
        raise InputError(f"{measured.name} has {measured.ports} ports; a ladder has one or two", "measured")
    if measured.ports == 1 and last != count:
        raise InputError(
            f"a reflection fixes only the load; make the rows {first}:{count}, or give a two-port measurement", "rows"
        )
    is_load = measured.ports == 1 or (ends_ladder and design.tiles[-1].is_one_port)
    seen = measured.picked([1]) if is_load else measured
    # A two-port's data in the last row was measured as part of the ladder; a load was not.
    end = count - (design.terminated and design.tiles[-1].is_one_port)
    left = _known(design, slice(0, first - 1), seen, "the rows before")
    right = None if is_load else _known(design, slice(last, end), seen, "the rows after")
    found = deembed(seen, left, right) if left or right else seen
    tile = Tile.of("data", design.tiles[first - 1].name, file=replace(found, name=f"from {measured.name}"))
    # In the last row a data tile would end the ladder, so an open end stays open through an empty load.
    open_end = [Tile.of("load", wiring="parallel")] * (last == count and not is_load and not design.terminated)
    solved = design.spliced(first, last - first + 1, [tile, *open_end])
    return replace(
        solved, notices=(*found.notices, *[f"used only S11 of {measured.name}"] * (measured.ports > seen.ports))
    )


def corrected_ladder(calibration: Calibration, design: Design, original: Network) -> Design:
    """The raw data between its inverted fixtures: in its own row if the design holds it, else as a new ladder."""
    left, *right = (Tile.of("data", file=fixture, invert=True) for fixture in calibration.fixtures)
    tiles = [left, Tile.of("data", file=calibration.raw), *right]
    for row, tile in enumerate(design.tiles, 1):
        last = row == len(design.tiles)
        if tile.measured and tile.measured.network == original and dict(tile.given).keys() <= {"file", "ports"}:
            if calibration.raw == original:
                tiles[1] = tile
            if right:
                return design.spliced(row, 1, tiles + [Tile.of("load", z=design.reference)] * last)
            if last or design.whole_file:
                return design.spliced(row, len(design.tiles), tiles)
    wrapped = Design.of_network(calibration.device)
    return replace(design, tiles=(*tiles, *wrapped.tiles[1:]), reference=wrapped.reference, sweep=wrapped.sweep, port=0)
