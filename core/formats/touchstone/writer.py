"""Write Touchstone files that other programs read the same way."""

import os
import re

import numpy as np

from ...errors import InputError, located, unknown_name
from ...network.chain import State
from ...network.mixed_mode import mode_ports, mode_references, single_ended_references
from ...network.network import Network
from ...numeric import Array, Complexes
from ...values.notation import counted, describe_ranges, plain
from ..textfile import as_path, write_text
from .reader import MODES_COMMENT, normalisation

FORMS = ("ri", "ma", "db")
KINDS = ("s", "y", "z", "h", "g")
_DB_OF_ZERO = -1000.0


def _pairs(values: Complexes, form: str) -> Array:
    first, second = values.real, values.imag
    if form != "ri":
        first, second = abs(values), np.angle(values, deg=True)
    if form == "db":
        with np.errstate(divide="ignore"):
            first = np.where(first == 0, _DB_OF_ZERO, 20 * np.log10(first))
    return np.stack((first, second), axis=-1) + 0.0


def _data_lines(f: Array, matrix: Complexes, form: str) -> list[str]:
    ports = matrix.shape[-1]
    if ports <= 2:
        rows = np.column_stack((f, _pairs(matrix.transpose(0, 2, 1), form).reshape(len(f), -1)))
        return [" ".join(map(repr, row)) for row in rows.tolist()]
    lines = []
    for frequency, rows in zip(f.tolist(), _pairs(matrix, form).reshape(len(f), ports, -1).tolist(), strict=True):
        pieces = [" ".join(map(repr, row[start : start + 8])) for row in rows for start in range(0, len(row), 8)]
        lines.append(f"{frequency!r} " + "\n  ".join(pieces))
    return lines


def _noise_lines(network: Network, reference: float, version: int) -> list[str]:
    lines = []
    if noise := network.noise:
        for f, figure, gamma, resistance in noise.points:
            if reference != noise.reference:
                gamma = complex(State.of_gamma(gamma, noise.reference).gamma(reference))
            row = (f, figure, abs(gamma), np.angle(gamma, deg=True), resistance / (reference if version == 1 else 1))
            lines.append(" ".join(repr(float(value)) for value in row))
    return lines


def _declared_references(network: Network) -> Array | None:
    """Single-ended references for a [Mixed-Mode Order], or None where the modes go in a comment instead.

    Some readers move each mode to its own port number, so the keyword is used only where that moves nothing.
    """
    try:
        single = single_ended_references(network.modes, network.z0[0])
    except InputError:
        return None
    places = [(max if mode[0] == "C" else min)(mode_ports(mode)) for mode in network.modes]
    consistent = np.array_equal(mode_references(network.modes, single), network.z0[0])
    return single.real if consistent and places == sorted(places) else None


def _comment(text: str) -> str:
    return ("! " + "".join(letter if letter.isprintable() else " " for letter in text)).rstrip()


def format_touchstone(network: Network, kind: str, form: str, version: int | None) -> tuple[str, list[str]]:
    for what, value, known in (("parameter type", kind, KINDS), ("form", form, FORMS)):
        if value not in known:
            raise unknown_name(what, value, known)
    notices = []
    if network.references is None:
        network = network.renormalised(50)
        notices.append("Touchstone holds only real, fixed references, so the data was renormalised to 50 Ω")
    network.require_finite("there are no S parameters to write")
    references = network.z0[0].real
    uniform = bool(np.all(references == references[0]))
    noise_is_late = bool(network.noise and network.noise.points[0][0] >= network.f[-1])
    version = version or (1 if kind == "s" and uniform and not network.modes and not noise_is_late else 2)
    if version == 1 and network.noise and network.noise.points[0][0] > network.f[-1]:
        raise InputError("version 1 cannot hold noise data that starts above the last frequency; use version 2")
    matrix = network.parameters(kind)
    missing = ~np.isfinite(matrix).all(axis=(1, 2))
    if missing.any():
        raise InputError(
            f"the network has no {kind.upper()} matrix at {describe_ranges(network.f, missing)}; write S instead"
        )
    declared = _declared_references(network) if version == 2 else None
    # Column headings of the source file would mislabel the new columns, and readers take "! Gamma" for HFSS data.
    stale = re.compile(r"(?i)\s*(freq\w*|hz)\b.*(s|re|db|mag)\s*11")
    lines = [
        _comment(re.sub(r"(?i)^\s*(gamma|port)", r"- \1", text)) for text in network.comments if not stale.match(text)
    ]
    lines += [_comment(f"Port[{port}] = {name}") for port, name in enumerate(network.port_names, 1) if name]
    if network.modes and declared is None:
        lines.append(_comment(f"{MODES_COMMENT} {' '.join(network.modes)}"))
    listed = [plain(value) for value in (references if declared is None else declared)]
    options = f"# Hz {kind.upper()} {form.upper()} R "
    noise = _noise_lines(network, float(listed[0]), version)
    if version == 1:
        if kind != "s" or not uniform:
            notices.append("programs disagree on version 1 files that are not S data at one reference; 2 is safer")
        lines.append(options + " ".join(listed[:1] if uniform else listed))
        lines += _data_lines(network.f, matrix / normalisation(kind, references), form) + noise
    else:
        lines += ["[Version] 2.0", options + listed[0], f"[Number of Ports] {network.ports}"]
        lines += ["[Two-Port Data Order] 21_12"] if network.ports == 2 else []
        lines.append(f"[Number of Frequencies] {len(network.f)}")
        lines += [f"[Number of Noise Frequencies] {len(noise)}"] if noise else []
        lines.append(f"[Reference] {' '.join(listed)}")
        lines += [] if declared is None else [f"[Mixed-Mode Order] {' '.join(network.modes)}"]
        lines += ["[Network Data]", *_data_lines(network.f, matrix, form)]
        lines += [*(["[Noise Data]", *noise] if noise else []), "[End]"]
    return "\n".join(lines) + "\n", notices


def write_network(
    network: Network, path: str | os.PathLike[str], kind: str = "s", form: str = "ri", version: int | None = None
) -> list[str]:
    """Write a Touchstone file, and return any notices. By default it is version 1 where that is unambiguous."""
    target = as_path(path)
    with located(str(target)):
        named = re.fullmatch(r"\.[syzhg]([0-9]+)p", target.suffix.lower())
        if named and int(named[1]) != network.ports:
            raise InputError(f"the result has {counted(network.ports, 'port')}; name the file .s{network.ports}p")
        if target.suffix.lower() in (".toml", ".csv"):
            raise InputError(f"this would be a Touchstone file; name it .s{network.ports}p")
        if version not in (None, 1, 2):
            raise InputError("the version is 1 or 2")
        # Other programs find a version 1 file's port count only in its name.
        text, notices = format_touchstone(network, kind.lower(), form.lower(), version or (None if named else 2))
    write_text(target, text)
    return [f"{target.name}: {notice}" for notice in notices]
