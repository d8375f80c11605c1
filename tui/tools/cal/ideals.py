"""What a calibration standard truly is, and how that is typed."""

import re
from typing import NamedTuple

import numpy as np

from ....core.calibration.one_port import Offset, Standard
from ....core.documents.file_fields import OperandField
from ....core.errors import InputError, quoted
from ....core.ladder.operands import Operand
from ....core.network.network import Network
from ....core.values.fields.field import Field
from ....core.values.fields.numbers import Impedance
from ....core.values.fields.scope import Scope
from ....core.values.notation import rectangular, si
from ....core.values.units import parse_complex, parse_real

IDEALS = "short, open, load, 49.5ohm, a reflection with its one-way delay such as -1,11.4ps, a file or a design."
NAMED_REFLECTIONS = {"short": -1, "open": 1, "load": 0}


class Ohms(NamedTuple):
    z: complex


KnownIdeal = Offset | Ohms | Operand


class IdealField(Field[KnownIdeal]):
    def parse(self, raw: object, scope: Scope) -> KnownIdeal:
        text = str(raw).strip()
        reflection, comma, delay = text.partition(",")
        named = NAMED_REFLECTIONS.get(reflection.strip().lower())
        if re.fullmatch(r"[-+0-9.,jJ ]+(ohms?|Ω)", text, re.IGNORECASE):
            return Ohms(Impedance(resistive=True).parse(text, scope))
        if named is None and (re.search(r"\.[A-Za-z]\w*$", text) or "/" in text):
            return _read_operand(text, scope)
        try:
            gamma = parse_complex(reflection) if named is None else complex(named)
            seconds = parse_real(delay, "s") if comma else 0.0
        except InputError:
            raise InputError(f"{quoted(text)} is not short, open, load, a file, or like -1,11.4ps") from None
        if abs(seconds) > 1e-3:
            raise InputError(f"{quoted(text)} reads two ways; use a point for decimals, and give the delay its unit")
        if abs(gamma) > 1.5:
            raise InputError(f"{quoted(text)} is too large for a reflection; write an impedance like 49.5ohm")
        return Offset(gamma, seconds)

    def text(self, value: KnownIdeal) -> str:
        if isinstance(value, Operand):
            return value.name
        if isinstance(value, Ohms):
            return f"{rectangular(value.z)} Ω"
        names = [name for name, gamma in NAMED_REFLECTIONS.items() if gamma == value.gamma]
        reflection = names[0] if names else rectangular(value.gamma)
        return f"{reflection},{si(value.delay, 's', None)}" if value.delay else reflection


def _read_operand(name: str, scope: Scope) -> Operand:
    found = OperandField().parse(name, scope)
    assert isinstance(found, Operand)
    return found


StandardPair = tuple[Operand, KnownIdeal]


class StandardPairField(Field[StandardPair]):
    """RAW=IDEAL: a raw sweep, and what was measured in it."""

    def parse(self, raw: object, scope: Scope) -> StandardPair:
        file, equals, known = str(raw).rpartition("=")
        if not equals:
            raise InputError(f"{quoted(raw)} is not RAW=IDEAL, like offset.s1p=-1,11.4ps")
        return _read_operand(file.strip(), scope), IdealField().parse(known, scope)

    def text(self, value: StandardPair) -> str:
        file, known = value
        return f"{file.name}={IdealField().text(known)}"


def as_standard(raw: Network, known: KnownIdeal, device: Network) -> Standard:
    """The standard as the calibration of `device` takes it."""
    if isinstance(known, Offset):
        return raw, known
    reference = device.references[0] if device.references else 50
    if isinstance(known, Ohms):
        return raw, (known.z - reference) / (known.z + reference)
    # A design can be solved at every frequency that the calibration will use.
    grid = Network(np.union1d(raw.f, device.f), [[0]], reference)
    return raw, known.network(1, grid)
