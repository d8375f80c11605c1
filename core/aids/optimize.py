"""Vary chosen values within bounds until the goals are met."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..design.design import Design
from ..design.goals import Goal
from ..design.knobs import Knob
from ..errors import InputError, located
from ..numeric import Reals
from .goal_checker import POINTS, GoalChecker, Verdict
from .goal_search import Cancelled, GoalSearch, Progress
from .objective import Objective, ObjectiveSearch, Reached
from .varied import Varied, parse_varied

_MOST_VALUES = 60
# A verdict also looks at nine points between each two that the search saw.
_FINE_POINTS = 10 * (POINTS - 1) + 1
# An objective presses against the goals. It is kept this far inside them, and further if one fails between points.
_ROOMS = (1e-5, 3e-4, 3e-3)
_FURTHER_STARTS = 8


@dataclass(frozen=True)
class Optimum:
    """The best design found, whether or not it meets the goals."""

    design: Design
    verdicts: list[Verdict]
    varied: list[Varied]
    at_bounds: list[Knob]
    cancelled: bool
    # None where there was no objective, or the goals were not met.
    reached: Reached | None


def never_cancel(_done: float, _remark: str) -> bool:
    """The `Progress` of a job that nobody watches."""
    return True


def _built(design: Design, varied: Sequence[Varied], shares: Reals) -> Design:
    with located("the best values cannot be built, so give tighter bounds"):
        for item, share in zip(varied, shares, strict=True):
            design = item.knob.turned(design, float(item.size(share)), 7)
    return design


def _verdicts(design: Design, goals: Sequence[Goal]) -> list[Verdict]:
    return GoalChecker(design, goals, _FINE_POINTS).verdicts(design) if goals else []


def _improve_from_many(search: ObjectiveSearch, first: Reals, seed: int) -> None:
    """From `first`, then from random starts, each of which is brought near to the goals beforehand."""
    search.improve(first)
    towards_goals = None
    if search.goals:
        checker = GoalChecker(search.design, search.goals)
        towards_goals = GoalSearch(search.design, search.varied, checker, lambda _done, _remark: search.may_go_on())
    starts = (towards_goals or search).promising_starts(seed)[:_FURTHER_STARTS]
    for count, start in enumerate(starts, 1):
        search.done = count / len(starts)
        search.improve(towards_goals.descend(start) if towards_goals else start)
    if search.best is not None:
        search.improve(search.best)


def _improved(
    design: Design,
    varied: Sequence[Varied],
    goals: Sequence[Goal],
    objective: Objective,
    first: Reals,
    seed: int,
    progress: Progress,
) -> tuple[Reals, bool]:
    """The best shares that still meet the goals, as `first` does; and whether it was stopped early."""
    for room in _ROOMS:
        search = ObjectiveSearch(_built(design, varied, first), varied, goals, objective, room, progress)
        cancelled = False
        try:
            _improve_from_many(search, first, seed)
        except Cancelled:
            cancelled = True
        if search.best is not None and all(item.met for item in _verdicts(_built(design, varied, search.best), goals)):
            return search.best, cancelled
        if cancelled:
            return first, True
    return first, False


def optimize(
    design: Design,
    vary: Sequence[str],
    goals: Sequence[Goal],
    seed: int = 0,
    progress: Progress = never_cancel,
    objective: Objective | None = None,
) -> Optimum:
    """Each of `vary` is as `parse_varied` takes it. The same seed gives the same result.

    Once the goals are met, any `objective` is made as good as they allow.
    When `progress` returns False, it stops and keeps the best so far.
    """
    if not goals and not objective:
        raise InputError("there is no goal; give one like 'swr < 1.5 in 7MHz:7.3MHz'", "goal")
    varied = [item for text in vary for item in parse_varied(design, text)]
    has_repeats = len({item.knob for item in varied}) < len(varied)
    if has_repeats or not 1 <= len(varied) <= _MOST_VALUES:
        raise InputError(f"name from 1 to {_MOST_VALUES} values to vary, each once", "vary")
    if objective:
        objective = objective.beside(goals)
        objective.reached(design, POINTS)  # this refuses a quantity that the design does not have
    shares = np.array([item.share(item.knob.size(design)) for item in varied])
    cancelled = False
    are_met = True
    if goals:
        search = GoalSearch(design, varied, GoalChecker(design, goals), progress)
        try:
            search.run(seed)
        except Cancelled:
            cancelled = True
        shares, are_met = search.best, search.least <= 0
    if cancelled or not are_met:
        objective = None
    if objective:
        shares, cancelled = _improved(design, varied, goals, objective, shares, seed, progress)
    best = _built(replace(design, goals=tuple(goals)), varied, shares)
    at_bounds = [item.knob for item, share in zip(varied, shares, strict=True) if not 1e-4 < share < 1 - 1e-4]
    reached = objective.reached(best, _FINE_POINTS) if objective else None
    return Optimum(best, _verdicts(best, goals), varied, at_bounds, cancelled, reached)
