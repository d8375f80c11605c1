"""The state of the main screen: the design, its solution, and what is selected."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from ..core import limits
from ..core.design.design import Design
from ..core.design.knobs import Knob, knobs_of_row
from ..core.design.sweep import Sweep
from ..core.documents.design_writer import format_design
from ..core.ladder.solver import Solution, Solver
from ..core.numeric import Reals
from ..core.tiles.tile import Tile
from .desk import Desk
from .modes.screen import Screen
from .plots.scene import Scene
from .state.document import Document

STEPS = ("0.01 %", "0.1 %", "1 %", "5 %", "20 %", "E24", "E12")


class Workspace(Screen):
    def __init__(self, desk: Desk, document: Document[Design]) -> None:
        super().__init__(desk)
        self.document = document
        # The view is kept out of the document, so that looking around is neither undone nor unsaved work.
        self.view = document.value.view
        # Row 0 is the source.
        self._row, self.step = 1, "1 %"
        self.knob: Knob | None = None
        self.clipboard: Tile | None = None
        self.other: Solution | None = None
        self.other_label = ""
        self.one_plot = False
        # A tolerance run's envelopes, and the design that they hold for.
        self.spread: tuple[Design, Mapping[str, tuple[Reals, Reals]]] | None = None
        # A design to show in place of the real one, until a tool's result is applied or dropped.
        self.preview: Design | None = None
        self._solvers = (Solver(), Solver())
        self._solutions: list[Solution | None] = [None, None]
        self._check_size(document.value)

    @property
    def design(self) -> Design:
        return self.preview or self.document.value

    @property
    def row(self) -> int:
        return min(self._row, len(self.design.tiles))

    def select(self, row: int) -> None:
        row = min(max(row, 0), len(self.design.tiles))
        if row != self._row:
            self._row, self.knob = row, None
            self.document.end_run()

    @property
    def tile(self) -> Tile | None:
        return self.design.tiles[self.row - 1] if self.row else None

    def knobs(self) -> list[Knob]:
        return knobs_of_row(self.design, self.row)

    def current_knob(self) -> Knob | None:
        knobs = self.knobs()
        return self.knob if self.knob in knobs else knobs[0] if knobs else None

    @staticmethod
    def _check_size(design: Design) -> None:
        points = design.sweep.points or (len(design.grid_data.f) if design.grid_data else 401)
        limits.check(points * len(design.tiles), limits.TILE_POINTS, "tiles times points")

    def change(self, design: Design, run: object = None) -> None:
        self._check_size(design)
        before = self.document.value
        self.document.change(design, run)
        wrapped = before.whole_file
        if wrapped and (before.port > 1 or wrapped.ports > 2) and not design.whole_file:
            self.look(left=("s21.db", "s11.db"), right=(), smith=("gamma",))
            self.desk.warn(
                [f"s21 and its kin now mean the ladder, which starts at port {before.port} of {wrapped.name}"]
            )

    def look(self, **changes: Any) -> None:
        self.view = replace(self.view, **changes)

    def solution(self) -> Solution:
        """Solved only when something is drawn or asked for, so that a held key costs nothing between frames."""
        last = self._solutions[0]
        if last is None or last.design is not self.design:
            last = self._solutions[0] = self._solvers[0].solve(self.design)
        return last

    def marker(self) -> float:
        """Until it is moved it stands mid-sweep, or at a measured antenna's best match."""
        f = self.design.frequencies()
        if self.view.marker is None or not f[0] <= self.view.marker <= f[-1]:
            index = len(f) // 2
            if self.view.marker is None and self.design.port and not self.design.last_node:
                index = int(np.argmin(np.nan_to_num(self.solution()["gamma.mag"], nan=np.inf)))
            self.look(marker=float(f[index]))
        return self.view.marker or 0.0

    def at_marker(self) -> Solution:
        """Solved at the marker's own frequency, which need not be one of the sweep's."""
        last, marker = self._solutions[1], self.marker()
        if last is None or last.design is not self.design or last.f[0] != marker:
            last = self._solutions[1] = self._solvers[1].solve(self.design, [marker])
        return last

    def scene(self) -> Scene:
        at_marker = self.at_marker()
        envelopes = self.spread[1] if self.spread and self.spread[0] == self.design else {}
        return Scene(
            self.solution(), self.view, at_marker, self.other, self.other_label, envelopes, self.desk.settings.region
        )

    def notices(self) -> Sequence[str]:
        """The sweep's, and any more that the marker earns by standing between measured points."""
        swept = self.solution().notices
        if self.design.grid_data is None or self.design.sweep != Sweep():
            return swept
        return list(dict.fromkeys((*swept, *self.at_marker().notices)))

    def formatter(self) -> Callable[[Path], str]:
        return partial(format_design, replace(self.document.value, view=self.view))
