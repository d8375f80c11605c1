"""A measurement file as a ladder."""

from typing import NamedTuple

from ..formats.measured import Measured
from ..tiles.tile import Tile
from .view import View


class Wrapping(NamedTuple):
    """The parts of the design that stands for a measurement file."""

    tiles: tuple[Tile, ...]
    reference: float
    view: View
    notices: tuple[str, ...]


def wrap_measurement(measured: Measured, port: int) -> Wrapping:
    """Seen from `port`: a one-port is one data tile; more ports are that tile and a matched load."""
    network = measured.network
    ports = (port, 2 if port == 1 else 1)[: network.ports]
    index = [network.port_index(number) for number in ports]
    notices, references = network.notices, network.references
    if references is None:
        notices += (f"{network.name}: its references are complex or vary, so gamma and SWR are given at 50 Ω",)
    answers = dict(zip(("freq_unit", "x_sign"), (answer or None for answer in measured.answers), strict=True))
    tiles = [Tile.of("data", file=measured, ports=None if port == 1 and network.ports < 3 else ports, **answers)]
    if network.ports > 1 and references:
        tiles.append(Tile.of("load", z=references[index[1]]))
    joint = "_" * (port > 9)
    view = View(left=tuple(f"s{to}{joint}{port}.db" for to in ports[::-1])) if network.ports > 1 else View()
    view = View("rect", left=("s21.db",)) if "S11" in network.unmeasured else view
    reference = references[index[0]] if references else 50.0
    return Wrapping(tuple(tiles), reference, view, notices)
