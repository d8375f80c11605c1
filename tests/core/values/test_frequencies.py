"""One way to write a frequency, a range or a band."""

import pytest
from rftiles.core import Design, InputError, Sweep, Tile
from rftiles.core.design.goals import GoalField, parse_goal
from rftiles.core.values.fields.numbers import Range
from rftiles.core.values.fields.scope import Scope
from rftiles.core.values.frequencies import parse_frequencies
from rftiles.core.values.length import Length

FREQUENCIES = Range("range", "", "", unit="Hz")
APP = Scope(frequency_unit="MHz", marker=7.1e6)


@pytest.mark.parametrize(
    ("text", "ends"),
    [
        ("0:30MHz", (0, 30e6)),
        ("7:7.3 MHz", (7e6, 7.3e6)),
        ("7-7.3MHz", (7e6, 7.3e6)),
        ("7 MHz – 7.3 MHz", (7e6, 7.3e6)),
        ("7 to 7.3M", (7e6, 7.3e6)),
        ("7..7.3MHz", (7e6, 7.3e6)),
        ("7MHz:7.3", (7e6, 7.3e6)),
        ("500k-2M", (5e5, 2e6)),
        ("500e-3:2MHz", (5e5, 2e6)),
        ("1000000:30MHz", (1e6, 30e6)),
        ("1MHz:3e7", (1e6, 30e6)),
        ("20m", (14e6, 14.35e6)),
        ("80m-10m", (3.5e6, 29.7e6)),
        ("40m:30MHz", (7e6, 30e6)),
    ],
)
def test_a_sweep_a_range_and_a_goal_read_alike(text, ends):
    sweep = Sweep.parse(f"{text}:11:linear")
    assert (sweep.start, sweep.stop, sweep.points) == (*ends, 11)
    assert Sweep.parse(text).ends(None) == FREQUENCIES.parse(text, Scope()) == ends
    for word in ("in", "at"):
        assert parse_goal(f"swr < 2 {word} {text}", Scope()).ranges == (ends,)


@pytest.mark.parametrize("text", ["500:2MHz", "1kHz:5000", "10m:80m", "7m", "7MHz", "1:2:3MHz", "7MHz:", "-"])
def test_ranges_that_are_refused(text):
    with pytest.raises(InputError):
        FREQUENCIES.parse(text, Scope())


def test_a_dash_is_still_a_minus_sign():
    scale = Range("scale", "", "")
    assert [scale.parse(text, Scope()) for text in ("-40:-10", "-40-0", "1e-3-1")] == [(-40, -10), (-40, 0), (1e-3, 1)]


def test_lists_of_frequencies():
    for text in ("7.15MHz,14.175MHz", "7.15, 14.175 MHz", "40m,20m", "7,15MHz;14,175000MHz", "7150000,14175000"):
        assert parse_frequencies(text, Scope()) == [7.15e6, 14.175e6]
    for text in ("7,1MHz", "7,000,000", "7MHz,14"):
        with pytest.raises(InputError, match="reads two ways"):
            parse_frequencies(text, Scope())


def test_a_band_stands_for_its_edge_at_the_end_of_a_sweep():
    assert Design().set("sweep.start", "80m").set("sweep.stop", "10m").sweep.ends(None) == (3.5e6, 29.7e6)


def test_a_goal_typed_in_the_app_is_in_megahertz_and_means_the_same_in_a_file():
    goal = parse_goal("swr<1.1 at 14.2, 21.1 in 7-7.3", APP)
    assert goal.ranges == ((7e6, 7.3e6), (14.2e6, 14.2e6), (21.1e6, 21.1e6))
    assert parse_goal(str(goal), Scope()) == goal
    from_file = parse_goal("z = 50 at 5000, 7100000 within 2", Scope())
    assert parse_goal(GoalField("", "", "").text(from_file), APP) == from_file
    for text, scope in (("swr<1.1 at 14.2", Scope()), ("swr<1.1 at 14,2", APP)):
        with pytest.raises(InputError, match="reads two ways"):
            parse_goal(text, scope)


def test_an_angle_is_at_the_marker_only_where_there_is_one():
    line = Tile.of("line", length=1)
    assert line.set(APP, length="90 deg").values["length"] == Length(90, "deg", 7.1e6)
    assert line.set(APP, length="0.25 wl at 14.2").values["length"] == Length(0.25, "λ", 14.2e6)
    assert line.set(length="90° @ 40m").values["length"] == Length(90, "deg", 7.15e6)
    with pytest.raises(InputError, match="needs an angle and a frequency"):
        line.set(length="90 deg")


def test_a_sweep_made_of_one_band_ends_with_it():
    assert Sweep("40m") == Sweep(7e6, 7.3e6)
