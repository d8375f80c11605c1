"""The report's VSWR of 999, which is no reading."""

import pytest
from rftiles.core import InputError
from rftiles.core.bench.fit import fit_bench
from rftiles.core.bench.reduction import reduce_row
from rftiles.core.documents.bench_file import format_bench, parse_bench
from support import EXAMPLES, close

FIGURE_4 = (EXAMPLES / "figure4.toml").read_text(encoding="utf-8")


def reduced(text):
    bench = parse_bench(text)
    return reduce_row(bench, bench.rows[0])


@pytest.mark.parametrize("mark", ["{ vswr = 999 }", "{ vswr = 999, x = 0 }, { vswr = 14.5, x = 4.58 }"])
def test_as_the_second_load_it_selects_the_single_load_method(mark):
    with_short = FIGURE_4.replace("{ gamma = 0, delay = 0 }, ", "")
    others = ", { vswr = 7.5, x = 8.9 }, { vswr = 14.5, x = 4.58 }"
    marked = reduced(with_short.replace(others, f", {mark}"))
    close(marked.measured, reduced(with_short.replace(others, "")).measured)
    assert "single-load" in marked.notices[0]


def test_as_a_point_it_ends_the_points_but_the_file_keeps_them():
    text = FIGURE_4.replace("vswr = 3.75", "vswr = 999")
    close(abs(reduced(text).measured), [0.9126, 0.7017], 1e-4)
    assert "no more points" in reduced(text).notices[0]
    assert fit_bench(parse_bench(text), ["r"]).points == 2
    assert len(parse_bench(format_bench(parse_bench(text))).rows[0].points) == 4


@pytest.mark.parametrize("reading", ["vswr = 2.15", "vswr = 14.5"])
def test_as_the_first_or_third_load_it_is_refused_by_name(reading):
    with pytest.raises(InputError, match="VSWR of 999"):
        reduced(FIGURE_4.replace(reading, "vswr = 999"))
