"""Vary chosen values within bounds until the goals are met."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..design.design import Design
from ..design.goals import Goal
from ..design.knobs import Knob, with_arrays
from ..errors import InputError, located, quoted
from ..numeric import Array
from ..values.fields.numbers import Number
from ..values.fields.scope import Scope
from ..values.length import Length
from ..values.variables import Variable
from .goal_checker import POINTS, GoalChecker, Verdict

Progress = Callable[[float, str], bool]
_SAMPLES, _STARTS, _MOST_VALUES = 1024, 24, 60
_STEP = 1e-7


@dataclass(frozen=True)
class Varied:
    knob: Knob
    low: float
    high: float

    @staticmethod
    def parse(design: Design, text: str) -> "Varied":
        """`L1.l`, or `L1.l=0.5uH:5uH`. With no bounds, a hundredth to a hundred times the present value."""
        target, _, bounds = text.partition("=")
        knob = Knob.find(design, target)
        with located(target.strip()):
            if bounds.strip():
                ends = [_size_of(design, knob, end) for end in bounds.split(":")]
                if len(ends) != 2 or not ends[0] < ends[1]:
                    raise InputError(f"{quoted(bounds)} is not a rising LOW:HIGH")
                return Varied(knob, *ends)
            if not (size := knob.size(design)):
                raise InputError("it is 0, so it needs bounds, like =1pF:100pF")
        low, high = sorted((size / 100, size * 100))
        if isinstance(field := knob.field, Number):
            low, high = (
                max(low, low if field.low is None else field.low),
                min(high, high if field.high is None else field.high),
            )
        return Varied(knob, low, high)

    def size(self, share: Array) -> Array:
        """Evenly in ratio, unless the range reaches 0."""
        if self.low * self.high > 0:
            return self.low * (self.high / self.low) ** share
        return self.low + (self.high - self.low) * share

    def share(self, size: float) -> float:
        size = min(max(size, self.low), self.high)
        if self.low * self.high > 0:
            return float(np.log(size / self.low) / np.log(self.high / self.low))
        return (size - self.low) / (self.high - self.low)


def _size_of(design: Design, knob: Knob, text: str) -> float:
    """A bound, in the unit that the value is kept in."""
    present = knob.value(design)
    if knob.field is None:
        bound = Variable.parse(knob.name, text).value
        if not isinstance(bound, float):
            raise InputError(f"{quoted(text)} is not a real number")
        return replace(present, value=bound).size
    bound = knob.field.parse(text, Scope())
    if isinstance(bound, Length) and (bound.unit, bound.at) != (present.unit, present.at):
        tile = design.tiles[knob.row - 1]

        def metres(length: Length) -> float:
            in_line = getattr(tile.declaration, "metres", None) if knob.name == "length" else None
            return float(in_line({**tile.values, "length": length}) if in_line else length.metres())

        return metres(bound) / metres(knob.field.resized(present, 1.0))
    return knob.field.size(bound)


@dataclass(frozen=True)
class Optimum:
    design: Design
    verdicts: list[Verdict]
    at_bounds: list[Knob]
    cancelled: bool


class _Cancelled(Exception):
    pass


class _Search:
    """Works on shares of each range, from 0 to 1, and remembers the best that it has ever seen."""

    def __init__(self, design: Design, varied: Sequence[Varied], judge: GoalChecker, progress: Progress) -> None:
        self.design, self.varied, self.judge, self.progress = design, varied, judge, progress
        self.best, self.least, self.done = (
            np.array([item.share(item.knob.size(design)) for item in varied]),
            np.inf,
            0.0,
        )
        self.equal = [goal.relation == "=" for goal in judge.goals]

    def trial(self, shares: Array) -> tuple[Array, list[Array]]:
        """For rows of shares: each row's worst margin, and each goal's misses."""
        sizes = {item.knob: item.size(shares[:, [index]]) for index, item in enumerate(self.varied)}
        solution = self.judge.solve(with_arrays(self.design, sizes))
        misses = [np.broadcast_to(miss, (len(shares), miss.shape[-1])) for miss in self.judge.misses(solution)]
        worst = np.max(self.judge.margins_of(misses), axis=0)
        inside = np.where(np.all((shares >= 0) & (shares <= 1), axis=1), worst, np.inf)
        if inside.min() < self.least - 1e-9:
            self.best, self.least = shares[inside.argmin()].copy(), float(inside.min())
        if not self.progress(self.done, "the goals are met; refining" if self.least <= 0 else "searching"):
            raise _Cancelled
        return worst, misses

    def _with_slopes(
        self, measure: Callable[[list[Array]], Array]
    ) -> tuple[Callable[[Array], Array], Callable[[Array], Array]]:
        """A function of the shares and its Jacobian. One solve gives both."""
        last: dict[bytes, Array] = {}

        def rows(x: Array) -> Array:
            if x.tobytes() not in last:
                last.clear()
                last[x.tobytes()] = measure(self.trial(np.vstack((x, x + _STEP * np.eye(len(x)))))[1])
            return last[x.tobytes()]

        return (lambda x: rows(x)[0]), (lambda x: (rows(x)[1:] - rows(x)[0]).T / _STEP)

    def _residuals(self, misses: list[Array]) -> Array:
        # Aiming a little inside each limit gives a smooth slope right up to it.
        parts = [
            np.hstack((np.real(m), np.imag(m))) if equal else np.logaddexp(0, 8 * m) / 8
            for m, equal in zip(misses, self.equal, strict=True)
        ]
        return np.hstack([np.arcsinh(part) / np.sqrt(part.shape[1]) for part in parts])

    def descend(self, start: Array) -> None:
        from scipy.optimize import least_squares

        value, slopes = self._with_slopes(self._residuals)
        options = {"bounds": (0, 1), "max_nfev": 60, "ftol": 1e-5, "xtol": 1e-10, "gtol": 1e-14}
        least_squares(value, np.clip(start, 1e-6, 1 - 1e-6), slopes, **options)  # pyright: ignore[reportArgumentType]

    def level(self) -> None:
        """Lower the worst miss itself, which least squares leaves a little high."""
        from scipy.optimize import minimize

        def bounds(misses: list[Array]) -> Array:
            margins = self.judge.margins_of(misses)
            return np.hstack(
                [margin[:, None] if equal else m for m, margin, equal in zip(misses, margins, self.equal, strict=True)]
            )

        value, slopes = self._with_slopes(bounds)
        under = {
            "type": "ineq",
            "fun": lambda z: z[-1] - value(z[:-1] / 30),
            "jac": lambda z: np.column_stack((-slopes(z[:-1] / 30) / 30, np.ones(len(value(z[:-1] / 30))))),
        }
        last = np.append(np.zeros(len(self.best)), 1)
        ranges = [(0, 30)] * len(self.best) + [(-50, None)]
        start = np.append(self.best * 30, self.least)
        minimize(
            lambda z: z[-1],
            start,
            jac=lambda _: last,
            method="SLSQP",
            bounds=ranges,
            constraints=under,
            options={"maxiter": 60, "ftol": 1e-7},
        )

    def run(self, seed: int) -> None:
        """From the present values first, so that a good design stays near them; then from promising random ones."""
        self.descend(self.best)
        self.level()
        if self.least <= 0:
            return
        samples = np.random.default_rng(seed).random((_SAMPLES, len(self.varied)))
        scores = np.concatenate(
            [(self._residuals(self.trial(chunk)[1]) ** 2).sum(axis=1) for chunk in np.split(samples, 8)]
        )
        for count, index in enumerate(np.argsort(scores, kind="stable")[:_STARTS], 1):
            self.done, before = count / _STARTS, self.least
            self.descend(samples[index])
            if self.least < min(before - 1e-3, 0.1):
                self.level()
            if self.least <= 0:
                return
        self.level()


def optimize(
    design: Design, vary: Sequence[str], goals: Sequence[Goal], seed: int = 0, progress: Progress = lambda _s, _r: True
) -> Optimum:
    """The same seed gives the same result. When `progress` returns False, it stops and keeps the best so far."""
    if not goals:
        raise InputError("there is no goal; give one like 'swr < 1.5 in 7MHz:7.3MHz'", "goal")
    varied = [Varied.parse(design, text) for text in vary]
    if not 0 < len({item.knob for item in varied}) == len(varied) <= _MOST_VALUES:
        raise InputError(f"name from 1 to {_MOST_VALUES} values to vary, each once", "vary")
    search, cancelled = _Search(design, varied, GoalChecker(design, goals), progress), False
    try:
        search.run(seed)
    except _Cancelled:
        cancelled = True
    best = replace(design, goals=tuple(goals))
    with located("the best values cannot be built, so give tighter bounds"):
        for item, share in zip(varied, search.best, strict=True):
            best = item.knob.turned(best, float(item.size(share)), 7)
    at_bounds = [item.knob for item, share in zip(varied, search.best, strict=True) if not 1e-4 < share < 1 - 1e-4]
    # The verdict looks between the points that the search saw.
    return Optimum(best, GoalChecker(best, goals, 10 * POINTS - 9).verdicts(best), at_bounds, cancelled)
