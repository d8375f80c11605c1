"""Scales with round-number ticks."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...core.numeric import Reals
from ...core.values.notation import plain, prefix_for


def _with_prefix(value: float, unit: str) -> str:
    """Such as 2M, for 2 MHz."""
    name, exponent = prefix_for(value, unit)
    return plain(value / 10.0**exponent, 3) + name.removesuffix(unit)


class Scale(NamedTuple):
    low: float
    high: float
    ticks: tuple[float, ...]
    log: bool = False

    def share(self, values: Reals | float) -> Reals:
        """0 at the low end and 1 at the high end."""
        with np.errstate(all="ignore"):
            if self.log:
                return np.log(np.divide(values, self.low)) / math.log(self.high / self.low)
            return np.subtract(values, self.low) / (self.high - self.low)

    def value(self, share: float) -> float:
        """The inverse of `share`."""
        if self.log:
            return self.low * (self.high / self.low) ** share
        return self.low + (self.high - self.low) * share

    def labels(self, unit: str) -> tuple[list[str], str]:
        """The ticks' labels, and the prefixed unit that they are in."""
        if self.log and self.high >= 4 * self.low:
            return [_with_prefix(tick, unit) for tick in self.ticks], unit
        name, exponent = prefix_for(max(map(abs, self.ticks), default=0), unit)
        values = [tick / 10.0**exponent for tick in self.ticks]
        labels = [plain(value, 11) for value in values]
        if (
            not name
            and max(map(len, labels), default=0) > 7
            and len({f"{value:.3g}" for value in values}) == len(values)
        ):
            labels = [f"{value:.3g}" for value in values]
        return labels, name


def round_steps(at_least: float) -> Iterator[float]:
    decade = math.floor(math.log10(at_least))
    steps = (float(f"{digit}e{power}") for power in range(decade, decade + 5) for digit in (1, 2, 5))
    return (step for step in steps if step >= at_least * (1 - 1e-9))


def ticks_within(low: float, high: float, most: int) -> tuple[float, ...]:
    step = next(round_steps(max((high - low) / max(most, 1), 1e-12 * abs(high), 1e-200)))
    return tuple(n * step for n in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1))


def widened(low: float, high: float) -> tuple[float, float]:
    """A flat trace gets room around it, so that rounding noise does not fill the plot."""
    size = max(abs(low), abs(high))
    if high - low > 1e-8 * size and size > 1e-20:
        return low, high
    margin = 0.1 * size if size > 1e-20 else 1
    return low - margin, high + margin


def automatic_scale(low: float, high: float, rows: int, floor: float = -math.inf) -> Scale:
    """A scale that covers the range and puts every tick exactly on a row."""
    low, high = widened(low, high)
    low = max(low, floor)
    for step in round_steps((high - low) / 10):
        # SWR starts at 1 whatever the step.
        origin = floor if low == floor else 0
        first = math.floor((low - origin) / step + 1e-9)
        rows_a_tick = math.floor((rows - 1) / ((high - origin) / step - first) + 1e-9)
        if rows_a_tick >= 2:
            rows_a_tick = min(rows_a_tick, rows - 1)
            ticks = [origin + (first + n) * step for n in range((rows - 1) // rows_a_tick + 1)]
            return Scale(ticks[0], ticks[0] + step * (rows - 1) / rows_a_tick, tuple(ticks))
    return manual_scale(low, high, rows)


def manual_scale(low: float, high: float, rows: int) -> Scale:
    return Scale(low, high, ticks_within(low, high, max(rows // 2, 1)))


def frequency_scale(low: float, high: float, columns: int, log: bool, unit: str) -> Scale:
    low, high = widened(low, high)
    if log and low > 0 and high / low >= 4:
        decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
        digits = (1, 2, 5) if columns / math.log10(high / low) >= 15 else (1,)
        ticks = (float(f"{digit}e{power}") for power in decades for digit in digits)
        return Scale(low, high, tuple(tick for tick in ticks if low <= tick <= high), True)
    scales = [
        Scale(low, high, ticks_within(low, high, max(columns // room, 2)), log and low > 0) for room in (5, 7, 10, 14)
    ]
    return next(
        (s for s in scales if len(s.ticks) * (2 + max(map(len, s.labels(unit)[0]), default=0)) <= columns + 4),
        scales[-1],
    )
