"""A design: a source, a ladder of tiles and a sweep, as an immutable value."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from .. import limits
from ..errors import InputError, located, quoted, unknown
from ..formats.measured import Measured
from ..network.network import Network
from ..numeric import Reals
from ..physics.cables import Cable
from ..tiles.tile import Tile
from ..values.bands import Band, find_band, names_a_band
from ..values.fields.field import (
    Choice,
    Expressions,
    Field,
    Impedance,
    Integer,
    Number,
    Scope,
    parse_values,
    split_derived,
)
from ..values.lost_units import unlikely_values
from ..values.notation import hertz
from ..values.units import parse_list
from ..values.variables import Variable, resolve
from .goals import Goal
from .view import View


@dataclass(frozen=True)
class Source:
    z: complex | None = None
    power: float = 1.0
    expressions: Expressions = ()

    FIELDS = (
        Number("power", "Power", "Available power: what a matched load would take.", 1.0, unit="W", positive=True),
        Impedance("z", "Z", "The source's impedance. Absent: the reference.", resistive=True),
    )


class _BandField(Field):
    def parse(self, raw: Any, scope: Scope) -> Any:
        return raw if isinstance(raw, Band) else find_band(str(raw), scope.user.region())

    def text(self, value: Any) -> str:
        return value.name

    def takes(self) -> str:
        return "a band's name"


def _frequency(name: str, label: str, help: str) -> Number:
    return Number(name, label, help, unit="Hz", usual_unit="MHz", low=0, high=limits.FREQUENCY, replaces=("band",))


@dataclass(frozen=True)
class Sweep:
    """Whatever is None comes from the measured data, else it is 1 to 30 MHz in 401 points."""

    start: float | None = None
    stop: float | None = None
    points: int | None = None
    scale: str = "linear"
    band: Band | None = None
    expressions: Expressions = ()

    FIELDS = (
        _frequency("start", "Start", "The first frequency. Absent: the measured data's, else 1 MHz."),
        _frequency("stop", "Stop", "The last frequency. Absent: the measured data's, else 30 MHz."),
        Integer("points", "Points", "How many. Absent: 401, or the measured data's own.", low=1, high=limits.POINTS),
        Choice("scale", "Scale", "How the points are spaced.", "linear", choices=("linear", "log")),
        _BandField(
            "band", "Or band", "Instead of start and stop: an amateur band, such as 40m.", replaces=("start", "stop")
        ),
    )

    @staticmethod
    def parse(text: str, scope: Scope | None = None) -> "Sweep":
        """START:STOP:POINTS or BAND:POINTS, with `:log` after it for a logarithmic sweep."""
        parts, scope = text.split(":"), scope or Scope()
        scale = parts.pop().strip().lower() if parts[-1].strip().lower() in ("log", "linear") else "linear"
        if parts and names_a_band(parts[0]) and not any(map(names_a_band, parts[1:])):
            band = find_band(parts[0], scope.user.region())
            parts[:1] = [f"{band.low} Hz", f"{band.high} Hz"]
        if len(parts) not in (2, 3):
            raise InputError(f"{quoted(text)} is not START:STOP:POINTS, like 1MHz:30MHz:401")
        start, stop = parse_list(":".join(parts[:2]), "Hz", scope.bare_unit, ":")
        raw = {"start": start, "stop": stop, "points": parts[2] if parts[2:] else None, "scale": scale}
        sweep = Sweep(**parse_values(Sweep.FIELDS, raw, Scope()))
        sweep.ends(None)
        return sweep

    def ends(self, data: Network | None) -> tuple[float, float]:
        if self.band and (self.start, self.stop) != (None, None):
            raise InputError("give the sweep either a band, or its start and stop", "band")
        if self.band:
            return replace(self, band=None, start=self.band.low, stop=self.band.high).ends(data)
        start = self.start if self.start is not None else float(data.f[0]) if data else 1e6
        stop = self.stop if self.stop is not None else float(data.f[-1]) if data else 30e6
        if stop < start or (stop == start and self.points not in (None, 1)):
            raise InputError(f"the sweep's stop ({hertz(stop)}) must be above its start ({hertz(start)})", "stop")
        if self.points == 1 and stop > start:
            raise InputError("a sweep of one point needs its start and stop to be the same", "points")
        if self.scale == "log" and start == 0:
            raise InputError("a log sweep cannot start at 0 Hz", "start")
        return start, stop

    def frequencies(self, data: Network | None = None) -> Reals:
        if data and self == Sweep():
            return data.f
        start, stop = self.ends(data)
        return (np.geomspace if self.scale == "log" else np.linspace)(start, stop, self.points or 401 ** (stop > start))


@dataclass(frozen=True)
class Design:
    """Tiles are rows 1 to N. Node 0 is the input of row 1, and node k follows row k."""

    tiles: tuple[Tile, ...] = ()
    title: str = ""
    reference: float = 50.0
    source: Source = Source()
    sweep: Sweep = Sweep()
    goals: tuple[Goal, ...] = ()
    view: View = field(default_factory=View)
    variables: tuple[Variable, ...] = ()
    expressions: Expressions = ()
    # The file's own presets. A save adds any that a tile uses.
    cables: tuple[Cable, ...] = field(default=(), compare=False)
    # Set where the design only wraps a measurement file: the port that it is seen from.
    port: int = 0
    # The file's other blocks by section, so that a save keeps their comments.
    texts: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)
    notices: tuple[str, ...] = field(default=(), compare=False, repr=False)

    FIELDS = (
        Field("title", "Title", "Shown at the top of the screen.", ""),
        Number("reference", "Reference", "For S, SWR and the Smith chart.", 50.0, unit="Ω", positive=True),
        Integer("port", "Port", "The app sets this when it wraps a measurement file: the port it is seen from.", 0),
    )

    def __post_init__(self) -> None:
        object.__setattr__(self, "tiles", tuple(self.tiles))
        limits.check(len(self.tiles), limits.TILES, "tiles")
        rows: dict[str, int] = {}
        for row, tile in enumerate(self.tiles, 1):
            if tile.name and rows.setdefault(tile.name, row) != row:
                raise RowError(row, f"the name {quoted(tile.name)} is taken by row {rows[tile.name]}", "name")
            if row < len(self.tiles) and tile.is_one_port:
                raise RowError(row, "a one-port ends the ladder, so it must be the last row", "kind")
        self.sweep.ends(self.grid_data)

    @staticmethod
    def of_network(data: Network | Measured, port: int = 1) -> "Design":
        """A file as a ladder: a one-port is that tile; more ports are that tile and a matched load."""
        measured = data if isinstance(data, Measured) else Measured(data)
        network = measured.network
        ports = (port, 2 if port == 1 else 1)[: network.ports]
        index = [network.port_index(number) for number in ports]
        notices, references = network.notices, network.references
        if references is None:
            notices += (f"{network.name}: its references are complex or vary, so gamma and SWR are given at 50 Ω",)
        answers = dict(zip(("freq_unit", "x_sign"), (answer or None for answer in measured.answers), strict=True))
        tiles = [Tile.of("data", file=measured, ports=None if port == 1 and network.ports < 3 else ports, **answers)]
        if network.ports > 1 and references:
            tiles.append(Tile.of("load", z=references[index[1]]))
        joint = "_" * (port > 9)
        view = View(left=tuple(f"s{to}{joint}{port}.db" for to in ports[::-1])) if network.ports > 1 else View()
        view = View("rect", left=("s21.db",)) if "S11" in network.unmeasured else view
        reference = references[index[0]] if references else 50.0
        return Design(tuple(tiles), reference=reference, view=view, port=port, notices=notices)

    @property
    def whole_file(self) -> Network | None:
        """The wrapped file, until the ladder is changed. `s21` and its kin then reach all of its entries."""
        measured = self.tiles[0].measured if self.port and 1 <= len(self.tiles) <= 2 else None
        if measured is None or self.port > measured.network.ports or (measured.network.unmeasured and self.port > 1):
            return None
        wrapped = Design.of_network(measured, self.port)
        same = [tile.given for tile in wrapped.tiles] == [tile.given for tile in self.tiles]
        return measured.network if same and wrapped.reference == self.reference else None

    @cached_property
    def terminated(self) -> bool:
        return bool(self.tiles) and self.tiles[-1].ends_ladder

    @cached_property
    def last_node(self) -> int:
        return len(self.tiles) - self.terminated

    @property
    def source_z(self) -> complex:
        return complex(self.reference) if self.source.z is None else self.source.z

    @property
    def grid_data(self) -> Network | None:
        """The measured data whose points are the default sweep: the last in the ladder."""
        return next((tile.measured.network for tile in reversed(self.tiles) if tile.measured), None)

    def with_data_notices(self) -> "Design":
        """With what the readers said of its measured data among its `notices`."""
        said = (notice for tile in self.tiles if tile.measured for notice in tile.measured.network.notices)
        return replace(self, notices=tuple(dict.fromkeys((*self.notices, *said))))

    @cached_property
    def one_way(self) -> dict[int, Network]:
        """By row, the data tiles whose S12 and S22 were not measured."""
        found = {
            row: tile.measured.network
            for row, tile in enumerate(self.tiles, 1)
            if tile.kind == "data" and tile.measured and not (tile.bypassed or tile.values["symmetric"])
        }
        return {row: network for row, network in found.items() if network.unmeasured}

    def impedance_is_known(self, node: int) -> bool:
        return not any(row > node and "S11" in network.unmeasured for row, network in self.one_way.items())

    def frequencies(self) -> Reals:
        return self.sweep.frequencies(self.grid_data)

    def label(self, row: int) -> str:
        tile = self.tiles[row - 1]
        return f"row {row} ({tile.name or tile.kind})"

    def row_of(self, name: str | int) -> int:
        """The row that a tile's name or a row number means."""
        text = str(name).strip()
        if text.isascii() and text.isdigit():
            if len(text) > 9 or not 1 <= int(text) <= len(self.tiles):
                raise InputError(f"there is no row {text}; the rows are 1 to {len(self.tiles)}")
            return int(text)
        names = [tile.name for tile in self.tiles]
        for candidates, wanted in ((names, text), ([name.lower() for name in names], text.lower())):
            if text and candidates.count(wanted) == 1:
                return candidates.index(wanted) + 1
        raise unknown("tile", text, [name or str(row) for row, name in enumerate(names, 1)])

    def spliced(self, row: int, count: int, tiles: Iterable[Tile]) -> "Design":
        """With `count` rows, from `row` on, replaced by `tiles`."""
        new = [tile.following(self.numbers) for tile in tiles]
        return replace(self, tiles=(*self.tiles[: row - 1], *new, *self.tiles[row - 1 + count :]))

    @cached_property
    def variable_by_name(self) -> dict[str, Variable]:
        return {variable.name: variable for variable in self.variables}

    @cached_property
    def numbers(self) -> dict[str, Any]:
        """The variables' values."""
        return resolve(self.variables)

    def with_variables(self, variables: Iterable[Variable]) -> "Design":
        """With these variables instead, and everything that follows them worked out again."""
        variables = tuple(variables)
        limits.check(len(variables), limits.TILES, "variables")
        scope, tiles = Scope(variables=resolve(variables)), []
        for row, tile in enumerate(self.tiles, 1):
            with located(self.label(row)):
                tiles.append(tile.following(scope.variables or {}))
        source, sweep = (changed(record, dict(record.expressions), scope) for record in (self.source, self.sweep))
        base = changed(self, dict(self.expressions), scope) if self.expressions else self
        return replace(base, tiles=tuple(tiles), source=source, sweep=sweep, variables=variables)

    def with_variable(self, variable: Variable) -> "Design":
        return self.with_variables((self.variable_by_name | {variable.name: variable}).values())

    def free_name(self, prefix: str) -> str:
        taken = {tile.name.lower() for tile in self.tiles}
        return next(name for n in range(1, len(taken) + 2) if (name := f"{prefix}{n}").lower() not in taken)

    def set(self, target: str, value: Any, scope: Scope | None = None) -> "Design":
        """A copy with one value changed: `C1.c`, `3.length`, `source.power` or a variable. An empty value clears it.

        `variables.NAME` also makes a new variable.
        """
        owner, dot, name = target.strip().rpartition(".")
        value = None if isinstance(value, str) and not value.strip() else value
        scope = replace(scope or Scope(), variables=self.numbers)
        section = "" if owner in (tile.name for tile in self.tiles) else owner
        if section == "variables" or (not dot and name in self.variable_by_name):
            new = Variable.parse(name, value)
            return self.with_variable(new if dot else new.in_place_of(self.variable_by_name[name]))
        with located(owner or target):
            if not dot:
                raise (
                    unknown("variable", name, self.variable_by_name)
                    if self.variables
                    else InputError("name a tile and a field, like C1.c or 3.length")
                )
            if section in ("source", "sweep"):
                record = changed(getattr(self, owner), {name: value}, scope)
                design, fields = replace(self, **{owner: record}), record.FIELDS
            else:
                row = self.row_of(owner)
                tile = self.tiles[row - 1].set(scope, **{name: value})
                design, fields = self.spliced(row, 1, [tile]), tile.declaration.fields
        doubts = unlikely_values(owner, fields, {name: value})
        return replace(design, notices=(*design.notices, *doubts)) if doubts else design


class RowError(InputError):
    """A tile that is sound alone but not in its place."""

    def __init__(self, row: int, message: str, field: str) -> None:
        super().__init__(f"row {row}: {message}", field)
        self.row = row


def changed(record: Any, raw: Mapping[str, Any], scope: Scope | None = None) -> Any:
    """A copy of a Source, Sweep, View or Design with these values read into it; None restores a default."""
    values, expressions = split_derived(
        parse_values(record.FIELDS, raw, scope or Scope()), getattr(record, "expressions", ())
    )
    defaults = {field.name: field.default for field in record.FIELDS}
    superseded = [name for field in record.FIELDS if values.get(field.name) is not None for name in field.replaces]
    values = dict.fromkeys(superseded) | values
    expressions = tuple(item for item in expressions if values.get(item[0], 0) is not None)
    values = {name: defaults[name] if value is None else value for name, value in values.items()}
    return replace(record, **values, **({"expressions": expressions} if hasattr(record, "expressions") else {}))
