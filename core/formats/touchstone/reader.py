"""Read Touchstone 1.0 to 2.1, with the habits of real instruments and simulators."""

import re
from dataclasses import dataclass, field
from typing import cast

import numpy as np

from ... import limits
from ...errors import InputError
from ...network.mixed_mode import mode_references
from ...network.network import Network, Noise
from ...network.waves import s_of_parameters
from ...numeric import Array, Complexes, Reals
from .header import FREQUENCY_UNITS, Header, Options
from .rows import Lines, ports_of_size

_PORT_NAME = re.compile(r"\s*port\s*(?:\[([0-9]{1,3})\]\s*=|([0-9]{1,3})\s+:)\s*(\S.*)", re.IGNORECASE)
_PORT_IMPEDANCE = re.compile(r"\s*port\s+impedance\s*([-+.0-9].*)", re.IGNORECASE)
_ONLY_NUMBERS = re.compile(r"[-+.0-9eE\s]*[0-9][-+.0-9eE\s]*")
# HFSS's and scikit-rf's statements about references, which a converted file must not inherit.
_ABOUT_REFERENCES = re.compile(r"(?i)not\s+renormali[sz]ed|s-parameter uses the (\w+) definition")
MODES_COMMENT = "Mixed-mode ports:"


@dataclass
class _Sections:
    header: Header = field(default_factory=Header)
    comments: list[tuple[int, str]] = field(default_factory=list)
    data: tuple[list[int], list[str]] = field(default_factory=lambda: ([], []))
    noise: tuple[list[int], list[str]] = field(default_factory=lambda: ([], []))


def _split_sections(text: str) -> _Sections:
    found = _Sections()
    keyword, target = "", found.data
    for number, line in enumerate(text.split("\n"), 1):
        if "!" in line:
            line, _, comment = line.partition("!")
            if not line.strip():
                found.comments.append((number, comment.rstrip()))
        line = line.strip()
        if not line or (keyword == "Begin Information" and not re.match(r"(?i)\[\s*end.?information", line)):
            continue
        if keyword == "End":
            raise InputError(f"line {number}: there is more after [End]; remove one or the other")
        if line[0] == "#":
            found.header.hash_lines.append((number, line))
        elif line[0] == "[":
            keyword = found.header.add_keyword(number, line)
            target = found.noise if keyword == "Noise Data" else found.data
        elif keyword in ("Reference", "Mixed-Mode Order"):
            found.header.keywords[keyword][1].extend(line.split())
        else:
            target[0].append(number)
            target[1].append(line)
    if keyword == "Begin Information":
        raise found.header.refusal(keyword, "has no [End Information]")
    if not found.data[0]:
        raise InputError(f"line {text.rstrip().count(chr(10)) + 1}: the file ends with no data; export it again")
    return found


def to_hertz(values: Reals, scale: float) -> Reals:
    """Scale so that 7.15 MHz is exactly 7150000 Hz, and so equals the same frequency typed elsewhere."""
    hertz = values * scale
    whole = np.round(hertz)
    return np.where(abs(hertz - whole) <= 4e-16 * hertz, whole, hertz) if scale != 1 else hertz


def complex_of(first: Array, second: Array, form: str) -> Complexes:
    if form == "ri":
        return first + 1j * second
    turn = np.exp(1j * np.radians(second))
    # Exact on the axes, so that a short written as 1 at 180 degrees is -1.
    turn = np.where(second % 90 == 0, np.round(turn), turn)
    size = 10 ** (first / 20) if form == "db" else first
    return cast(Complexes, size * turn)


def rising_order(f: Reals, lines: Array, notices: list[str]) -> Array:
    """The indices that sort the points and keep the first of each frequency."""
    wrong = ~((f >= 0) & (f <= limits.FREQUENCY))
    if wrong.any():
        raise InputError(f"line {lines[wrong.argmax()]}: the frequency is negative or impossibly high")
    limits.check(len(f), limits.POINTS, "points")
    steps = np.diff(f)
    if np.all(steps > 0):
        return np.arange(len(f))
    order = np.unique(f, return_index=True)[1]
    if np.any(steps < 0):
        notices.append(f"line {lines[np.argmax(steps < 0) + 1]}: frequencies are out of order; sorted them")
    if len(order) < len(f):
        repeat = np.setdiff1d(np.arange(len(f)), order)[0]
        notices.append(f"line {lines[repeat]}: a frequency is repeated; kept the first of each")
    return order


