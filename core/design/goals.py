"""What a design should achieve: `swr < 1.5 in 40m`, `z = 50 at 7.1MHz`, `s11 = measured.s1p`."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from ..errors import InputError, quoted
from ..formats.measured import DataFile, Measured
from ..values.fields.field import Field
from ..values.fields.numbers import Range
from ..values.fields.scope import Scope
from ..values.quantity_syntax import Quantity, parse_quantity
from ..values.units import normalise_typed, parse_complex, parse_real

_RELATION = re.compile(r"\s*(?P<quantity>[\w.@:]+)\s*(?P<relation><=|>=|==|<|>|=|≤|≥)\s*(?P<rest>.+)", re.S)
_RELATIONS = {"<": "<", "<=": "<", "≤": "<", ">": ">", ">=": ">", "≥": ">", "=": "=", "==": "="}
# Where a target is typed in another unit than its quantity is shown in.
_TYPED_UNITS = {"°": "deg", "dBW": "dB", "S": ""}
_FREQUENCY_RANGE = Range(name="", label="", help="", unit="Hz")
_TARGET_FILE = DataFile(name="", label="", help="")

# Each from low to high, in hertz. A single frequency is both.
Ranges = tuple[tuple[float, float], ...]


class Wording(NamedTuple):
    """A goal as typed, split round the target so that a file's path can be rewritten."""

    before: str = ""
    target: str = ""
    after: str = ""


@dataclass(frozen=True)
class Goal:
    """A limit or a target for one quantity, over some frequencies."""

    quantity: Quantity
    # "<", ">" or "=".
    relation: str
    target: float | complex | Measured
    # None given means the design's sweep, or a measurement's own range.
    ranges: Ranges = ()
    # How near is equal, in the quantity's unit.
    within: float | None = None
    words: Wording = field(default=Wording(), compare=False)
    # Its block of the design file.
    text: str = field(default="", compare=False, repr=False)

    def __str__(self) -> str:
        return "".join(self.words)

    @property
    def measured(self) -> Measured | None:
        """The target, where that is a measurement."""
        return self.target if isinstance(self.target, Measured) else None


def _ranges(word: str, text: str, scope: Scope) -> Ranges:
    """From what follows the word `in` (ranges or bands) or `at` (frequencies)."""
    items = re.split(r"[,;]|\s+and\s+", text)
    if word == "in":
        ranges = tuple(_FREQUENCY_RANGE.parse(item.strip(), Scope(user=scope.user)) for item in items)
    else:
        frequencies = [parse_real(item, "Hz") for item in items]
        ranges = tuple((f, f) for f in frequencies)
    for item, (_, high) in zip(items, ranges, strict=True):
        has_unit = re.search("[a-zA-Z]", item)
        if high < 1000 and not has_unit:
            raise InputError(f"{quoted(text)} reads two ways; give each frequency its unit, like 7.1MHz")
    if min(low for low, _ in ranges) < 0:
        raise InputError("a frequency cannot be negative")
    return ranges


def _typed_unit(quantity: Quantity) -> str:
    return _TYPED_UNITS.get(quantity.unit, quantity.unit)


def _target(text: str, quantity: Quantity, relation: str, scope: Scope) -> float | complex | Measured:
    has_file_suffix = re.search(r"\.[A-Za-z]\w*$", text)
    if relation == "=" and (has_file_suffix or scope.embedded(text)):
        return _TARGET_FILE.parse(text, scope)
    if not quantity.is_complex:
        return parse_real(normalise_typed(text), _typed_unit(quantity))
    if relation != "=":
        raise InputError(f"{quantity.text} is complex; compare a part, such as {quantity.with_part('mag').text}")
    return parse_complex(text, _typed_unit(quantity))


def parse_goal(text: str, scope: Scope) -> Goal:
    """From `QUANTITY RELATION TARGET [in RANGES] [at FREQUENCIES] [within DISTANCE]`."""
    match = _RELATION.fullmatch(text[:2000].strip())
    if not match:
        raise InputError(f"{quoted(text)} is not a goal; write it like swr < 1.5 in 7MHz:7.3MHz")
    quantity = parse_quantity(match["quantity"])
    relation = _RELATIONS[match["relation"]]
    target_text, *pieces = re.split(r"\s+(in|at|within)\s+", match["rest"])
    clauses = dict(zip(pieces[::2], pieces[1::2], strict=True))
    repeats_a_word = len(clauses) * 2 != len(pieces)
    if repeats_a_word or ("within" in clauses and relation != "="):
        raise InputError(f"{quoted(text)}: give one `in`, one `at`, and `within` only after =")
    target = _target(target_text, quantity, relation, scope)
    ranges: Ranges = ()
    for word in ("in", "at"):
        if word in clauses:
            ranges += _ranges(word, clauses[word], scope)
    within = None
    if "within" in clauses:
        within = abs(parse_real(clauses["within"], _typed_unit(quantity)))
        if within == 0:
            raise InputError("within must be above 0")
    words = Wording(match[0][: match.start("rest")], target_text, match["rest"].removeprefix(target_text))
    return Goal(quantity, relation, target, ranges, within, words)


class GoalField(Field[Goal]):
    """A goal, as text."""

    def parse(self, raw: object, scope: Scope) -> Goal:
        return raw if isinstance(raw, Goal) else parse_goal(str(raw), scope)
