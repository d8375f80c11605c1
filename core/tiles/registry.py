"""Every kind of tile. A new kind is a `Kind` subclass in a file of `kinds/`, and a line here."""

from importlib import import_module

from .kind import Kind

# As FILE.CLASS, in the order that the app and the reference page list them.
_DECLARED = (
    "series_shunt.Series",
    "series_shunt.Shunt",
    "line_stub.Line",
    "line_stub.Stub",
    "load.Load",
    "data.Data",
    "transformer.Transformer",
    "attenuator.Attenuator",
    "matrix.FixedMatrix",
    "coil.Coil",
    "microstrip.Microstrip",
    "stripline.Stripline",
    "coax.Coax",
    "twinlead.Twinlead",
    "phased_array.PhasedArray",
    "formula.Formula",
    "diode.Diode",
)


def _load(declared: str) -> Kind:
    file, _, name = declared.partition(".")
    return getattr(import_module(f".kinds.{file}", __package__), name)()


KINDS: dict[str, Kind] = {kind.name: kind for kind in map(_load, _DECLARED)}
