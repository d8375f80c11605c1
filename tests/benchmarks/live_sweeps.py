"""The app in a real pseudo-terminal, sweeping a simulated analyser."""

import itertools
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from in_terminal import LARGE, filter_design, megabytes
from rftiles.core import load_design
from simulators import RFTILES_ALONE, BinaryVna, RigExpertAnalyser, ShellVna, antenna
from terminal import Terminal

POINTS, POINT_SECONDS = 401, 0.002


class Drifting:
    """An antenna that differs in each sweep, so that every one is drawn. It notes when each begins."""

    def __init__(self, start):
        self.start, self.begun, self._ohms = start, [], itertools.cycle(range(30, 60))
        self._now = 30

    def __call__(self, f):
        first = f[0] if hasattr(f, "__len__") else f
        if first == self.start and not (self.begun and time.perf_counter() < self.begun[-1] + 0.05):
            self.begun.append(time.perf_counter())
            self._now = next(self._ohms)
        return antenna(f, self._now)


@contextmanager
def sweeping(simulator, *options):
    """The 13-tile design, with the analyser as its load."""
    path = filter_design(POINTS)
    simulator.subject = Drifting(load_design(path).sweep.start)
    folders = dict.fromkeys(("XDG_CONFIG_HOME", "XDG_STATE_HOME"), tempfile.mkdtemp(dir=Path.cwd()))
    with Terminal([*RFTILES_ALONE, path, "--device", simulator.path, *options], LARGE, folders) as terminal:
        terminal.wait_for("s old")
        yield terminal
    simulator.unplug()


def wait_for_sweeps(terminal, simulator, count):
    """Their starting times. A part is tuned twice a second meanwhile."""
    begun, keys = simulator.subject.begun, itertools.cycle("+-")
    first, next_key = len(begun), 0.0
    while len(begun) < first + count:
        assert time.perf_counter() < begun[-1] + 10, "the sweeps have stopped"
        if time.perf_counter() > next_key:
            terminal.press(next(keys))
            next_key = time.perf_counter() + 0.5
        terminal.read(0.05)
        terminal.output.clear()
    return begun[first : first + count]


def cycle():
    """By analyser: the mean seconds from one sweep to the next, and the device's own share of that."""
    found = {}
    for name, make, options in (
        ("NanoVNA, binary", ShellVna, ()),
        ("NanoVNA, text", lambda **rest: ShellVna("mid", **rest), ()),
        ("V2", BinaryVna, ()),
        ("RigExpert", RigExpertAnalyser, ("--driver", "rigexpert")),
    ):
        simulator = make(point_seconds=POINT_SECONDS)
        with sweeping(simulator, *options) as terminal:
            times = wait_for_sweeps(terminal, simulator, 13)
        found[name] = ((times[-1] - times[0]) / (len(times) - 1), POINTS * POINT_SECONDS)
    return found


def memory():
    """The app's, after 100 sweeps and after 1,000 more, from a device that takes no time."""
    simulator, found = ShellVna(), []
    with sweeping(simulator) as terminal:
        for count in (100, 1000):
            wait_for_sweeps(terminal, simulator, count)
            found.append(megabytes(terminal))
    return found
