"""The copy of measured data inside a design file. It reads back bit for bit."""

from functools import lru_cache
from typing import Any

import numpy as np

from ..errors import InputError
from ..network.network import Network, Noise
from ..network.waves import WAVES
from ..values.fields.scope import Values
from .toml_blocks import update_block

_LABELS = ("port_names", "modes", "comments")
KEYS = ("file", "copy", "linked", "ports", "waves", "z0", *_LABELS, "noise_reference", "noise", "rows")


@lru_cache(maxsize=4)
def _rows(network: Network) -> str:
    """Kept, because a draft of unsaved work is written again after every change."""
    parts = [network.s.reshape(len(network.f), -1), *[network.z0] * (not network.references)]
    table = np.hstack([network.f[:, None], *(np.ascontiguousarray(part).view(float) for part in parts)])
    return "\n".join(" ".join(map(repr, row)) for row in table.tolist())


def format_embedded(network: Network, identity: Values) -> str:
    """One row a frequency: hertz, S row by row as real and imaginary parts, then any references that vary."""
    keys: dict[str, Any] = {**identity, "ports": network.ports}
    if network.references:
        keys["z0"] = list(network.references)
    else:
        keys["waves"] = network.waves
    keys |= {label: list(getattr(network, label)) for label in _LABELS if getattr(network, label)}
    if network.noise:
        keys["noise_reference"] = network.noise.reference
        keys["noise"] = [[f, figure, gamma.real, gamma.imag, rn] for f, figure, gamma, rn in network.noise.points]
    return update_block("", "[[embedded]]", keys) + f"rows = '''\n{_rows(network)}\n'''\n"


def parse_embedded(table: Values, name: str) -> Network:
    try:
        ports, waves = int(table["ports"]), table.get("waves", "power")
        rows = np.loadtxt(table["rows"].split("\n"), ndmin=2) if table["rows"].strip() else np.empty((0, 0))
        pairs = np.ascontiguousarray(rows[:, 1:]).view(complex)
        z0 = np.array(table["z0"], float) if "z0" in table else pairs[:, ports**2 :]
        sound = np.isfinite(rows).all() and np.all(z0 != 0 if waves == "hfss" else np.real(z0) > 0) and waves in WAVES
        if not sound or pairs.shape[1] != ports**2 + ports * ("z0" not in table) or table.keys() - KEYS:
            raise ValueError
        noise = None
        if "noise" in table:
            points = tuple(
                (f, nf, complex(re, im), rn) for f, nf, re, im, rn in np.array(table["noise"], float).tolist()
            )
            noise = Noise(points, float(table["noise_reference"]))
        labels = (tuple(map(str, table.get(label, ()))) for label in _LABELS)
        return Network(
            rows[:, 0], pairs[:, : ports**2].reshape(-1, ports, ports), z0, waves, name, *labels, noise=noise
        )
    except (KeyError, ValueError, TypeError, AttributeError, IndexError, OverflowError):
        raise InputError(f"the copy of {name} is damaged; delete this block to read the file again") from None
