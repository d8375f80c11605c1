"""Vary chosen values within bounds until the goals are met."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..design.design import Design
from ..design.goals import Goal
from ..design.knobs import Knob
from ..errors import InputError, located
from .goal_checker import POINTS, GoalChecker, Verdict
from .goal_search import Cancelled, GoalSearch, Progress
from .varied import Varied, parse_varied

_MOST_VALUES = 60


@dataclass(frozen=True)
class Optimum:
    """The best design found, whether or not it meets the goals."""

    design: Design
    verdicts: list[Verdict]
    varied: list[Varied]
    at_bounds: list[Knob]
    cancelled: bool


def never_cancel(_done: float, _remark: str) -> bool:
    """The `Progress` of a job that nobody watches."""
    return True


def optimize(
    design: Design, vary: Sequence[str], goals: Sequence[Goal], seed: int = 0, progress: Progress = never_cancel
) -> Optimum:
    """Each of `vary` is as `parse_varied` takes it. The same seed gives the same result.

    When `progress` returns False, it stops and keeps the best so far.
    """
    if not goals:
        raise InputError("there is no goal; give one like 'swr < 1.5 in 7MHz:7.3MHz'", "goal")
    varied = [item for text in vary for item in parse_varied(design, text)]
    has_repeats = len({item.knob for item in varied}) < len(varied)
    if has_repeats or not 1 <= len(varied) <= _MOST_VALUES:
        raise InputError(f"name from 1 to {_MOST_VALUES} values to vary, each once", "vary")
    search = GoalSearch(design, varied, GoalChecker(design, goals), progress)
    cancelled = False
    try:
        search.run(seed)
    except Cancelled:
        cancelled = True
    best = replace(design, goals=tuple(goals))
    with located("the best values cannot be built, so give tighter bounds"):
        for item, share in zip(varied, search.best, strict=True):
            best = item.knob.turned(best, float(item.size(share)), 7)
    at_bounds = [item.knob for item, share in zip(varied, search.best, strict=True) if not 1e-4 < share < 1 - 1e-4]
    # The verdict also looks at nine points between each two that the search saw.
    verdicts = GoalChecker(best, goals, 10 * (POINTS - 1) + 1).verdicts(best)
    return Optimum(best, verdicts, varied, at_bounds, cancelled)
