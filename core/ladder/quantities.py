"""Work out any quantity from a solved ladder."""

from collections.abc import Callable

import numpy as np

from ..design.design import Design
from ..errors import InputError, located
from ..network import amplifier
from ..network.chain import State
from ..network.network import Network
from ..numeric import Array, Reals, Term, ratio, squared_magnitude, unwrapped
from ..values.quantity_syntax import Quantity, parse_quantity
from .node_states import NodeStates
from .tile_cache import TileCache

# Within this of total reflection, the rest is rounding.
_TOTAL_REFLECTION = 4e-15
_NEAR_ZERO_HZ = np.array([1e-20, 1e-40])


def swr_of(state: State, reference: float) -> Array:
    incident, reflected = abs(state.v + reference * state.i), abs(state.v - reference * state.i)
    absorbed = 4 * reference * state.watts()
    swr = np.maximum(ratio((incident + reflected) ** 2, absorbed), 1)
    return np.where(absorbed <= _TOTAL_REFLECTION * incident**2, np.inf, swr)


def _power_gain(solution: NodeStates, first: int, last: int) -> Array:
    return ratio(
        squared_magnitude(solution.carry(first, last)) * solution.states[last].watts(), solution.states[first].watts()
    )


def _transducer_gain(solution: NodeStates, first: int, last: int) -> Array:
    source, near = solution.looking_back[first], solution.states[first]
    delivered = squared_magnitude(solution.carry(first, last)) * solution.states[last].watts()
    return ratio(4 * source.watts() * delivered, squared_magnitude(near.v * source.i + source.v * near.i))


def _available_gain(solution: NodeStates, first: int, last: int) -> Array:
    chain, source = solution.span(first, last), solution.looking_back[first]
    return ratio(squared_magnitude(chain.forward) * source.watts(), chain.flipped().apply(source).watts())


_AT_NODE: dict[str, Callable[[NodeStates, int, float], Term]] = {
    "z": lambda s, node, _: s.states[node].z(),
    "y": lambda s, node, _: State(*s.states[node][::-1]).z(),
    "gamma": lambda s, node, reference: s.states[node].gamma(reference),
    "swr": lambda s, node, reference: swr_of(s.states[node], reference),
    "rl": lambda s, node, reference: -20 * np.log10(abs(s.states[node].gamma(reference))),
    "v": lambda s, node, _: s.actual(node).v,
    "i": lambda s, node, _: s.actual(node).i,
    "p": lambda s, node, _: s.actual(node).watts(),
    "z_out": lambda s, node, _: s.looking_back[node].z(),
    "gamma_out": lambda s, node, reference: s.looking_back[node].gamma(reference),
}
_LOADED: dict[str, Callable[[NodeStates, int, int], Term]] = {
    "vgain": lambda s, first, last: ratio(s.carry(first, last) * s.states[last].v + 0j, s.states[first].v),
    "pgain": _power_gain,
    "gp": _power_gain,
    "gt": _transducer_gain,
    "ga": _available_gain,
}
_OF_TWO_PORT: dict[str, Callable[[Term, float], Term]] = {
    "gmax": lambda chain, _: amplifier.maximum_gain(chain),
    "k": lambda chain, _: amplifier.rollett(chain),
    "mu1": amplifier.mu,
    "mu2": lambda chain, reference: amplifier.mu(chain.flipped(), reference),
    "gamma_ms": amplifier.matched_source,
    "gamma_ml": lambda chain, reference: amplifier.matched_source(chain.flipped(), reference),
}


def _file_entry(solution: NodeStates, network: Network, kind: str, entry: tuple[int, int]) -> Array:
    row, column = (network.port_index(port) for port in entry)
    if kind != "s":
        network.require_complete(f"give {kind.upper()} parameters of")
    polar = solution.polar or solution.design.tiles[0].values["interpolation"] == "polar"
    if kind == "s":
        return network.sample(network.s[:, row, column], solution.f, polar)
    grid, places = np.unique(solution.f, return_inverse=True)
    values = np.full(len(grid), complex(np.nan, np.nan))
    if (covered := network.covers(grid)).any():
        values[covered] = network.resampled(grid[covered], polar).parameters(kind)[:, row, column]
    return values[places]


def _require_both_ways(design: Design, first: int, last: int) -> None:
    for row, network in design.one_way.items():
        if first < row <= last:
            network.require_complete("work that out from")


