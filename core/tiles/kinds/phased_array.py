"""A phased array with forced currents, after McDermott."""

import cmath
import math
from functools import lru_cache
from typing import Any

import numpy as np

from ...errors import InputError
from ...formats.measured import DataFile
from ...network.chain import State
from ...network.network import Network
from ...numeric import Array, Complexes
from ...values.fields.field import Field
from ...values.fields.lists import Matrix, items_of
from ...values.fields.numbers import Integer
from ...values.fields.scope import Scope, Values
from ...values.notation import describe_ranges, fixed, impedance, plain, rectangular
from ...values.units import parse_complex
from ..kind import Context, Kind, Starter
from ..parameter_block import sampled


def _current_text(current: complex) -> str:
    """As magnitude and phase, where that reads back exactly."""
    if current.imag or current.real < 0:
        angle = plain(math.degrees(cmath.phase(current)), 10)
        for size in (plain(abs(current), 10), f"{plain(20 * math.log10(abs(current)), 10)} dB"):
            if parse_complex(f"{size} @ {angle} deg") == current:
                return f"{size} @ {angle} deg"
    return rectangular(current)


class _Currents(Field):
    def parse(self, raw: Any, scope: Scope) -> Any:
        items = items_of(raw, ";" if ";" in str(raw) else ",")
        return tuple(parse_complex(f"{item} @ 0" if str(item).lower().endswith("db") else item) for item in items)

    def text(self, value: Any) -> str:
        return ", ".join(map(_current_text, value))

    def dump(self, value: Any) -> Any:
        return [_current_text(current) if current.imag or current.real < 0 else current.real for current in value]

    def takes(self) -> str:
        return "list of complex values"


@lru_cache(maxsize=4)
def _z_of(network: Network) -> Complexes:
    return network.parameters("z")


def element_voltages(values: Values, context: Context) -> Array:
    """Shaped (frequency, element), for the currents as given."""
    currents = np.array(values["currents"])
    if values["file"] is None:
        return np.broadcast_to(np.array(values["values"]) @ currents, (len(context.f), len(currents)))
    network = values["file"].network
    return sampled(network, _z_of(network) @ currents, context)


def element_drives(values: Values, context: Context) -> list[tuple[complex, complex, float]]:
    """At one frequency, for each element: its drive impedance, its current as given, and its share of the power."""
    voltages, currents = element_voltages(values, context)[0], np.array(values["currents"])
    state = State(voltages, currents)
    with np.errstate(all="ignore"):
        shares = state.watts() / state.watts().sum() + 0
    return list(zip(state.z().tolist(), currents.tolist(), shares.tolist(), strict=True))


class PhasedArray(Kind):
    name = "array"
    help = "Ends the ladder with one element of an antenna array, all of whose currents are forced."
    one_port = terminates = True
    own_fields = (
        DataFile("file", "File", "A Z, Y or S file with one port an element.", replaces=("values",)),
        Matrix("values", "Or Z matrix", "Instead of a file: the N×N impedance matrix.", replaces=("file",)),
        _Currents(
            "currents", "Currents", "One an element, flowing in, such as 1, 1 @ -90 deg, -3 dB @ 45 deg.", required=True
        ),
        Integer("feed", "Fed element", "The element that the ladder drives.", 1, low=1, high=999),
    )

    def check(self, values: Values) -> None:
        if (values["file"] is None) == (values["values"] is None):
            raise InputError("give either file or values", "file")
        network = values["file"] and values["file"].network
        count = network.ports if network else len(values["values"])
        if len(values["currents"]) != count:
            raise InputError(f"currents: there are {count} elements, so give {count}", "currents")
        if values["feed"] > count or not values["currents"][values["feed"] - 1]:
            raise InputError(f"feed: name one of the {count} elements, whose current is not 0", "feed")
        if network:
            network.require_complete("make an array of")
            if (missing := np.isnan(_z_of(network)[:, 0, 0])).any():
                raise InputError(
                    f"file: {network.name} has no Z matrix at {describe_ranges(network.f, missing)}", "file"
                )

    def termination(self, values: Values, context: Context) -> State:
        return State(element_voltages(values, context)[:, values["feed"] - 1], values["currents"][values["feed"] - 1])

    def summary(self, values: Values) -> str:
        return f"element {values['feed']} of {len(values['currents'])}"

    def details(self, values: Values, context: Context) -> list[str]:
        rows = [f"{'':2}{'drive Z':>14}{'current':>13}{'power':>8}"]
        for number, (z, current, share) in enumerate(element_drives(values, context), 1):
            phased = f"{plain(abs(current), 3)}∠{fixed(math.degrees(cmath.phase(current)), 0)}°"
            rows.append(f"{number:<2}{impedance(z):>14}{phased:>13}{fixed(100 * share, 1):>7}%")
        return rows

    def starters(self, omega: float, reference: float) -> list[Starter]:
        values = {"values": "36, 20-j15; 20-j15, 36", "currents": "1, 1 @ -90 deg"}
        return [
            Starter(
                "array",
                values,
                about="One element of a phased array, with forced currents",
                keywords="antenna verticals four-square 4-square mutual impedance phasing",
            )
        ]
