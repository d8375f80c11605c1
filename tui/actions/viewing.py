"""The marker, and what the plots show."""

import cmath
from dataclasses import replace

import numpy as np

from ...core.design.sweep import Sweep
from ...core.errors import InputError
from ...core.ladder.markers import find_extreme, next_resonance
from ...core.values.fields.scope import Scope
from ...core.values.notation import hertz, plain, prefix_for, span
from ...core.values.units import parse_real
from ..modes.prompts import Options, Prompt
from ..state.settings import UserPreferences
from ..workspace import Workspace
from .forms import edit_view
from .measurements import EntryPicker

_ZOOMS = (0.25, 0.5, 0.7, 1.0, 1.4, 2.0, 3.0, 5.0, 10.0, 20.0, 50.0)
_TRACE_SETS = {
    "SWR": (("swr",), ()),
    "R,X": (("z.re", "z.im"), ()),
    "|Z|": (("z.mag",), ("z.deg",)),
    "RL": (("rl",), ()),
    "S21": (("s21.db", "s11.db"), ()),
    "gains": (("gt.db", "gmax.db"), ("k",)),
}


def _show_range(space: Workspace, centre: float, factor: float = 1, shift: float = 0) -> None:
    """Scale the rectangular plot's span by `factor` about `centre`, then move it by `shift` spans."""
    scene, f = space.scene(), space.solution().f
    log = scene.is_log() and f[-1] > 0
    forward, back = (np.log, np.exp) if log else (np.float64, np.float64)
    first, last = forward(f[f > 0][0] if log else f[0]), forward(f[-1])
    low, high = map(forward, scene.x_range())
    width = max((high - low) * factor, (last - first) * 1e-4)
    if width >= (last - first) * 0.999:
        space.look(frequency_range=None)
        return
    middle = forward(centre) if centre else (low + high) / 2
    low = min(max(middle + (shift - 0.5) * width, first), last - width)
    ends = (float(plain(back(low), 12)), float(plain(back(low + width), 12)))
    space.look(frequency_range=ends if ends[0] < ends[1] else None)


def put_marker(space: Workspace, frequency: float) -> None:
    f = space.design.frequencies()
    if not f[0] <= frequency <= f[-1]:
        raise InputError(f"{hertz(frequency)} is outside the sweep, {span(f[0], f[-1])}")
    space.look(marker=frequency)
    shown = space.view.frequency_range
    if shown and not shown[0] <= frequency <= shown[1]:
        _show_range(space, frequency)


