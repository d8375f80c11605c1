"""What the kinds that are given by network parameters share."""

import numpy as np

from ..network.chain import Chain
from ..network.network import Network
from ..numeric import Array
from ..values.notation import describe_ranges
from .kind import Context, Kind


def sampled(network: Network, values: Array, context: Context, polar: bool = False) -> Array:
    """`values` on the context's frequencies, with one warning for all that lies outside the data."""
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
