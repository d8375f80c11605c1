"""Monte Carlo runs over the parts' tolerances."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .. import limits
from ..design.design import Design
from ..design.goals import Goal
from ..design.knobs import Knob, with_arrays
from ..errors import InputError
from ..ladder.solver import Solver
from ..numeric import Array, Reals
from .goal_checker import GoalChecker
from .optimize import Progress

# Runs are solved in batches of about this many values, which stay in the processor's cache.
_BATCH = 16_000


@dataclass(frozen=True)
class Spread:
    f: Reals
    # By quantity: its lowest and highest value over all runs, at each frequency.
    envelopes: dict[str, tuple[Reals, Reals]]
    runs: int
    # The share of runs that meet each goal, and that meet all.
    yields: list[float]
    overall: float | None
    # Each part's share of the harm when it alone is at its worse limit, largest first.
    parts: list[tuple[Knob, float, float]]


def _influence(
    design: Design, nominal: dict[Knob, float], spreads: Array, judge: GoalChecker | None, quantity: str
) -> Array:
    """One part at a time, since at a tuned optimum both directions hurt and a correlation would show nothing."""
    factors = 1 + np.vstack((np.zeros(len(spreads)), np.diag(spreads), -np.diag(spreads)))
    varied = with_arrays(
        design, {knob: size * factors[:, [index]] for index, (knob, size) in enumerate(nominal.items())}
    )
    if judge:
        worst = np.max([np.broadcast_to(margin, len(factors)) for margin in judge.margins(judge.solve(varied))], axis=0)
        change = worst[1:] - worst[0]
    else:
        f = design.frequencies()
        f = f[:: len(f) // 400 + 1]
        # The reflection is bounded where the SWR is not.
        values = np.broadcast_to(
            Solver().solve(varied, f)[quantity.replace("swr", "gamma.mag")], (len(factors), len(f))
        )
        with np.errstate(invalid="ignore"):
            change = np.nan_to_num(abs(values[1:] - values[0]), posinf=0).max(axis=1)
    harm = np.maximum(change.reshape(2, -1).max(axis=0), 0)
    return harm / (harm.sum() or 1)


def monte_carlo(
    design: Design,
    quantities: Sequence[str],
    goals: Sequence[Goal],
    runs: int,
    seed: int,
    progress: Progress = lambda _s, _r: True,
) -> Spread:
    """Each value is uniform within its tolerance. `quantities` must be real."""
    given = {
        Knob(row, name, tile.field(name)): spread
        for row, tile in enumerate(design.tiles, 1)
        for name, spread in tile.tolerance
        if spread and not tile.bypassed
    }
    if not given:
        raise InputError('no tile has a tolerance; set one in its form, or in the file, like tolerance = { c = "5 %" }')
    f, judge = design.frequencies(), GoalChecker(design, goals) if goals else None
    limits.check(runs * len(f) * len(design.tiles), limits.RUN_POINTS, "runs times tiles times points")
    limits.check(len(given) * 802 * len(design.tiles), limits.TILE_POINTS, "tolerances times tiles times points")
    nominal, spreads = {knob: knob.size(design) for knob in given}, np.array(list(given.values())) / 100
    rng, solver, batch = np.random.default_rng(seed), Solver(), max(_BATCH // len(f), 1)
    lows, highs = (dict.fromkeys(quantities, np.full(len(f), np.nan)) for _ in range(2))
    passed, done = [], 0
    while done < runs and (progress(done / runs, f"{done:,} of {runs:,} runs") or not done):
        factors = 1 + spreads * rng.uniform(-1, 1, (min(batch, runs - done), len(spreads)))
        varied = with_arrays(
            design, {knob: size * factors[:, [index]] for index, (knob, size) in enumerate(nominal.items())}
        )
        solution = solver.solve(varied, f)
        for quantity in quantities:
            values = np.atleast_2d(solution[quantity])
            lows[quantity] = np.fmin(lows[quantity], np.fmin.reduce(values))
            highs[quantity] = np.fmax(highs[quantity], np.fmax.reduce(values))
        if judge:
            passed.append([np.broadcast_to(margin <= 0, len(factors)) for margin in judge.margins(judge.solve(varied))])
        done += len(factors)
    met = np.hstack(passed) if passed else np.empty((0, done))
    shares = _influence(design, nominal, spreads, judge, quantities[0])
    parts = sorted(zip(given, given.values(), shares.tolist(), strict=True), key=lambda part: -part[2])
    envelopes = {quantity: (lows[quantity], highs[quantity]) for quantity in quantities}
    return Spread(
        f, envelopes, done, met.mean(axis=1).tolist(), float(np.mean(met.all(axis=0))) if judge else None, parts
    )