def _port_count(header: Header, lines: Lines, suffix: str) -> tuple[int, int]:
    """The number of ports, and of numbers a point."""
    named = re.fullmatch(r"\.[syzhg]([1-9][0-9]{0,2})p", suffix.lower())
    ports = header.ports()
    if ports is None and named:
        ports, length = int(named[1]), lines.one_point_a_line()
        if ports == 1 and length == 5:
            header.notices.append("each row has five numbers; read the first pair as S11 and ignored the second")
            return 1, 5
        other = ports_of_size(length) if length else None
        if other and other != ports and (other > ports or len(lines.counts) > 2):
            header.notices.append(f"the name says {ports} ports but the rows hold {other}; read it as a {other}-port")
            ports = other
    ports = ports or lines.infer_ports()
    limits.check(ports, limits.PORTS, "ports")
    return ports, 1 + (2 * ports**2 if header.matrix_format() == "full" else ports**2 + ports)


def _matrices(values: Complexes, ports: int, header: Header) -> Complexes:
    layout = header.matrix_format()
    if layout == "full":
        matrix = values[:, : ports**2].reshape(-1, ports, ports)
        return matrix.transpose(0, 2, 1) if ports == 2 and header.s21_first() else matrix
    rows, columns = np.tril_indices(ports) if layout == "lower" else np.triu_indices(ports)
    matrix = np.empty((len(values), ports, ports), complex)
    matrix[:, rows, columns] = matrix[:, columns, rows] = values
    return matrix


def normalisation(kind: str, references: Array) -> Array:
    """What version 1 divides each entry by."""
    sides = {"s": 0, "z": 1, "y": -1, "h": np.array([1, -1]), "g": np.array([-1, 1])}[kind]
    root = np.sqrt(references) ** sides
    return np.outer(root, root)


def _comment_references(found: _Sections, options: Options, z0: Array) -> tuple[Array, str]:
    """HFSS gives the true port impedances only in comments, one set after each point."""
    sets: list[list[str]] = []
    last = -1
    for number, comment in found.comments:
        if match := _PORT_IMPEDANCE.fullmatch(comment):
            sets.append(match[1].split())
            last = number
        elif number == last + 1 and _ONLY_NUMBERS.fullmatch(comment):
            sets[-1].extend(comment.split())
            last = number
    statements = [match for _, comment in found.comments if (match := _ABOUT_REFERENCES.search(comment))]
    named = next((match[1].lower() for match in statements if match[1]), "hfss")
    not_renormalised = any(not match[1] for match in statements)
    points, ports = z0.shape
    try:
        pairs = np.array(sets, float)
    except ValueError:
        pairs = np.empty((0, 0))
    if pairs.shape not in ((points, 2 * ports), (points, 2 * ports**2)) or not np.all(abs(pairs) < 1e30):
        if not_renormalised and sets:
            raise InputError(f"line {last}: the Port Impedance comments are damaged; each point needs {ports} pairs")
        if not_renormalised:
            found.header.notices.append("it says that it is not renormalised but gives no port impedances; used R")
        return z0, "power"
    true = (pairs[:, ::2] + 1j * pairs[:, 1::2])[:, :: ports + 1 if pairs.shape[1] > 2 * ports else 1]
    if not_renormalised or not (options.references or "Reference" in found.header.keywords):
        return true, named if named in ("power", "pseudo") else "hfss"
    if not np.allclose(true, z0):
        found.header.notices.append(
            "ignored the Port Impedance comments, since the file does not say '! Data is not renormalized'"
        )
    return z0, "power"


def _noise(lines: Lines, options: Options, version: int, notices: list[str]) -> Noise | None:
    if not len(lines.counts):
        return None
    if np.any(lines.counts != 5):
        raise InputError(f"line {lines.numbers[np.argmax(lines.counts != 5)]}: a row of noise data needs 5 numbers")
    rows = lines.values.reshape(-1, 5)
    if not np.all(abs(rows) < 1e30):
        raise InputError(f"line {lines.line_of(int(np.argmax(abs(rows) >= 1e30)))}: a noise value is out of range")
    reference = (options.references or (50,))[0].real
    f = to_hertz(rows[:, 0], FREQUENCY_UNITS[options.unit])
    columns = (f, rows[:, 1], complex_of(rows[:, 2], rows[:, 3], "ma"), rows[:, 4] * (reference if version == 1 else 1))
    order = rising_order(f, lines.numbers, notices)
    return Noise(tuple(zip(*(column[order].tolist() for column in columns), strict=True)), reference)


