"""What a file means must survive its being written and read again."""

import numpy as np
import pytest
from rftiles.core import Network, read_network, write_network
from support import random_network, run, written


@pytest.mark.parametrize("form", ["ri", "db"])
@pytest.mark.parametrize(("missing", "place"), [("S12", (0, 1)), ("S22", (1, 1))])
def test_an_entry_that_was_not_measured_stays_so(missing, place, form):
    whole = random_network(1)
    s = whole.s.copy()
    s[:, *place] = 0
    write_network(Network(whole.f, s, missing=[missing]), "a.s2p", form=form)
    run("convert", "a.s2p", "-o", "b.s2p")
    assert read_network("b.s2p").unmeasured == (missing,)
    run("amplifier", "b.s2p", "--at", "2MHz").refused(f"{missing} was not measured")
    run("convert", "b.s2p", "--symmetric", "-o", "c.s2p")
    assert read_network("c.s2p").unmeasured == ()


def test_real_zeros_stay_real():
    write_network(Network([1e6], np.array([[0, 0], [10, 0]]), missing=()), "a.s2p")
    network = read_network("a.s2p")
    assert (network.unmeasured, network.notices, network.comments) == ((), (), ())


def test_a_comment_does_not_hide_an_entry_that_has_been_filled_in():
    written("a.s2p", "! Not measured, and written as 0: S12\n# Hz S RI R 50\n1 .1 0 .5 0 .5 0 .1 0\n")
    assert read_network("a.s2p").unmeasured == ()


@pytest.mark.parametrize(
    "comment", ["Freq magdbY11 angY11", "freq[Hz] re:Trc1_S11 im:Trc1_S11", "1-port Z-parameter file, one point"]
)
def test_a_comment_on_the_old_columns_is_left_behind(comment):
    written("a.s1p", f"! Dipole\n! {comment}\n# Hz S RI R 50\n1 .1 0\n")
    run("convert", "a.s1p", "--form", "db", "-o", "b.s1p")
    assert read_network("b.s1p").comments == ("Dipole",)
