"""A measurement file as a ladder."""

from typing import NamedTuple

from ..formats.measured import Measured
from ..network.network import Network
from ..tiles.tile import Tile
from .view import View


class Wrapping(NamedTuple):
    """The parts of the design that stands for a measurement file."""

    tiles: tuple[Tile, ...]
    reference: float
    view: View
    notices: tuple[str, ...]


def _opening_view(network: Network, ports: tuple[int, ...]) -> View:
    if "S11" in network.unmeasured:
        return View(plot="rect", left=("s21.db",))
    if len(ports) == 1:
        return View()
    near, far = ports
    joint = "_" if near > 9 else ""
    return View(left=(f"s{far}{joint}{near}.db", f"s{near}{joint}{near}.db"))


def wrap_measurement(measured: Measured, port: int) -> Wrapping:
    """Seen from `port`: a one-port is one data tile; more ports are that tile and a matched load."""
    network = measured.network
    far_port = 2 if port == 1 else 1
    ports = (port,) if network.ports == 1 else (port, far_port)
    indices = [network.port_index(number) for number in ports]
    are_default_ports = port == 1 and network.ports <= 2
    data = Tile.of("data", file=measured, ports=None if are_default_ports else ports)
    view = _opening_view(network, ports)
    if network.references is None:
        notice = f"{network.name}: its references are complex or vary, so gamma and SWR are given at 50 Ω"
        return Wrapping((data,), 50.0, view, (*network.notices, notice))
    tiles = [data]
    if network.ports > 1:
        tiles.append(Tile.of("load", z=network.references[indices[1]]))
    return Wrapping(tuple(tiles), network.references[indices[0]], view, network.notices)