def _check_counts(header: Header, points: int, noise: Noise | None) -> None:
    for keyword, found in (
        ("Number of Frequencies", points),
        ("Number of Noise Frequencies", len(noise.points) if noise else 0),
    ):
        if header.count(keyword) not in (None, found):
            raise header.refusal(keyword, f"is {header.count(keyword)}, but there are {found}; the file is damaged")
    if header.version() == 2 and "End" not in header.keywords:
        header.notices.append("there is no [End]; the file may be cut short")


def _labels(found: _Sections, ports: int) -> dict[str, list[str]]:
    """Port names, modes that stand in a comment, and the remaining comments above the data."""
    names, modes, comments = {}, [], []
    for number, comment in found.comments:
        if number > found.data[0][0]:
            break
        if match := _PORT_NAME.fullmatch(comment):
            names[int(match[1] or match[2])] = match[3].strip()
        elif comment.strip().startswith(MODES_COMMENT):
            modes = comment.strip().removeprefix(MODES_COMMENT).split()
        elif not _ABOUT_REFERENCES.search(comment):
            comments.append(comment.removeprefix(" "))
    return {
        "port_names": [names.get(port, "") for port in range(1, ports + 1)] if names else [],
        "modes": modes if len(modes) == ports else [],
        "comments": comments,
    }


def parse_touchstone(text: str, name: str, suffix: str) -> Network:
    found = _split_sections(text)
    header = found.header
    version, options = header.version(), header.options()
    lines, noise_lines = Lines.parse(*found.data), Lines.parse(*found.noise)
    if not len(lines.counts):
        raise InputError(f"line {found.data[0][0]}: the file has no data; export it again")
    ports, size = _port_count(header, lines, suffix)
    if version == 1 and ports == 2:
        lines, noise_lines = lines.split_noise()
    if ports != 2 and (options.kind in "hg" or len(noise_lines.counts)):
        raise InputError(f"line {lines.numbers[0]}: H, G and noise data need two ports, not {ports}")
    rows = lines.points(size, f"a {ports}-port")
    point_lines = lines.numbers[np.searchsorted(lines.starts, np.arange(len(rows)) * size, "right") - 1]
    references = np.array(header.references(options, ports), complex)
    labels = _labels(found, ports)
    if "Mixed-Mode Order" in header.keywords:
        labels["modes"] = header.word("Mixed-Mode Order").upper().replace(", ", ",").split()
        try:
            references = mode_references(labels["modes"], references)
        except InputError as error:
            raise header.refusal("Mixed-Mode Order", str(error)) from None
    z0, waves = _comment_references(found, options, np.broadcast_to(references, (len(rows), ports)))
    with np.errstate(all="ignore"):
        f = to_hertz(rows[:, 0], FREQUENCY_UNITS[options.unit])
        matrix = _matrices(complex_of(rows[:, 1::2], rows[:, 2::2], options.form), ports, header)
        if version == 1 and options.kind != "s":
            matrix = matrix * normalisation(options.kind, references)
        s = s_of_parameters(options.kind, matrix, z0, waves)
        sound = np.all(abs(s) < 1e60, axis=(1, 2))
        noise = _noise(noise_lines, options, version, header.notices)
    if not sound.all():
        raise InputError(f"line {point_lines[sound.argmin()]}: the values are out of range, or give no S matrix")
    negative = np.any(rows[:, 1::2] < 0, axis=1)
    if options.form == "ma" and negative.any():
        header.notices.append(f"line {point_lines[negative.argmax()]}: a magnitude is negative; is the data RI or DB?")
    _check_counts(header, len(rows), noise)
    order = rising_order(f, point_lines, header.notices)
    return Network(
        f[order], s[order], z0[order], waves, name, labels["port_names"], labels["modes"], labels["comments"], noise,
        [f"{name}: {notice}" for notice in header.notices],
    )  # fmt: skip
