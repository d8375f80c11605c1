from pathlib import Path

import numpy as np
import pytest
from rftiles.core import InputError, solve
from rftiles.core.documents.design_reader import parse_design
from rftiles.core.documents.design_writer import format_design
from rftiles.core.values.expression import Expression
from support import close, ladder

TEXT = """\
format = 1
reference = "= Z0"

[variables]
Ctune = "100 pF"   # one shaft
double = "= 2 * Ctune"
Z0 = 75
feeder = "66 ft"

[sweep]
stop = "= 40 MHz / 2"

[[tile]]
kind = "shunt"
c = "=double"

[[tile]]
kind = "line"
length = "= feeder / 2"

[[tile]]
kind = "formula"
z = "Z0 + 1 / (s * Ctune)"
position = "load"
"""


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 + 2 * 3 - 4 / 8", 6.5),
        ("-2^2", -4),
        ("2 ** 3 ** 2", 512),
        ("2^-1", 0.5),
        ("8 / 2 / 2", 2),
        ("1 - 2 - 3", -4),
        ("2 * 220p", 440e-12),
        ("2.2 µH + 4k7", 4700.0000022),
        ("50 - j12", 50 - 12j),
        ("3j * j", -3),
        ("sqrt(-4)", 2j),
        ("par(100, 100) + max(1, 2)", 52),
        ("cos(pi) * log10(1k)", -3),
        ("10 ft", 3.048),
        ("1M", 1e6),
        ("(-8)^2", 64),
    ],
)
def test_arithmetic(text, value):
    assert Expression.parse(text).number({}) == pytest.approx(value, rel=1e-14)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("9^9^9^9", "too large"),
        ("1/0", "too large"),
        ("0/0", "no value"),
        ("x", "unknown name"),
        ("2 x", "not a"),
        ("__import__('os')", "only arithmetic"),
        ("pi.real", "only arithmetic"),
        ("open(1)", "unknown function"),
        ("(" * 300 + "1" + ")" * 300, "nested too deeply"),
        ("-" * 900 + "1", "nested too deeply"),
        ("1+" * 900, "at most"),
        ("(1", "expected '\\)'"),
        ("", "expected a number"),
        ("max(1)", "expected ','"),
        ("10m", "reads two ways"),
        ("f", "only a formula"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        Expression.parse(text).number({})


def test_fields_follow_their_variables():
    design = parse_design(TEXT, Path())
    assert (design.reference, design.sweep.stop, design.tiles[1].values["length"].metres()) == (75, 20e6, 10.0584)
    tuned = design.set("Ctune", "150 pF").set("Z0", 60)
    plain = ladder(
        ("shunt", {"c": 300e-12}), ("line", {"length": "33 ft"}), ("load", {"r": 60, "c": 150e-12}), reference=60
    )
    close(solve(tuned, [0, 7e6])["gamma"], solve(plain, [0, 7e6])["gamma"])
    assert design.set("1.c", "1n").set("Ctune", 1).tiles[0].values["c"] == 1e-9


def test_expressions_are_saved_as_typed():
    design = parse_design(TEXT, Path())
    assert format_design(design, Path()) == TEXT
    tuned = design.set("Ctune", "150 pF").set("2.vf", "= 2 / 3").set("variables.spare", "1+j2")
    saved = format_design(tuned, Path())
    assert 'Ctune = "150 pF"   # one shaft' in saved and parse_design(saved, Path()) == tuned


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"100 pF"', '"= double"', r"line \d, \[variables\]: these variables depend on each other"),
        ("=double", "=doubel", "line 15, row 1: c: unknown name 'doubel'; did you mean 'double'"),
        ("=double", "=sqrt(-1)", "is complex"),
        ("Z0 = 75", "Z0 = -75", "line 2: reference: must be above 0"),
        ("Z0 = 75", "pi = 3", "has a meaning already"),
        ("Z0 + 1", "10^10^10 + f", "too large"),
    ],
)
def test_mistakes_in_a_design(old, new, message):
    with pytest.raises(InputError, match=message):
        parse_design(TEXT.replace(old, new), Path())


def test_a_formula_matrix_and_a_formula_that_overflows():
    tile = ("formula", {"type": "abcd", "values": "1, par(j*w*2u, s*2u); 0, 1"})
    close(solve(ladder(tile, ("load", {"z": 50})), [0, 1e6])["z"], [50, 50 + 2j * np.pi])
    solution = solve(ladder(("formula", {"z": "exp(f)", "position": "shunt"})), [1, 1e6])
    assert np.isnan(solution["z"][1]) and "too large or has no value at 1 MHz" in solution.notices[0]
