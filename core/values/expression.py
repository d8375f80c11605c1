"""Arithmetic expressions. They are parsed here and never reach Python, so a stranger's design is safe to open."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from ..errors import InputError, quoted, unknown_name
from ..numeric import Term
from .units import normalise_typed, parse_with_unit

_LONGEST, _DEEPEST = 1000, 40
FUNCTIONS: dict[str, Callable[..., Term]] = {
    "sqrt": np.emath.sqrt, "exp": np.exp, "ln": np.emath.log, "log": np.emath.log, "log10": np.emath.log10,
    "sin": np.sin, "cos": np.cos, "tan": np.tan, "atan": np.arctan, "sinh": np.sinh, "cosh": np.cosh, "tanh": np.tanh,
    "abs": np.abs, "re": np.real, "im": np.imag, "conj": np.conj,
    "min": np.minimum, "max": np.maximum, "par": lambda a, b: a * b / (a + b),
}  # fmt: skip
_OF_TWO = ("min", "max", "par")
CONSTANTS = {"pi": np.pi, "j": 1j}
_OPERATORS = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.true_divide, "^": np.emath.power}
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,3})?"
NAME = re.compile(r"(?!j[0-9])[^\W\d]\w*")
_TOKEN = re.compile(
    rf" ?(?:(?P<number>j?{_NUMBER}(?: ?[^\W\d]\w*)?)|(?P<name>{NAME.pattern})|(?P<sign>\*\*|[-+*/^(),]))"
)
# In postfix order: a number, a name, or a function and how many values it takes.
_Step = complex | float | str | tuple[Callable[..., Term], int]


def _literal(text: str) -> complex | float:
    if text.startswith("j") or text.endswith("j"):
        return 1j * _literal(text.strip("j "))
    if re.fullmatch(rf"{_NUMBER} ?m", text):
        raise InputError(f"{quoted(text)} reads two ways, as metres or milli; write the plain number")
    return parse_with_unit(text)[0]


class _Parser:
    def __init__(self, text: str) -> None:
        self.tokens, self.steps, position = [], [], 0
        while position < len(text):
            match = _TOKEN.match(text, position)
            if not match:
                raise InputError(f"cannot read {quoted(text[position:].strip())}; an expression is only arithmetic")
            self.tokens.append((match.lastgroup, match[match.lastgroup or 0].replace("**", "^")))
            position = match.end()
        self.tokens = [("end", "the end"), *self.tokens[::-1]]

    def take(self, *signs: str) -> str:
        return self.tokens.pop()[1] if self.tokens[-1][1] in signs and self.tokens[-1][0] == "sign" else ""

    def unexpected(self, wanted: str) -> InputError:
        kind, text = self.tokens[-1]
        return InputError(f"expected {wanted}, but found {text if kind == 'end' else quoted(text)}")

    def sum(self, depth: int, signs: tuple[str, ...] = ("+", "-")) -> None:
        operand = (lambda: self.sum(depth, ("*", "/"))) if "+" in signs else (lambda: self.signed(depth))
        operand()
        while sign := self.take(*signs):
            operand()
            self.steps.append((_OPERATORS[sign], 2))

    def signed(self, depth: int) -> None:
        if depth > _DEEPEST:
            raise InputError("the expression is nested too deeply")
        if sign := self.take("+", "-"):
            self.signed(depth + 1)
            self.steps += [(np.negative, 1)] * (sign == "-")
            return
        self.atom(depth)
        if self.take("^"):
            self.signed(depth + 1)
            self.steps.append((_OPERATORS["^"], 2))

    def atom(self, depth: int) -> None:
        kind, text = self.tokens[-1]
        if self.take("("):
            self.enclosed(depth, 1)
        elif kind not in ("number", "name"):
            raise self.unexpected("a number or a name")
        elif self.tokens.pop() and kind == "name" and self.take("("):
            if text not in FUNCTIONS:
                raise unknown_name("function", text, FUNCTIONS)
            self.enclosed(depth, 1 + (text in _OF_TWO))
            self.steps.append((FUNCTIONS[text], 1 + (text in _OF_TWO)))
        else:
            self.steps.append(_literal(text) if kind == "number" else text)

    def enclosed(self, depth: int, count: int) -> None:
        for closing in "," * (count - 1) + ")":
            self.sum(depth + 1)
            if not self.take(closing):
                raise self.unexpected(f"'{closing}'")


@lru_cache(maxsize=1024)
def _compile(text: str) -> tuple[_Step, ...]:
    if len(text) > _LONGEST:
        raise InputError(f"an expression can have at most {_LONGEST} characters")
    parser = _Parser(text)
    parser.sum(0)
    if parser.tokens[-1][0] != "end":
        raise parser.unexpected("an operator such as *")
    return tuple(parser.steps)


@dataclass(frozen=True)
class Expression:
    text: str

    @staticmethod
    def parse(raw: object) -> "Expression":
        expression = (
            raw if isinstance(raw, Expression) else Expression(normalise_typed(str(raw)).removeprefix("=").strip())
        )
        _compile(expression.text)
        return expression

    def __str__(self) -> str:
        return f"= {self.text}"

    @property
    def names(self) -> list[str]:
        return list(
            dict.fromkeys(step for step in _compile(self.text) if isinstance(step, str) and step not in CONSTANTS)
        )

    def evaluate(self, values: Mapping[str, Any]) -> Term:
        """In floating point, so that no power can take long. An overflow is infinite."""
        stack: list[Term] = []
        with np.errstate(all="ignore"):
            for step in _compile(self.text):
                if isinstance(step, tuple):
                    function, count = step
                    stack[-count:] = [function(*stack[-count:])]
                elif not isinstance(step, str):
                    stack.append(np.asarray(step))
                elif step in CONSTANTS or step in values:
                    stack.append(np.asarray(CONSTANTS.get(step) or values[step]))
                else:
                    raise (
                        unknown_name("name", step, values)
                        if step != "f"
                        else InputError("only a formula tile can use f")
                    )
        return stack[0]

    def number(self, values: Mapping[str, Any]) -> float | complex:
        value = complex(self.evaluate(values))
        if not abs(value.real) + abs(value.imag) <= 1e60:
            raise InputError(f"{quoted(self.text)} is too large, or has no value")
        return value if abs(value.imag) > 1e-14 * abs(value.real) else value.real


def is_expression(raw: object) -> bool:
    return isinstance(raw, Expression) or (isinstance(raw, str) and raw.lstrip().startswith("="))