def move_marker(space: Workspace, direction: int, far: bool = False) -> None:
    f, marker = space.design.frequencies(), space.marker()
    low, high = np.searchsorted(f, space.view.frequency_range or (f[0], f[-1]))
    step = max((high - low) // (20 if far else 1000), 1)
    index = np.searchsorted(f, marker, "right") - 1 + step if direction > 0 else np.searchsorted(f, marker) - step
    put_marker(space, float(f[min(max(index, 0), len(f) - 1)]))


def ask_frequency(space: Workspace) -> None:
    f = space.design.frequencies()
    unit = prefix_for(space.marker() or f[-1], "Hz")[0]
    accept = lambda text: put_marker(space, parse_real(text, "Hz", unit))  # noqa: E731
    Prompt(space.desk, f"Marker to ({unit}):", accept, example=span(f[0], f[-1])).open()


def _found(space: Workspace, frequency: float | None, what: str) -> None:
    if frequency is None:
        raise InputError(f"there is no {what} in this sweep")
    f = space.solution().f
    put_marker(space, min(max(float(plain(frequency, 8)), float(f[0])), float(f[-1])))


def seek_extreme(space: Workspace, largest: bool) -> None:
    """Of the rectangular plot's first trace, within what it shows."""
    scene = space.scene()
    quantity = scene.rect_quantities()[0].text if scene.rect_quantities() else f"swr@{scene.node}"
    low, high = space.view.frequency_range or (0, np.inf)
    within = (scene.solution.f >= low) & (scene.solution.f <= high)
    _found(space, find_extreme(scene.solution, quantity, largest, within), f"value of {quantity}")
    space.desk.say(f"At the {'maximum' if largest else 'minimum'} of {quantity}.")


def seek_resonance(space: Workspace) -> None:
    _found(space, next_resonance(space.solution(), space.scene().node, space.marker()), "resonance")


def watch_row(space: Workspace) -> None:
    node = max(space.row - 1, 0)
    space.look(node=0 if space.scene().node == node else node)


def ask_node(space: Workspace) -> None:
    last = space.design.last_node

    def accept(text: str) -> None:
        if text not in map(str, range(last + 1)):
            raise InputError(f"the nodes are 0 to {last}")
        space.look(node=int(text))

    Prompt(space.desk, "Show node:", accept, example=f"0 to {last}").open()


def swap_plot(space: Workspace) -> None:
    space.look(plot="rect" if space.view.plot == "smith" else "smith")


def zoom(space: Workspace, direction: int) -> None:
    if space.view.plot == "rect":
        _show_range(space, space.marker(), 0.5**direction)
        return
    further = [level for level in _ZOOMS[::direction] if (level - space.view.zoom) * direction > 0]
    level = further[0] if further else space.view.zoom
    space.look(zoom=level, centre=space.view.centre if level > 1 else None)


def pan(space: Workspace, direction: int) -> None:
    """The Smith chart pans between two useful places: its centre and the marker."""
    if space.view.plot == "rect":
        _show_range(space, 0, shift=direction / 4)
        return
    z = space.at_marker()[f"z@{space.scene().node}"].item()
    usable = direction > 0 and cmath.isfinite(z) and abs(z) < 1e12
    space.look(centre=complex(round(z.real, 3), round(z.imag, 3)) if usable else None)


def reset_scales(space: Workspace) -> None:
    space.look(zoom=1.0, centre=None, frequency_range=None, left_range=None, right_range=None)


def freeze(space: Workspace) -> None:
    space.other, space.other_label = None if space.other else space.solution(), "frozen"


def choose_traces(space: Workspace) -> None:
    def show(left: tuple[str, ...], right: tuple[str, ...]) -> None:
        space.look(plot="rect", left=left, right=right, left_range=None, right_range=None)

    options = [(label, lambda sides=sides: show(*sides)) for label, sides in _TRACE_SETS.items()]
    Options(
        space.desk,
        "PLOT?",
        [*options, ("entries", lambda: EntryPicker(space).open()), ("other", lambda: edit_rect(space))],
    ).open()


def edit_rect(space: Workspace) -> None:
    edit_view(space, "rect", ("left", "right", "left_range", "right_range", "frequency_range", "axis"))


def edit_smith(space: Workspace) -> None:
    edit_view(space, "smith", ("smith", "grid", "swr_circle", "path", "stability", "zoom", "centre"))


def sweep_shown(space: Workspace) -> None:
    """Spend all the points on what the rectangular plot is zoomed to."""
    if not space.view.frequency_range:
        raise InputError("zoom the rectangular plot first: v shows it, and z zooms")
    start, stop = space.scene().x_range()
    sweep = replace(space.design.sweep, start=start, stop=stop, band=None, expressions=())
    space.change(replace(space.design, sweep=sweep))
    space.look(frequency_range=None)


def default_sweep(space: Workspace) -> None:
    space.change(replace(space.design, sweep=Sweep()))


def ask_sweep(space: Workspace) -> None:
    def accept(text: str) -> None:
        space.change(replace(space.design, sweep=Sweep.parse(text, Scope(bare_unit="MHz", user=UserPreferences()))))
        space.look(frequency_range=None)

    Prompt(space.desk, "Sweep (MHz):", accept, example="START:STOP, START:STOP:POINTS, or a band such as 40m").open()


def choose_region(space: Workspace) -> None:
    names = ("Europe, Africa", "the Americas", "Asia, Pacific")
    options = [(name, lambda region=region: space.desk.remember(region=region)) for region, name in enumerate(names, 1)]
    Options(
        space.desk, "IARU REGION?", options, note=f"Band names now mean region {space.desk.settings.region}."
    ).open()
