"""What a tool declares. The one declaration makes both its command and its form."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from pathlib import Path
from typing import Any

from ...core.aids.tdr import TdrProfile
from ...core.design.design import Design
from ...core.formats.textfile import write_text
from ...core.formats.touchstone.writer import write_network
from ...core.ladder.result_tables import Columns
from ...core.network.network import Network
from ...core.numeric import Reals
from ...core.values.fields.field import Field
from ...core.values.fields.scope import Values
from ..plots.rect import Rect


@dataclass(frozen=True)
class Param:
    """A field, and how the command line gives it: as `--its-name`, or by position where it has no `--`."""

    field: Field
    metavar: str = ""
    positional: bool = False
    # On the command line a second field may follow in the same word, as in FILE:PORT.
    joined: tuple[str, Field] | None = None
    # What the app's form starts with: see `dialog._starting_value`.
    start: str = ""
    in_app: bool = True

    @property
    def fields(self) -> list[Field]:
        return [self.field, self.joined[1]] if self.joined else [self.field]


@dataclass
class Job:
    """One run of a tool."""

    values: Values
    design: Design = field(default_factory=Design)
    # A slow tool reports a share done and a remark, and stops early if this returns False.
    progress: Callable[[float, str], bool] = lambda _share, _remark: True

    def __getitem__(self, name: str) -> Any:
        return self.values[name]


@dataclass(frozen=True)
class Extra:
    """A further result, saved only on request; then its notices are shown."""

    content: Network | Columns
    notices: Sequence[str] = ()

    def write(self, path: Path) -> list[str]:
        if isinstance(self.content, Network):
            return [*self.notices, *write_network(self.content, path)]
        write_text(path, self.content.csv())
        return [*self.notices]

    @property
    def suffix(self) -> str:
        return f".s{self.content.ports}p" if isinstance(self.content, Network) else ".csv"


@dataclass(frozen=True)
class Candidate:
    """One of several designs to choose from."""

    design: Design
    lines: Sequence[str]


@dataclass
class Outcome:
    lines: Sequence[str] = ()
    notices: Sequence[str] = ()
    network: Network | None = None
    # For `write_network`.
    writing: Mapping[str, Any] = field(default_factory=dict)
    design: Design | None = None
    extras: Mapping[str, Extra] = field(default_factory=dict)
    candidates: Sequence[Candidate] = ()
    # A plot for the command to print; and what the app draws instead.
    plot: Rect | None = None
    envelopes: Mapping[str, tuple[Reals, Reals]] = field(default_factory=dict)
    profile: TdrProfile | None = None
    # What --format json and --format csv print.
    facts: Any = None
    columns: Columns | None = None


class Group(Enum):
    """The job that a tool is for: its menu in the app, and its section of `rftiles --help`."""

    DESIGN = "Design a network"
    CHECK = "Check a design"
    PARTS = "Make parts"
    CABLES = "Cables"
    MEASURE = "Measure"
    FILES = "Work on measurement files"
    CAL = "Calibrate"

    @property
    def label(self) -> str:
        return self.name.lower()


@dataclass(frozen=True)
class Tool:
    command: str
    group: Group
    # Its word in the group's menu.
    label: str
    title: str
    help: str
    examples: tuple[str, ...]
    params: tuple[Param, ...]
    run: Callable[[Job], Outcome]
    # It works on a design: the command's INPUT, or the one open in the app.
    on_design: bool = False
    # What -o writes: "network", "design", or nothing.
    writes: str = ""
    formats: tuple[str, ...] = ()
    # The help of each option that saves an extra, by the extra's name.
    extras: Mapping[str, str] = field(default_factory=dict)
    keys: str = ""
    # Other words that people would search the palette for.
    keywords: str = ""
    # In the app it runs without showing its form first.
    at_once: bool = False
    # It reports progress and can be stopped.
    slow: bool = False

    @property
    def fields(self) -> list[Field]:
        return [declared for param in self.params for declared in param.fields]
