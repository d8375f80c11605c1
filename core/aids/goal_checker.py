"""Judge a design, or many at once, against goals."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..design.design import Design
from ..design.goals import Goal
from ..errors import InputError, located
from ..ladder.quantities import evaluate
from ..ladder.solver import Solution, Solver, solve
from ..numeric import Array, Reals
from ..values.notation import describe_ranges, hertz, si, span
from ..values.quantity_syntax import parse_quantity

POINTS = 101
# How close "equal" must be, as a share of the target, where a goal does not say.
_CLOSE, _CLOSE_TO_MEASURED = 0.01, 0.02


@dataclass(frozen=True)
class Verdict:
    goal: Goal
    met: bool
    # The value, or for an equality the distance from the target, where it is worst. For a measurement, the RMS.
    worst: float
    at: float
    where: str

    def __str__(self) -> str:
        unit = self.goal.quantity.unit
        what = "RMS difference" if self.goal.measured else "off by" if self.goal.relation == "=" else "worst"
        place = "" if self.goal.measured else f" at {hertz(self.at)}"
        return f"{'met' if self.met else 'NOT met'}: {self.goal} ({self.where}{what} {si(self.worst, unit)}{place})"


def _grid(goal: Goal, design: Design, points: int) -> Reals:
    if goal.measured:
        f = goal.measured.network.f
        f = f[np.any([(f >= low) & (f <= high) for low, high in goal.ranges or [(0, np.inf)]], axis=0)]
        if not len(f):
            raise InputError(f"{goal.measured.name} has no point in that range")
        return f[:: len(f) // (4 * points) + 1]
    own = design.frequencies()
    ranges = goal.ranges or [(own[0], own[-1])]
    return np.unique(
        np.concatenate(
            [(np.geomspace if high > 20 * low > 0 else np.linspace)(low, high, points) for low, high in ranges]
        )
    )


class GoalChecker:
    """Each goal has its own points across its bands, edges included, whatever the design's sweep."""

    def __init__(self, design: Design, goals: Sequence[Goal], points: int = POINTS) -> None:
        self.goals, self._solver = goals, Solver()
        grids, self._targets = [], []
        for goal in goals:
            with located(str(goal)):
                grids.append(_grid(goal, design, points))
                self._targets.append(self._target(goal, design, grids[-1]))
        self.f = np.unique(np.concatenate(grids))
        self._places = [np.searchsorted(self.f, grid) for grid in grids]
        solution = self.solve(design)
        for goal, grid, place in zip(goals, grids, self._places, strict=True):
            with located(str(goal)):
                evaluate(solution, goal.quantity)
                if (gap := np.isnan(solution["gamma"][place])).any():
                    raise InputError(
                        f"there is no data at {describe_ranges(grid, gap)}. {'; '.join(solution.notices)}".rstrip(". ")
                    )

    @staticmethod
    def _target(goal: Goal, design: Design, f: Reals) -> Array:
        if not goal.measured:
            return np.asarray(goal.target)
        measured = Design.of_network(goal.measured.network.renormalised(design.reference))
        return evaluate(solve(replace(measured, port=0), f), parse_quantity(goal.quantity.text.partition("@")[0]))

    def solve(self, design: Design) -> Solution:
        return self._solver.solve(design, self.f)

    def _values(self, solution: Solution) -> list[Array]:
        return [
            evaluate(solution, goal.quantity)[..., place] for goal, place in zip(self.goals, self._places, strict=True)
        ]

    @staticmethod
    def _allowance(goal: Goal, target: Array) -> Array:
        if goal.within:
            return np.asarray(goal.within)
        # A reflection or a level in dB can rightly be 0, so it is held to a fixed distance.
        floor = {"": 1, "dB": 10, "dBW": 10, "°": 100}.get(goal.quantity.unit, 1e-12 if np.any(target) else 1)
        return (_CLOSE_TO_MEASURED if goal.measured else _CLOSE) * np.maximum(abs(target), floor)

    def misses(self, solution: Solution) -> list[Array]:
        """For each goal, at each point: at most 0 where an inequality holds; for an equality, the signed error."""
        found = []
        with np.errstate(all="ignore"):
            for goal, values, target in zip(self.goals, self._values(solution), self._targets, strict=True):
                if goal.relation == "=":
                    error = (values - target + 180) % 360 - 180 if goal.quantity.part == "deg" else values - target
                    miss = 0.01 * error / self._allowance(goal, target)
                elif goal.quantity.name == "swr" and not goal.quantity.part and target > 0:
                    miss = np.log(values / target)  # it keeps a slope even where the match is hopeless
                else:
                    scale = {"dB": 8.686, "dBW": 8.686, "°": 57.3}.get(goal.quantity.unit, abs(target) or 1)
                    miss = np.arcsinh((values - target) / scale)
                found.append(np.nan_to_num(-miss if goal.relation == ">" else miss, nan=50, posinf=50, neginf=-50))
        return found

    def margins(self, solution: Solution) -> list[Array]:
        return self.margins_of(self.misses(solution))

    def margins_of(self, misses: list[Array]) -> list[Array]:
        """For each goal, one number a run: at most 0 where it is met."""

        def margin(goal: Goal, miss: Array) -> Array:
            if goal.relation != "=":
                return miss.max(axis=-1)
            size = np.minimum(abs(miss), 1e50)
            return np.log1p((np.sqrt(np.mean(size**2, axis=-1)) if goal.measured else size.max(axis=-1)) - 0.01)

        return [margin(goal, miss) for goal, miss in zip(self.goals, misses, strict=True)]

    def verdicts(self, design: Design) -> list[Verdict]:
        solution, verdicts = self.solve(design), []
        columns = (
            self.goals,
            self._values(solution),
            self._targets,
            self._places,
            self.misses(solution),
            self.margins(solution),
        )
        for goal, values, target, place, miss, margin in zip(*columns, strict=True):
            index = int(np.argmax(abs(miss) if goal.relation == "=" else miss))
            off = abs(miss) * 100 * self._allowance(goal, target) if goal.relation == "=" else values
            worst = np.sqrt(np.mean(off**2)) if goal.measured else off[index]
            # A band's name means different frequencies in different regions, so they are spelt out.
            named = "Hz" not in goal.words[2].replace("hz", "Hz")
            where = ", ".join(span(*ends) for ends in goal.ranges or [self.f[place[[0, -1]]]]) + ": " if named else ""
            verdicts.append(Verdict(goal, bool(margin <= 1e-12), float(worst), float(self.f[place[index]]), where))
        return verdicts
