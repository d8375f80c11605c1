"""Look into a measurement file: its entries, its ports, and a second file to compare with."""

from dataclasses import replace
from pathlib import Path

from ...core.design.design import Design
from ...core.documents.inputs import read_input
from ...core.errors import InputError
from ...core.formats.measured import Measured
from ...core.ladder.solver import solve
from ...core.values.quantity_syntax import parse_quantity
from ..desk import Hints
from ..modes.files import FilePicker
from ..modes.picker import Item, Picker
from ..state.settings import UserPreferences
from ..workspace import Workspace
from .forms import data_folder


class EntryPicker(Picker):
    """Enter plots an entry or takes it off, and the list stays open."""

    def __init__(self, space: Workspace) -> None:
        network = space.design.whole_file
        ports = range(1, (network.ports if network else 2) + 1)
        self.space, self.labels = space, (network.modes or network.port_names) if network else ()
        self.entries = {f"s{i}{'_' * (max(i, j) > 9)}{j}": (i, j) for j in ports for i in ports}
        super().__init__(space.desk, "Entries to plot", self._items())

    def _items(self) -> list[Item]:
        def detail(name: str, i: int, j: int) -> str:
            shown = "● plotted  " if f"{name}.db" in self.space.view.left else ""
            return shown + (f"from {self.labels[j - 1]} to {self.labels[i - 1]}" if self.labels else "")

        return [
            Item(name, lambda name=name: self._toggle(name), detail(name, *at)) for name, at in self.entries.items()
        ]

    def _toggle(self, name: str) -> None:
        shown = [text.removesuffix(".db") for text in self.space.view.left if text.removesuffix(".db") in self.entries]
        shown = [other for other in shown if other != name] if name in shown else [*shown, name]
        reflections = tuple(entry for entry in shown if len(set(self.entries[entry])) == 1)
        left = tuple(f"{entry}.db" for entry in shown)
        self.space.look(plot="rect", left=left, left_range=None, smith=reflections or ("gamma",))

    def choose(self, item: Item) -> None:
        item.choose()
        self.items = self._items()
        self.entry.key("ctrl+u")
        self.shown = self.filtered()
        self.index = [other.label for other in self.shown].index(item.label)

    def hints(self) -> Hints:
        return [("↑↓", "move"), ("Enter", "plot it, or take it off"), ("Esc", "done")]


def choose_port(space: Workspace) -> None:
    network, design = space.design.whole_file, space.design
    if network is None or design.tiles[0].measured is None:
        raise InputError("this is for a measurement file opened by itself; in a ladder, edit the data tile's ports")
    measured = design.tiles[0].measured

    def view_from(port: int) -> None:
        wrapped, unsaved = Design.of_network(measured, port), space.document.unsaved
        space.change(replace(design, tiles=wrapped.tiles, reference=wrapped.reference, port=port))
        entries = all(parse_quantity(text).entry for text in space.view.left)
        space.look(node=0, smith=("gamma",), left=wrapped.view.left if entries else space.view.left)
        if not unsaved and not space.document.path:
            space.document.mark_saved()  # looking at a file from another side is not work to lose

    names = network.modes or network.port_names or [""] * network.ports
    items = [Item(f"port {port}", lambda port=port: view_from(port), name) for port, name in enumerate(names, 1)]
    Picker(space.desk, "Impedance and SWR at", items, numbered=True, index=design.port - 1).open()


def overlay(space: Workspace) -> None:
    def read(path: Path, answers: dict[str, str]) -> None:
        found = read_input(path, **answers, user=UserPreferences())
        if isinstance(found, Measured):
            found = Design.of_network(found, min(space.design.port or 1, found.network.ports))
        space.desk.warn(found.notices)
        if found.reference != space.design.reference:
            # The two are only comparable on one chart at one reference.
            found = replace(found, reference=space.design.reference)
            space.desk.warn([f"{path.name} has another reference, and is shown at this design's"])
        space.other, space.other_label = solve(found), path.name
        space.desk.say("Press f to drop the overlay.")

    FilePicker(space.desk, "Overlay", data_folder(space), read).open()
