"""Fields that hold one of a few words."""

from dataclasses import dataclass
from typing import Any

from ...errors import InputError, quoted
from .field import Field
from .scope import Scope


@dataclass(eq=False, repr=False)
class Choice(Field):
    choices: tuple[str, ...] = ()

    def parse(self, raw: Any, scope: Scope) -> Any:
        for choice in self.choices:
            if str(raw).strip().lower() == choice.lower():
                return choice
        raise InputError(f"{quoted(raw)} is not one of {', '.join(self.choices)}")

    def takes(self) -> str:
        return ", ".join(f"`{choice}`" for choice in self.choices)


@dataclass(eq=False, repr=False)
class Flag(Field):
    default: Any = False

    def parse(self, raw: Any, scope: Scope) -> Any:
        word = str(raw).strip().lower()
        if word not in ("true", "yes", "on", "1", "false", "no", "off", "0"):
            raise InputError(f"{quoted(raw)} is neither true nor false")
        return word in ("true", "yes", "on", "1")

    def text(self, value: Any) -> str:
        return "yes" if value else "no"

    def dump(self, value: Any) -> Any:
        return value

    def takes(self) -> str:
        return "`true`, `false`"
