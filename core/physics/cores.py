"""The catalogue of toroids and binocular cores."""

import math
import re
from dataclasses import dataclass
from functools import cache

from ..errors import InputError, quoted, unknown_name
from .magnetics import Ferrite, IronPowder, ferrites, iron_powders, table_rows


@dataclass(frozen=True)
class Core:
    """One core, in SI base units. A binocular is two tubes side by side, and a turn passes through both."""

    name: str
    material: Ferrite | IronPowder
    outer: float
    inner: float
    height: float
    # Across both tubes of a binocular; None for a ring.
    width: float | None
    # The effective cross-section and length of the magnetic path.
    area: float
    path: float
    # The catalogue's inductance of one turn.
    al: float

    @property
    def is_ferrite(self) -> bool:
        return isinstance(self.material, Ferrite)

    def turn_length(self, stack: int, wire: float) -> float:
        """The length of one tight turn round `stack` cores, along the centre of a wire this thick."""
        across = (self.outer - self.inner) / 2 if self.width is None else self.width - self.outer - self.inner
        return 2 * (across + stack * self.height) + math.pi * wire

    def surface(self, stack: int) -> float:
        """The area that sheds heat. That of a binocular's narrow holes is left out."""
        ring = math.pi / 4 * (self.outer**2 - self.inner**2)
        if self.width is None:
            return 2 * ring + math.pi * (self.outer + self.inner) * stack * self.height
        between_holes = self.width - self.outer
        end = ring + between_holes * self.outer - math.pi / 4 * self.inner**2
        return 2 * end + (math.pi * self.outer + 2 * between_holes) * stack * self.height


def _cores_of_size(row: dict[str, str]) -> list[Core]:
    outer, inner, height = (float(row[name]) * 1e-3 for name in ("outer", "inner", "height"))
    if row["width"]:
        width = float(row["width"]) * 1e-3
        area, path = (outer - inner) * height, math.pi * (outer + inner) / 2
    else:
        width = None
        area, path = float(row["area"]) * 1e-6, float(row["path"]) * 1e-3
    materials = iron_powders() if row["size"].startswith("T") else ferrites()
    return [
        Core(
            name=row["size"].replace("*", mix),
            material=materials[mix],
            outer=outer,
            inner=inner,
            height=height,
            width=width,
            area=area,
            path=path,
            al=float(nanohenries) * 1e-9,
        )
        for mix, nanohenries in (pair.split("=") for pair in row["al_by_mix"].split())
    ]


@cache
def cores() -> tuple[Core, ...]:
    """Every core of `core_sizes.csv`: iron powder, then ferrite, each from small to large."""
    return tuple(core for row in table_rows("core_sizes.csv") for core in _cores_of_size(row))


def _key(name: str) -> str:
    """Its runs of letters and of digits, so that `ft-240-43` is FT240-43."""
    return " ".join(re.findall(r"[a-z]+|[0-9]+", name.lower()))


@cache
def _by_key() -> dict[str, Core]:
    return {_key(core.name): core for core in cores()}


def find_core(name: str) -> Core:
    """By its name, in any case and with any punctuation."""
    key = _key(name)
    if key in _by_key():
        return _by_key()[key]
    size = " ".join(key.split()[:2])
    if same_size := [core.name for other, core in _by_key().items() if other.startswith(f"{size} ")][:12]:
        raise InputError(f"unknown core {quoted(name)}; the nearest are {', '.join(same_size)}")
    if re.search(r"[0-9]", key):
        raise unknown_name("core", name, (core.name for core in cores()))
    raise InputError(f"unknown core {quoted(name)}; write it like T50-2, FT240-43 or BN-43-202")
