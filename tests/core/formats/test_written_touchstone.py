"""What the Touchstone 2.1 specification requires of a file."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from rftiles.core import InputError, read_network, to_mixed_mode, to_single_ended, write_network
from support import close, peer_reads, public, random_network, written

NOISY = "# MHz RI\n1 0 0 2 0 .1 0 0 0\n2 0 0 2 0 .1 0 0 0\n3 0 0 2 0 .1 0 0 0\n2 1 .5 90 .4\n3 1 .5 90 .4\n"
FOUR = random_network(1, 4)
MIXED = to_mixed_mode(FOUR, [(1, 2), (3, 4)])


def text_of(network, **options):
    path = Path(f"x.s{network.ports}p")
    write_network(network, path, **options)
    return path.read_bytes().decode("ascii")


@pytest.mark.parametrize("version", [1, 2])
def test_it_is_printable_ascii(version):
    comments = ["50 Ω, 4.7 µH at 25 °C – “Müller”", "天线\u2028\x7f\x1b[2J", "Γ"]
    text = text_of(replace(random_network(1), comments=comments, port_names=["entrée", "sortie"]), version=version)
    assert re.fullmatch(r"[ -~\n]+", text)
    assert '! 50 ohm, 4.7 uH at 25 degC - "Muller"' in text and "Port[1] = entree" in text
    close(peer_reads("x.s2p").s, random_network(1).s)


@pytest.mark.parametrize("version", [None, 1, 2])
def test_noise_starts_at_or_below_the_last_frequency(version):
    network = read_network(written("noisy.s2p", NOISY))
    assert "dropped" in write_network(network.resampled([1e6, 1.5e6]), "x.s2p", version=version)[0]
    assert read_network("x.s2p").noise is None and "Noise" not in Path("x.s2p").read_text()
    assert not write_network(network.resampled([1e6, 2e6]), "x.s2p", version=version)
    assert len(read_network("x.s2p").noise.points) == 2


@pytest.mark.parametrize("kind", "syz")
def test_mixed_mode_carries_its_order(kind):
    text = text_of(MIXED, kind=kind)
    assert "[Mixed-Mode Order] D1,2 D3,4 C1,2 C3,4\n" in text and "[Reference] 50 50 50 50\n" in text
    close(to_single_ended(read_network("x.s4p")).s, FOUR.s)


@pytest.mark.parametrize("z0", [50, [90, 90, 30, 30], 40 + 9j])
def test_modes_are_written_at_references_that_the_order_can_state(z0):
    assert "renormalised" in write_network(MIXED.renormalised(z0), "x.s4p")[0]
    assert "[Mixed-Mode Order]" in Path("x.s4p").read_text()
    close(to_single_ended(read_network("x.s4p")).renormalised(50).s, FOUR.s)


def test_what_mixed_mode_cannot_be():
    one_pair = MIXED.picked([2, 4])
    assert "[Mixed-Mode Order] D1,2 C1,2\n" in text_of(one_pair)
    for options in ({"kind": "h"}, {"kind": "g"}, {"version": 1}):
        with pytest.raises(InputError, match="mixed-mode data"):
            write_network(one_pair, "y.s2p", **options)
    assert "ordinary ports" in write_network(MIXED.picked([1, 2]), "y.s2p")[0]
    close(peer_reads("y.s2p").z0, np.full((5, 2), 100))


HEADINGS = [
    "freq ReS11 ImS11 ReS21 ImS21",
    "  S21 dB  S21 DEG   S22 dB  S22 DEG",
    "MAG(S21)PHS(S21)MAG(S22)PHS(S22)",
    "Freq S11:SOLT4(ON) S12:SOLT4(ON)",
    "S12 S22",
    "Freq.(Hz) S11(Real) S11(Imag)",
    "Freq ReY11 ImY11",
    "freq magZ11 angZ11",
    "f[GHz] |S(1,1)| arg(S(1,1))",
    "MHz Sdd11 Sdd12",
    "mag ang mag ang",
    "Freq-MHz Fmin-dB Gopt-mag Gopt-arg Rn-Ohm_normalized",
    "Format: Frequency S-real S-imaginary (normalized to 50 Ohm)",
    "# GHz S MA R 75",
    "All S Parameters are in dB deg format",
    "symbol freq-unit parameter-type data-format keyword impedance-ohm",
]
PROSE = ["Frequency response of S11 on the roof", "S11 and S21 were measured warm", "H155 50 ohm", "Frequency: 7.1 MHz"]


def test_headings_go_and_prose_stays():
    text_of(replace(random_network(1), comments=[*HEADINGS, *PROSE]))
    assert list(read_network("x.s2p").comments) == PROSE


def test_no_public_file_s_headings_are_carried_over():
    for path in public("touchstone").glob("[ivh]*.s*p"):
        text = text_of(read_network(path).picked([1]), form="ma")
        assert not re.search(r"(?i)[syz][0-9]{2}.*[syz][0-9]{2}|fmin", text), path.name
