"""Work beyond a limit is refused before any of it is done."""

import os
import tracemalloc

import pytest
from support import run, written

_SERIES = '[[tile]]\nkind = "series"\nr = 1\ntolerance = "5 %"\n'


@pytest.mark.parametrize(
    ("name", "text", "arguments", "words"),
    [
        ("points.toml", "[sweep]\npoints = 2000000000\n" + _SERIES, ["sweep"], "2,000,001"),
        ("tiles.toml", _SERIES * 2001, ["sweep"], "2,000"),
        ("product.toml", "[sweep]\npoints = 200001\n" + _SERIES * 200, ["sweep"], "30,000,000"),
        ("ports.s999p", "# MHz\n1 0 0\n", ["info"], "256"),
        ("ports.ts", "[Version] 2.0\n# MHz\n[Number of Ports] 100000\n[Network Data]\n1 0 0\n", ["info"], "256"),
        ("runs.toml", "[sweep]\npoints = 100001\n" + _SERIES, ["tolerance", "--runs", "1000000"], "limit"),
    ],
    ids=lambda value: value[:12] if isinstance(value, str) else "",
)
def test_too_much_is_refused_in_little_memory(name, text, arguments, words):
    run("--help")  # so that imports are not counted
    tracemalloc.start()
    result = run(*arguments, written(name, text))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    result.refused(words)
    assert peak < 50e6


def test_a_huge_file_is_refused_unread():
    os.truncate(written("huge.s2p", ""), 2**30)
    run("info", "huge.s2p").refused("huge.s2p", "limit of 256 MB")
