"""Which of a network's ports face the source in a cascade, and which the load."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ..errors import InputError, located
from .mixed_mode import mode_ports, renumbered
from .network import Network

# The ideal couplers' ports: the near ends of their two paths, then the far ends.
_COUPLERS = (("input", "coupled", "through", "isolated"), ("input", "isolated", "direct", "quadrature"))
_SIDE_IN_NAME = re.compile(
    r"(?<![a-z])(?:(?P<near>input|in|near|left)|output|out|far|right)(?=(?:pos|neg|[pnm])?(?![a-z]))"
)
_POLARITIES = {"p": "+", "pos": "+", "n": "-", "m": "-", "neg": "-", "−": "-"}
_KIND_ORDER = "DCS"
_KIND_WORDS = {"D": "differential", "C": "common-mode", "S": "single-ended"}


class Sides(NamedTuple):
    """Array indices of the ports that face the source, then of those that face the load.

    Two networks are joined place by place. `notices` says what was assumed.
    """

    order: tuple[int, ...]
    notices: tuple[str, ...] = ()

    def arranged(self, network: Network) -> Network:
        """The network with its ports in this order."""
        return network.picked([index + 1 for index in self.order]).noting(*self.notices)

    def restored(self, network: Network) -> Network:
        """Undo `arranged`."""
        return network.picked([self.order.index(index) + 1 for index in range(network.ports)])


def _described(network: Network, order: Sequence[int]) -> str:
    half = len(order) // 2
    near, far = (",".join(str(index + 1) for index in side) for side in (order[:half], order[half:]))
    return f"{network.name}: took ports {near} as its input side and {far} as its output side"


def _pins(network: Network) -> list[frozenset[int]]:
    """The single-ended ports behind each mode."""
    with located(f"{network.name}: its list of modes"):
        return [frozenset(mode_ports(mode)) for mode in network.modes]


def _in_joining_order(network: Network, members: Sequence[frozenset[int]]) -> list[int]:
    """The modes of these pairs and single ports: the differential ones, then the common, then the single-ended."""
    pins = _pins(network)
    indices = [index for member in members for index in range(network.ports) if pins[index] == member]
    return sorted(indices, key=lambda index: _KIND_ORDER.index(network.modes[index][0]))


def _by_modes(network: Network) -> Sides:
    """The first half of the pairs, as they are listed, faces the source; so does that of any single ports."""
    members = list(dict.fromkeys(_pins(network)))
    if network.ports == 2 and len(members) == 2:
        return Sides((0, 1))
    near_members, far_members = [], []
    for size in (2, 1):
        alike = [member for member in members if len(member) == size]
        near_members += alike[: len(alike) // 2]
        far_members += alike[len(alike) // 2 :]
    near = _in_joining_order(network, near_members)
    far = _in_joining_order(network, far_members)
    if [network.modes[index][0] for index in near] != [network.modes[index][0] for index in far]:
        raise InputError(
            f"{network.name} has the modes {' '.join(network.modes)}, which do not make two like sides; "
            "use `connect`, or `convert --single-ended`"
        )
    order = (*near, *far)
    is_plain = len(members) == 2 and min(members[0]) < min(members[1])
    return Sides(order, () if is_plain else (f"{_described(network, order)}, by the order of its modes",))


def _named_order(names: Sequence[str]) -> list[int] | None:
    """From names such as `in+`, `OUT_N` or `near 2`. What is left of a name tells which path it belongs to."""
    names = [name.strip().lower() for name in names]
    for coupler in _COUPLERS:
        if sorted(names) == sorted(coupler):
            return [names.index(name) for name in coupler]
    near: dict[int, str] = {}
    far: dict[int, str] = {}
    for index, name in enumerate(names):
        matches = list(_SIDE_IN_NAME.finditer(name))
        # In `left_in`, either word may be the side and the other the path.
        if len(matches) != 1:
            return None
        (match,) = matches
        rest = re.sub(r"[\s_.()]", "", name[: match.start()] + name[match.end() :])
        side = near if match["near"] else far
        side[index] = _POLARITIES.get(rest, rest)
    if not near or len(near) != len(far):
        return None
    if sorted(near.values()) != sorted(far.values()):
        return [*near, *far]
    return [*sorted(near, key=near.__getitem__), *sorted(far, key=far.__getitem__)]


def sides_of(network: Network) -> Sides:
    """By the modes, else by the ports' names, else the first half and the second. The port count must be even."""
    if network.modes:
        return _by_modes(network)
    as_numbered = tuple(range(network.ports))
    if network.ports == 2:
        return Sides(as_numbered)
    half = network.ports // 2
    order = _named_order(network.port_names)
    if order is None:
        advice = "if its paths run otherwise, reorder them with `convert --ports`"
        return Sides(as_numbered, (f"{_described(network, as_numbered)}; {advice}",))
    if min(order[:half]) >= half:
        # The halves have changed places, as where `convert --ports` has turned the network round.
        order = order[half:] + order[:half]
    if tuple(order) == as_numbered:
        return Sides(as_numbered)
    return Sides(tuple(order), (f"{_described(network, order)}, by their names",))


def as_load(network: Network) -> Sides:
    """For a network all of whose ports face the source."""
    if not network.modes:
        return Sides(tuple(range(network.ports)))
    return Sides(tuple(_in_joining_order(network, list(dict.fromkeys(_pins(network))))))


def require_like_modes(first: Network, first_ports: Sequence[int], second: Network, ports: Sequence[int]) -> None:
    """Refuse to let ports of different modes meet. The ports are array indices, and meet place by place."""
    if not first.modes or not second.modes:
        # One mode by itself is an ordinary port, which any two-port can follow.
        if len(ports) > 1 and (first.modes or second.modes):
            mixed, plain = (first, second) if first.modes else (second, first)
            raise InputError(
                f"{mixed.name} is in mixed mode but {plain.name} is not; "
                "make them alike with `convert --mixed` or `convert --single-ended`"
            )
        return
    for first_port, port in zip(first_ports, ports, strict=True):
        one, other = first.modes[first_port][0], second.modes[port][0]
        if one != other:
            raise InputError(
                f"a {_KIND_WORDS.get(one, one)} port of {first.name} would meet a {_KIND_WORDS.get(other, other)} "
                f"one of {second.name}; pick the same modes of each with `convert --ports`, or use `connect`"
            )


def labelled_like(network: Network, model: Network) -> Network:
    """With the modes and port names of `model`'s first ports, so that it can be joined in the same way again."""
    count = network.ports
    modes = model.modes if count == model.ports else renumbered(model.modes[:count])
    return replace(network, modes=modes, port_names=model.port_names[:count])
