"""What a design should achieve: `swr < 1.5 in 40m`, `z = 50 at 7.1MHz`, `s11 = measured.s1p`."""

import re
from dataclasses import dataclass, field
from typing import Any

from ..errors import InputError, quoted
from ..formats.measured import DataFile, Measured
from ..values.fields.field import Field
from ..values.fields.numbers import Range
from ..values.fields.scope import Scope
from ..values.quantity_syntax import Quantity, parse_quantity
from ..values.units import normalise_typed, parse_complex, parse_real

_RELATION = re.compile(r"\s*([\w.@:]+)\s*(<=|>=|==|<|>|=|≤|≥)\s*(.+)", re.S)
_UNITS = {"°": "deg", "dBW": "dB", "S": ""}


@dataclass(frozen=True)
class Goal:
    quantity: Quantity
    # "<", ">" or "=".
    relation: str
    target: float | complex | Measured
    # None given means the design's sweep, or a measurement's own range.
    ranges: tuple[tuple[float, float], ...] = ()
    within: float | None = None
    # As typed, split round the target so that a file's path can be rewritten.
    words: tuple[str, str, str] = field(default=("", "", ""), compare=False)
    text: str = field(default="", compare=False, repr=False)

    def __str__(self) -> str:
        return "".join(self.words)

    @property
    def measured(self) -> Measured | None:
        return self.target if isinstance(self.target, Measured) else None


def _ranges(word: str, text: str, scope: Scope) -> tuple[tuple[float, float], ...]:
    items = re.split(r"[,;]|\s+and\s+", text)
    scope = Scope(user=scope.user)
    if word == "in":
        found = tuple(Range("", "", "", unit="Hz").parse(item.strip(), scope) for item in items)
    else:
        found = tuple((f, f) for f in (parse_real(item, "Hz") for item in items))
    if any(not re.search("[a-zA-Z]", item) and high < 1000 for item, (_, high) in zip(items, found, strict=True)):
        raise InputError(f"{quoted(text)} reads two ways; give each frequency its unit, like 7.1MHz")
    if min(low for low, _ in found) < 0:
        raise InputError("a frequency cannot be negative")
    return found


def parse_goal(text: str, scope: Scope) -> Goal:
    match = _RELATION.fullmatch(text[:2000].strip())
    if not match:
        raise InputError(f"{quoted(text)} is not a goal; write it like swr < 1.5 in 7MHz:7.3MHz")
    quantity, relation = parse_quantity(match[1]), {"≤": "<", "≥": ">"}.get(match[2], match[2][0])
    target, *rest = re.split(r"\s+(in|at|within)\s+", match[3])
    clauses, unit = dict(zip(rest[::2], rest[1::2], strict=True)), _UNITS.get(quantity.unit, quantity.unit)
    if len(clauses) * 2 != len(rest) or ("within" in clauses and relation != "="):
        raise InputError(f"{quoted(text)}: give one `in`, one `at`, and `within` only after =")
    value: float | complex | Measured
    if relation == "=" and (scope.embedded(target) or re.search(r"\.[A-Za-z]\w*$", target)):
        value = DataFile("", "", "").parse(target, scope)
    elif quantity.is_complex and relation != "=":
        raise InputError(f"{quantity.text} is complex; compare a part, such as {quantity.with_part('mag').text}")
    else:
        value = parse_complex(target, unit) if quantity.is_complex else parse_real(normalise_typed(target), unit)
    ranges = tuple(span for word in ("in", "at") if word in clauses for span in _ranges(word, clauses[word], scope))
    within = abs(parse_real(clauses["within"], unit)) if "within" in clauses else None
    if within == 0:
        raise InputError("within must be above 0")
    head = match[0][: match.start(3)]
    return Goal(quantity, relation, value, ranges, within, (head, target, match[3][len(target) :]))


class GoalField(Field):
    def parse(self, raw: Any, scope: Scope) -> Any:
        return raw if isinstance(raw, Goal) else parse_goal(str(raw), scope)
