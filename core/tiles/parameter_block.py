"""What the kinds that are given by network parameters share."""

import numpy as np

from ..network.chain import Chain
from ..network.network import Network
from ..numeric import Complexes
from ..values.notation import describe_ranges
from .kind import Context, Kind


def sampled(network: Network, values: Complexes, context: Context, polar: bool = False) -> Complexes:
    """`values`, whose first axis is the network's frequencies, on the context's. Outside the data it warns of a gap."""
    if not network.covers(context.f).all():
        context.notices.append(f"{network.name} covers only {network.describe_range()}; outside that there is a gap")
    return network.sample(values, context.f, polar or context.polar)


class ParameterBlock(Kind):
    """A two-port given by its parameters, which may have no inverse at some frequencies."""

    terminates = True

    def inverse(self, chain: Chain, context: Context) -> Chain:
        blocked = np.broadcast_to((chain.forward == 0) | (chain.reverse == 0), context.f.shape)
        if not blocked.any():
            return chain.inverted()
        context.notices.append(f"S21 or S12 is 0 at {describe_ranges(context.f, blocked)}, so it has no inverse there")
        return Chain(*(np.where(blocked, np.nan, term) for term in chain.inverted()))
