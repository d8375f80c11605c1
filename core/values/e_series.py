"""The E12 and E24 series of part values."""

import math

_E24 = (10, 11, 12, 13, 15, 16, 18, 20, 22, 24, 27, 30, 33, 36, 39, 43, 47, 51, 56, 62, 68, 75, 82, 91)
E_SERIES = {"E12": _E24[::2], "E24": _E24}


def _around(size: float, series: str) -> list[float]:
    decade = math.floor(math.log10(size))
    return [float(f"{digits}e{power}") for power in range(decade - 2, decade + 1) for digits in E_SERIES[series]]


def nearest_preferred(value: float, series: str) -> float:
    size = abs(value)
    return math.copysign(min(_around(size, series), key=lambda other: abs(math.log(other / size))), value)


def next_preferred(value: float, series: str, direction: int) -> float:
    """The next value that is larger (`direction` 1) or smaller (-1) in size."""
    size = abs(value)
    beyond = [other for other in _around(size, series) if direction * (other - size) > 1e-9 * size]
    return math.copysign(beyond[0 if direction > 0 else -1], value)
