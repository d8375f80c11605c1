"""The frequencies that a design is solved at."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .. import limits
from ..errors import InputError, quoted
from ..network.network import Network
from ..numeric import Reals
from ..values.bands import Band, find_band, names_a_band
from ..values.fields.choices import Choice
from ..values.fields.field import Expressions, Field
from ..values.fields.numbers import Integer, Number
from ..values.fields.records import parse_values
from ..values.fields.scope import Scope
from ..values.notation import hertz
from ..values.units import parse_list


class _BandField(Field):
    def parse(self, raw: Any, scope: Scope) -> Any:
        return raw if isinstance(raw, Band) else find_band(str(raw), scope.user.region())

    def text(self, value: Any) -> str:
        return value.name

    def takes(self) -> str:
        return "a band's name"


def _frequency(name: str, label: str, help: str) -> Number:
    return Number(name, label, help, unit="Hz", usual_unit="MHz", low=0, high=limits.FREQUENCY, replaces=("band",))


@dataclass(frozen=True)
class Sweep:
    """Whatever is None comes from the measured data, else it is 1 to 30 MHz in 401 points."""

    start: float | None = None
    stop: float | None = None
    points: int | None = None
    scale: str = "linear"
    band: Band | None = None
    expressions: Expressions = ()

    FIELDS = (
        _frequency("start", "Start", "The first frequency. Absent: the measured data's, else 1 MHz."),
        _frequency("stop", "Stop", "The last frequency. Absent: the measured data's, else 30 MHz."),
        Integer("points", "Points", "How many. Absent: 401, or the measured data's own.", low=1, high=limits.POINTS),
        Choice("scale", "Scale", "How the points are spaced.", "linear", choices=("linear", "log")),
        _BandField(
            "band", "Or band", "Instead of start and stop: an amateur band, such as 40m.", replaces=("start", "stop")
        ),
    )

    @staticmethod
    def parse(text: str, scope: Scope | None = None) -> "Sweep":
        """START:STOP:POINTS or BAND:POINTS, with `:log` after it for a logarithmic sweep."""
        parts, scope = text.split(":"), scope or Scope()
        scale = parts.pop().strip().lower() if parts[-1].strip().lower() in ("log", "linear") else "linear"
        if parts and names_a_band(parts[0]) and not any(map(names_a_band, parts[1:])):
            band = find_band(parts[0], scope.user.region())
            parts[:1] = [f"{band.low} Hz", f"{band.high} Hz"]
        if len(parts) not in (2, 3):
            raise InputError(f"{quoted(text)} is not START:STOP:POINTS, like 1MHz:30MHz:401")
        start, stop = parse_list(":".join(parts[:2]), "Hz", scope.bare_unit, ":")
        raw = {"start": start, "stop": stop, "points": parts[2] if parts[2:] else None, "scale": scale}
        sweep = Sweep(**parse_values(Sweep.FIELDS, raw, Scope()))
        sweep.ends(None)
        return sweep

    def ends(self, data: Network | None) -> tuple[float, float]:
        if self.band and (self.start, self.stop) != (None, None):
            raise InputError("give the sweep either a band, or its start and stop", "band")
        if self.band:
            return replace(self, band=None, start=self.band.low, stop=self.band.high).ends(data)
        start = self.start if self.start is not None else float(data.f[0]) if data else 1e6
        stop = self.stop if self.stop is not None else float(data.f[-1]) if data else 30e6
        if stop < start or (stop == start and self.points not in (None, 1)):
            raise InputError(f"the sweep's stop ({hertz(stop)}) must be above its start ({hertz(start)})", "stop")
        if self.points == 1 and stop > start:
            raise InputError("a sweep of one point needs its start and stop to be the same", "points")
        if self.scale == "log" and start == 0:
            raise InputError("a log sweep cannot start at 0 Hz", "start")
        return start, stop

    def frequencies(self, data: Network | None = None) -> Reals:
        if data and self == Sweep():
            return data.f
        start, stop = self.ends(data)
        return (np.geomspace if self.scale == "log" else np.linspace)(start, stop, self.points or 401 ** (stop > start))
