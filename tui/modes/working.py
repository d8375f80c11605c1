"""Run a slow job in a thread, so that the app stays responsive."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Generic, TypeVar

from ..desk import Desk, Hints, Mode
from ..plots.canvas import Canvas, Ink

Result = TypeVar("Result")
_REPAINT_SECONDS = 0.1


class Working(Mode, Generic[Result]):
    """`job` is given a function to report to, which returns False once the user has asked it to stop."""

    def __init__(
        self,
        desk: Desk,
        title: str,
        job: Callable[[Callable[[float, str], bool]], Result],
        done: Callable[[Result], object],
    ) -> None:
        super().__init__(desk)
        self.title, self.done = title, done
        self.share, self.remark, self.stopping, self._painted = 0.0, "starting", False, 0.0
        pool = ThreadPoolExecutor(1)
        self.future = pool.submit(job, self._report)
        self.future.add_done_callback(lambda _: desk.wake())
        pool.shutdown(wait=False)

    def _report(self, share: float, remark: str) -> bool:
        self.share, self.remark = share, remark
        if time.monotonic() - self._painted > _REPAINT_SECONDS:
            self._painted = time.monotonic()
            self.desk.wake()
        return not (self.stopping or self.desk.finished)

    def poll(self) -> None:
        if self.future.done():
            self.close()
            self.done(self.future.result())

    def key(self, key: str) -> None:
        self.stopping |= key in ("escape", "ctrl+c", "q")

    def hints(self) -> Hints:
        return [("Esc", "stop, and keep the best so far")]

    def draw(self, canvas: Canvas) -> None:
        line = canvas.part(0, canvas.height - 1).clear()
        filled = round(20 * self.share)
        bar = [("━" * filled, Ink.ACCENT), ("─" * (20 - filled), Ink.GRID)]
        line.write_pieces(
            1, 0, [(f"{self.title} ", Ink.TEXT), *bar, (f" {'stopping' if self.stopping else self.remark}", Ink.DIM)]
        )
