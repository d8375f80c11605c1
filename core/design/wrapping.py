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


def _far_port(port: int) -> int:
    return 2 if port == 1 else 1


def forward_entries(port: int) -> tuple[str, str]:
    """The names of a file's transmission and reflection, for a wave into `port`."""
    joint = "_" if port > 9 else ""
    return f"s{_far_port(port)}{joint}{port}", f"s{port}{joint}{port}"


def _opening_view(network: Network, ports: tuple[int, ...]) -> View:
    if "S11" in network.unmeasured:
        return View(plot="rect", left=("s21.db",))
    if len(ports) == 1:
        return View()
    return View(left=tuple(f"{entry}.db" for entry in forward_entries(ports[0])))


def wrap_measurement(measured: Measured, port: int) -> Wrapping:
    """Seen from `port`: a one-port is one data tile; more ports are that tile and a matched load."""
    network = measured.network
    ports = (port,) if network.ports == 1 else (port, _far_port(port))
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
