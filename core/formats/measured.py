"""Measured data as a design holds it: a copy, and where it came from."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import cast

from ..errors import InputError
from ..network.network import Network
from ..values.fields.field import Field
from ..values.fields.scope import Scope
from .network_reader import read_network
from .textfile import as_path


@dataclass(frozen=True)
class Measured:
    """`path` is None for data that has no file, such as a tool's result."""

    network: Network
    path: Path | None = field(default=None, compare=False)
    # How to read a table that omits its frequency unit or its reactance's sign.
    answers: tuple[str, str] = field(default=("", ""), compare=False)

    @staticmethod
    def read(path: Path, freq_unit: str = "", x_sign: str = "") -> "Measured":
        """Read a file as `read_network` does, and remember how."""
        network = read_network(path, freq_unit, x_sign)
        return Measured(network, path=Path(os.path.abspath(path)), answers=(freq_unit, x_sign))

    @property
    def name(self) -> str:
        return self.network.name

    def reference_from(self, folder: Path) -> str:
        """The `file` that a design saved in `folder` gives."""
        if self.path is None:
            return self.name
        try:
            return Path(os.path.relpath(self.path, folder)).as_posix()
        except ValueError:  # another drive
            return str(self.path)

    def newer(self) -> "Measured | None":
        """The file as it is now, where it still exists and differs from this copy."""
        if self.path is None or not os.path.isfile(self.path):
            return None
        current = Measured.read(self.path, *self.answers)
        return None if current == self else current


class DataFile(Field[Measured]):
    """A measurement file. The design's own copy, where it has one, comes before the file on disk."""

    def parse(self, raw: object, scope: Scope) -> Measured:
        if isinstance(raw, Measured):
            return raw
        if isinstance(raw, Network):
            return Measured(raw)
        if not isinstance(raw, str | os.PathLike) or not str(raw).strip():
            raise InputError("must be a file name, in quotes")
        if copy := scope.embedded(str(raw)):
            return cast(Measured, copy)
        return Measured.read(
            scope.folder / as_path(raw),
            freq_unit=str(scope.siblings.get("freq_unit") or ""),
            x_sign=str(scope.siblings.get("x_sign") or ""),
        )

    def text(self, value: Measured) -> str:
        return value.name

    def takes(self) -> str:
        return "file name"
