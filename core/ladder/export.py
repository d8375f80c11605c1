"""A solved ladder as a network, ready to be written."""

import re
from dataclasses import replace

import numpy as np

from ..errors import InputError, located, quoted
from ..network.network import Network
from ..values.notation import describe_ranges
from .solver import Solution


def ladder_network(solution: Solution, ports: int, nodes: str = "") -> Network:
    """The reflection at a node, or the two-port between `nodes`, given as FROM:TO. Gaps are left out."""
    match = re.fullmatch(r"\s*(?:([0-9]{1,6})(?::([0-9]{1,6}))?)?\s*", nodes)
    if not match:
        raise InputError(f"nodes: {quoted(nodes)} is not FROM:TO, like 0:3", "nodes")
    first, last = int(match[1] or 0), int(match[2] or solution.design.last_node)
    with located("nodes", "nodes"):
        if max(first, last) > solution.design.last_node:
            raise InputError(f"there is no node {max(first, last)}; the last is {solution.design.last_node}")
        if ports == 2 and first >= last:
            raise InputError(f"there is no two-port from node {first} to node {last}; write a .s1p for a reflection")
    network = solution.network(first, last if ports == 2 else None)
    known = np.isfinite(network.s).all(axis=(1, 2))
    if not known.any():
        raise InputError("the whole sweep is a gap: " + "; ".join(solution.notices))
    place = f"nodes {first} to {last}" if ports == 2 else f"node {first}"
    notices = [] if known.all() else [f"left out the gap at {describe_ranges(network.f, ~known)}"]
    notices += ["S12 and S22 are not known, and are written as 0"] * bool(
        network.unmeasured and solution.design.one_way
    )
    noisy = [tile.measured.name for tile in solution.design.tiles if tile.measured and tile.measured.network.noise]
    notices += [f"{name}: its noise data is not carried over" for name in noisy]
    comments = [f"Calculated by rftiles: {network.name}, {place}"]
    kept = replace(network, f=network.f[known], s=network.s[known], z0=network.z0[known], comments=comments)
    return kept.noting(*notices)


def ports_for(suffix: str) -> int:
    if suffix.lower() not in (".s1p", ".s2p"):
        raise InputError("name the file .s1p for the reflection at a node, or .s2p for the two-port")
    return int(suffix[2])
