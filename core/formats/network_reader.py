"""Read any measurement file, telling the formats apart by their content."""

import os
import re

import numpy as np

from ..errors import InputError, located, unknown_name
from ..network.network import Network
from ..values.notation import describe_ranges
from .table_choices import FREQUENCY_CHOICES, SIGN_CHOICES
from .textfile import as_path, read_text

_OPTION_LINE = re.compile(r"(?im)^\s*(?:\[version|#.*\b(?:ri|ma|r\s*[0-9]+)\b)")


def _remarks(network: Network) -> list[str]:
    """What the user should know about the data, whatever its format."""
    remarks = []
    if "S11" in network.unmeasured:
        remarks.append("S11, S12 and S22 were not measured and hold only filler, so there is no impedance or SWR")
    elif network.unmeasured:
        remarks.append(
            "S12 and S22 were not measured and hold only filler; convert --symmetric or --reverse can complete them"
        )
    if network.modes:
        remarks.append(f"the ports are the modes {' '.join(network.modes)}; convert --single-ended gives the pins")
    if network.ports == 1 and network.references:
        above = np.abs(network.s[:, 0, 0]) > 1 + 1e-6
        if above.any():
            remarks.append(
                f"the reflection is above 1 at {describe_ranges(network.f, above)}; "
                "if the device is passive, check the calibration"
            )
    return [f"{network.name}: {remark}" for remark in remarks]


def parse_network(text: str, name: str, freq_unit: str = "", x_sign: str = "") -> Network:
    """As `read_network`, from a file's text and its name."""
    # Loading the readers takes about 6 ms, which a design with no measurement file need not pay.
    from .analyser_table import find_heading, parse_table
    from .touchstone.reader import parse_touchstone

    suffix = os.path.splitext(name)[1].lower()
    head = text[:20000]
    if head.startswith("# Calibration data for NanoVNA-Saver"):
        raise InputError("this holds raw calibration standards, not a sweep; give it to `cal one-path --cal`")
    is_touchstone = _OPTION_LINE.search(head) or re.fullmatch(r"\.([syzhg][0-9]+p|ts)", suffix)
    if not is_touchstone and (heading := find_heading(head.split("\n"))):
        network = parse_table(text.split("\n"), heading, name, {"freq_unit": freq_unit, "x_sign": x_sign})
    elif suffix in (".csv", ".tsv") and not is_touchstone:
        raise InputError("line 1: found no headings; name the columns, like 'Frequency (MHz),R,X'")
    else:
        network = parse_touchstone(text, name, suffix)
    return network.noting(*_remarks(network))


def read_network(path: str | os.PathLike[str], freq_unit: str = "", x_sign: str = "") -> Network:
    """Read a Touchstone file or an analyser's table. Look at the result's `notices`.

    `freq_unit` (Hz, kHz, MHz, GHz) and `x_sign` (positive, negative) are needed only where a table omits them.
    """
    for what, value, choices in (("unit", freq_unit, FREQUENCY_CHOICES), ("sign", x_sign, SIGN_CHOICES)):
        if value and value.lower() not in map(str.lower, choices):
            raise unknown_name(what, value, choices)
    file = as_path(path)
    text = read_text(file)
    with located(str(file)):
        return parse_network(text, file.name, freq_unit, x_sign)