def _whole(solution: NodeStates, quantity: Quantity) -> Term:
    """The quantity before its part is taken."""
    design, name, entry, nodes = solution.design, quantity.name, quantity.entry, quantity.nodes
    end, reference = design.last_node, design.reference
    if nodes and nodes[-1] > end:
        raise InputError(f"there is no node {nodes[-1]}; the last is {end}")
    if entry and not nodes and (network := design.whole_file):
        return _file_entry(solution, network, name, entry)
    if (name, entry) == ("s", (1, 1)) and len(nodes) < 2:
        name, entry = "gamma", None
    if name in _AT_NODE and not entry:
        node = nodes[-1] if nodes else end * name.endswith("_out")
        if name.endswith("_out"):
            _require_both_ways(design, 0, node)
        elif not design.impedance_is_known(node):
            return complex(np.nan, np.nan) if quantity.meaning.is_complex else np.nan
        return _AT_NODE[name](solution, node, reference)
    first, last = (nodes[0], nodes[-1]) if nodes else (0, end)
    if first == last:
        raise InputError(
            "it needs a two-port, but this is a one-port; in a design, add a tile, or a load after the last"
        )
    if name in ("pgain", "gp", "gt") and last == len(design.tiles):
        raise InputError(f"node {last} is the open end, which takes no power; add a load, or name an earlier node")
    if name not in ("vgain", "pgain", "gp", "gt") and not (name == "s" and entry and entry[1] == 1):
        _require_both_ways(design, first, last)
    if name in _LOADED:
        return _LOADED[name](solution, first, last)
    chain = solution.span(first, last)
    if name in _OF_TWO_PORT:
        return _OF_TWO_PORT[name](chain, reference)
    if entry is None:
        return chain.entry("abcd", "abcd".index(name), reference)
    if max(entry) > 2:
        raise InputError("a ladder has two ports; open the measurement file by itself to reach its other entries")
    return chain.entry(name, 2 * entry[0] + entry[1] - 3, reference)


def _solved_again(design: Design, f: Reals, polar: bool) -> NodeStates:
    return NodeStates(design, *TileCache(polar).ladder(design, f))


def _limit_at_zero(solution: NodeStates, quantity: Quantity) -> Term:
    """Settle a 0/0 at 0 Hz, such as the voltage between two capacitors, by seeing where it tends."""
    near = _whole(_solved_again(solution.design, _NEAR_ZERO_HZ, solution.polar), quantity) * np.ones(2)
    first, second = near[..., :1], near[..., 1:]
    return np.where(abs(second) < 1e-3 * abs(first), 0, np.where(abs(second) > 1e3 * abs(first) + 1, np.inf, second))


def _values(solution: NodeStates, quantity: Quantity) -> Array:
    values = np.asarray(_whole(solution, quantity), complex if quantity.meaning.is_complex else float)
    if values.shape != solution.f.shape:
        values = np.broadcast_to(values, np.broadcast_shapes(values.shape, solution.f.shape))
    if not solution.f.all():
        undecided = np.isnan(values) & (solution.f == 0)
        if undecided.any():
            values = np.where(undecided, _limit_at_zero(solution, quantity), values)
    return values + 0


def _group_delay(solution: NodeStates, quantity: Quantity, values: Array) -> Array:
    """The slope at each frequency itself, so that it is right however far apart the sweep's points are."""
    f = solution.f
    step = np.where(f > 0, f * 1e-7, 1e-3)
    below, here, above = (
        _values(_solved_again(solution.design, grid, polar=True), quantity)
        for grid in (np.maximum(f - step, 0), f, f + step)
    )
    back, ahead = (np.angle(a / b) / (2 * np.pi * step) for a, b in ((below, here), (here, above)))
    back = np.where(f > 0, back, np.nan)
    delay = np.where(np.isnan(back), ahead, np.where(np.isnan(ahead), back, (back + ahead) / 2))
    return np.where(np.isfinite(values) & (values != 0), delay, np.nan)


def evaluate(solution: NodeStates, wanted: str | Quantity) -> Array:
    """One value a frequency: complex where the quantity is and no part is named. A gap is NaN."""
    quantity = parse_quantity(wanted) if isinstance(wanted, str) else wanted
    with located(quantity.text), np.errstate(all="ignore"):
        values = _values(solution, quantity)
        match quantity.part:
            case "re":
                return values.real
            case "im":
                return values.imag
            case "mag":
                return abs(values)
            case "db" if quantity.meaning.is_power:
                return 10 * np.log10(values)
            case "db" if quantity.meaning.unit != "dB":
                return 20 * np.log10(abs(values))
            case "deg":
                return np.angle(values, deg=True)
            case "unwrapped":
                return np.degrees(unwrapped(np.angle(values)))
            case "delay":
                return _group_delay(solution, quantity, values)
        return values
