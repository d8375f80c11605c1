"""Phased arrays with forced currents."""

import numpy as np
import pytest
from rftiles.core import InputError, Network, Tile, load_design, read_network, solve
from support import EXAMPLES, close, ladder


@pytest.mark.parametrize(
    ("example", "expected"),
    [
        ("verticals-alone", [37.042 - 8.152j]),
        ("verticals-in-phase", [55.363 - 23.076j]),
        ("verticals-lagging", [22.118 - 26.473j, 51.966 + 10.169j]),
        ("verticals-leading", [51.966 + 10.169j]),
        ("four-square", [1.470 - 24.274j, 41.862 - 26.584j, 41.862 - 26.584j, 59.966 + 45.530j]),
    ],
)
def test_drive_impedances(example, expected):
    design = load_design(EXAMPLES / f"{example}.toml")
    close([solve(design.set("1.feed", feed), [3.75e6])["z"][0] for feed in range(1, len(expected) + 1)], expected)


def test_an_array_from_any_matrix_and_with_a_negative_resistance():
    z = np.array([[10, 5 - 30j], [7, 40]])
    for source in ({"values": z.tolist()}, {"file": Network.from_parameters("y", [1e6], np.linalg.inv(z), 75)}):
        solution = solve(ladder(("array", {**source, "currents": "1, 0 dB @ -90 deg"})), [1e6])
        close([solution["z"][0], solution["swr"][0]], [-20 - 5j, np.inf])
    pair = read_network(EXAMPLES / "two-verticals.s2p")
    for values, message in (({"currents": [1]}, "give 2"), ({"currents": [0, 1]}, "current is not 0")):
        with pytest.raises(InputError, match=message):
            Tile.of("array", file=pair, **values)
