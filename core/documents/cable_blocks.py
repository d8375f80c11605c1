"""The user's own cables, as [[cable]] blocks of a design or of the settings."""

from typing import Any

from ..errors import InputError
from ..physics.cables import MODELS, own_name
from ..values.cable_preset import Cable
from ..values.fields.field import Field
from ..values.fields.lists import items_of
from ..values.fields.numbers import Number
from ..values.fields.records import parse_values
from ..values.fields.scope import Scope
from .toml_blocks import Blocks, update_block

CABLE_FIELDS = (
    Field("name", "Name", "The preset's name.", required=True),
    Number("z0", "Z0", "Nominal impedance.", 50.0, unit="Ω", positive=True),
    Number("vf", "Velocity", "Nominal velocity factor.", required=True, positive=True, high=1),
)


class _Coefficients(Field):
    def parse(self, raw: object, scope: Scope) -> tuple[float, ...]:
        values = tuple(Number("", "", "", low=0).parse(item, scope) for item in items_of(raw))
        if len(values) != 3:
            raise InputError("needs k0, k1 and k2")
        return values


def read_cables(file: Blocks) -> tuple[Cable, ...]:
    cables = []
    fields = (*CABLE_FIELDS, Field("part", "", ""), *(_Coefficients(model, "", "", required=True) for model in MODELS))
    for table, block in file.tables("cable", many=True):
        with file.blame(block, "[[cable]]"):
            values: dict[str, Any] = {"part": "", "z0": 50.0} | parse_values(fields, table, Scope())
            for field in fields:
                if field.name not in values:
                    raise InputError(f"{field.name} is needed")
            values["name"] = own_name(values["name"])
            cables.append(Cable(**values, text=file.own_text(block)))
    return tuple(cables)


def format_cable(cable: Cable) -> str:
    values = {"name": cable.name, "part": cable.part, "z0": cable.z0, "vf": cable.vf}
    return update_block(cable.text, "[[cable]]", values | {model: list(cable.coefficients(model)) for model in MODELS})
