"""Fields that hold several values: a list in a file, or the same typed on one line."""

import re
from dataclasses import dataclass
from typing import Any

from ...errors import InputError
from ..notation import rectangular
from ..units import parse_complex
from .field import Field
from .numbers import Impedance, Integer
from .scope import Scope


def items_of(raw: Any, separator: str = r"[,;\s]+") -> list[Any]:
    """A list from a file, or the same typed on one line."""
    if isinstance(raw, list | tuple):
        return list(raw)
    return [item.strip() for item in re.split(separator, str(raw).strip(" []")) if item.strip()]


class Ports(Field):
    def parse(self, raw: Any, scope: Scope) -> Any:
        ports = tuple(Integer("", "", "", low=1, high=999).parse(item, scope) for item in items_of(raw))
        if not ports or len(set(ports)) < len(ports):
            raise InputError("name each port once, like 2,1")
        return ports

    def text(self, value: Any) -> str:
        return ",".join(map(str, value))

    def dump(self, value: Any) -> Any:
        return list(value)

    def takes(self) -> str:
        return "port numbers"


@dataclass(eq=False, repr=False)
class Matrix(Field):
    """A square matrix of complex values. On one line, rows are parted by semicolons."""

    order: int | None = None

    def parse(self, raw: Any, scope: Scope) -> Any:
        rows = items_of(raw, r";|\]\s*,\s*\[")
        matrix = tuple(tuple(self.entry(item) for item in items_of(row, ",")) for row in rows)
        order = self.order or len(matrix)
        if not matrix or len(matrix) != order or any(len(row) != order for row in matrix):
            raise InputError(f"needs {order or 2} rows of {order or 2} values, like 0, 1; 1, 0")
        return matrix

    def entry(self, raw: Any) -> Any:
        return parse_complex(raw)

    def text(self, value: Any) -> str:
        return "; ".join(", ".join(map(rectangular, row)) for row in value)

    def dump(self, value: Any) -> Any:
        return [[Impedance("", "", "").dump(entry) for entry in row] for row in value]

    def takes(self) -> str:
        return "rows of complex values"


@dataclass(eq=False, repr=False)
class ListOf(Field):
    """Several values of the `inner` field. On one line they are parted by `separator`."""

    inner: Field | None = None
    separator: str = ";"

    def parse(self, raw: Any, scope: Scope) -> Any:
        assert self.inner
        return tuple(self.inner.parse(item, scope) for item in items_of(raw, self.separator))

    def text(self, value: Any) -> str:
        assert self.inner
        return f"{self.separator} ".join(map(self.inner.text, value))
