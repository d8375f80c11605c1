"""What the bench screen holds."""

from collections.abc import Callable
from pathlib import Path

from ...core.bench.model import Bench, Row
from ...core.documents.bench_file import format_bench
from ..desk import Desk
from ..modes.screen import Screen
from ..state.document import Document

BLOCK_TITLES = {
    "lines": "Connecting lines",
    "diode": "Diode model",
    "standards": "Calibrating loads",
    "frequency": "Frequency",
    "calibration": "Calibration",
    "points": "Measurements",
}


class BenchState(Screen):
    def __init__(self, desk: Desk, document: Document[Bench]) -> None:
        super().__init__(desk)
        self.document = document
        self.number = document.value.rows[0].number if document.value.rows else 1
        self.block = "points"
        self.show_model = self.show_measured = True

    @property
    def bench(self) -> Bench:
        return self.document.value

    @property
    def row(self) -> Row:
        """A row exists only once something is put in it."""
        return next((row for row in self.bench.rows if row.number == self.number), Row(self.number))

    def formatter(self) -> Callable[[Path], str]:
        bench = self.bench
        return lambda _folder: format_bench(bench)
