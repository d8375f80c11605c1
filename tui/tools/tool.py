"""What a tool declares. The one declaration makes both its command and its form."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ...core.design import Design
from ...core.fields import Field, Values
from ...core.formats.results import Columns
from ...core.network import Network


@dataclass(frozen=True)
class Param:
    """A field, and how the command line gives it: as `--its-name`, or by position where it has no `--`."""

    field: Field
    metavar: str = ""
    positional: bool = False
    # On the command line a second field may follow in the same word, as in FILE:PORT.
    joined: tuple[str, Field] | None = None
    # In the app the form starts with this: "data" for the selected measurement, "marker", or "node".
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


@dataclass
class Outcome:
    lines: Sequence[str] = ()
    notices: Sequence[str] = ()
    network: Network | None = None
    # For `write_network`.
    writing: Mapping[str, Any] = field(default_factory=dict)
    design: Design | None = None
    # What --format json and --format csv print.
    facts: Any = None
    columns: Columns | None = None


@dataclass(frozen=True)
class Tool:
    command: str
    menu: str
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
    keys: str = ""

    @property
    def fields(self) -> list[Field]:
        return [declared for param in self.params for declared in param.fields]
