"""The option that gives a result another reference."""

from ....core.errors import located
from ....core.network.network import Network
from ....core.values.fields.lists import ListOf
from ....core.values.fields.numbers import Impedance
from ..options import option

Z0 = option(
    ListOf(
        label="Reference",
        help="The result's reference, or one for each port.",
        inner=Impedance(resistive=True),
        separator=",",
    ),
    metavar="Z[,Z]",
)


def with_reference(network: Network, z0: tuple[complex, ...] | None, waves: str = "power") -> Network:
    """`z0` is one impedance for all ports or one for each; None leaves the network as it is."""
    if not z0 or network.references in (z0, z0 * network.ports):
        return network
    network.require_complete("renormalise")
    with located("z0", "z0"):
        return network.renormalised(z0, waves).require_finite("there is no S matrix for that reference")
