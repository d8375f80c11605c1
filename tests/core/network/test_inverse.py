import numpy as np
import pytest
from rftiles.core import InputError, Network, cascade, inverse, read_network, write_network
from support import close, peer, random_network, run


@pytest.mark.parametrize("z0", [50, [50, 75], [30 - 20j, 75 + 5j], [50, 60, 70, 80]])
def test_the_inverse_undoes_a_network_from_either_side(z0):
    ports = max(np.size(z0), 2)
    network = random_network(1, ports).renormalised(z0)
    undone = inverse(network)
    close(undone.z0, np.roll(network.z0, ports // 2, axis=1))
    for pair in ((network, undone), (undone, network)):
        close(cascade(*pair).renormalised(50).s - np.roll(np.eye(ports), ports // 2, axis=0), 0 * network.s, 1e-8)


def test_what_has_no_inverse():
    for message, s in {
        "two equal sides": np.eye(3),
        "passes nothing": [[0.1, 0], [1, 0.1]],
        "no S matrix at 1 MHz": [[0.5, 0.5], [0.5, 0.5]],
        "not measured": [[0.1, 0], [1, 0]],
    }.items():
        with pytest.raises(InputError, match=message):
            inverse(Network([1e6], s))


def test_convert_inverts_and_crops_at_one_end():
    network = random_network(2, f=np.array([1e6, 2e6, 3e6]))
    write_network(network, "a.s2p")
    for crop, kept in (("2MHz:", slice(1, 3)), (":2MHz", slice(0, 2))):
        assert run("convert", "a.s2p", "--inverse", "--crop", crop, "-o", "b.s2p").status == 0
        close(read_network("b.s2p").s, peer(network).inv.s[kept], 1e-6)
    run("convert", "a.s2p", "--crop", "4MHz:", "-o", "b.s2p").refused("no point from 4 MHz up")
    assert list(network.cropped(stop=1e6).f) == [1e6] and list(network.cropped(3e6).f) == [3e6]
