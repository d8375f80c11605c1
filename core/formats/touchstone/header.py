"""Touchstone's option line and version 2 keywords."""

import re
from dataclasses import dataclass, field

from ... import limits
from ...errors import InputError, quoted, unknown_name
from ...values.units import parse_complex

FREQUENCY_UNITS = {"hz": 1.0, "khz": 1e3, "mhz": 1e6, "ghz": 1e9, "thz": 1e12}
_WORDS = (
    dict.fromkeys(FREQUENCY_UNITS, "unit") | dict.fromkeys("syzhg", "kind") | dict.fromkeys(("ri", "ma", "db"), "form")
)
_KEYWORDS = (
    "Version", "Number of Ports", "Two-Port Data Order", "Number of Frequencies", "Number of Noise Frequencies",
    "Reference", "Matrix Format", "Mixed-Mode Order", "Begin Information", "End Information", "Network Data",
    "Noise Data", "End",
)  # fmt: skip


def _squeezed(text: str) -> str:
    return re.sub(r"[^a-z]", "", text.lower())


_SPELLINGS = {_squeezed(keyword): keyword for keyword in _KEYWORDS}
_MISSPELLINGS = {
    "twoportorder": "Two-Port Data Order",
    "numberoffrequency": "Number of Frequencies",
    "numberoffrequencypoints": "Number of Frequencies",
    "references": "Reference",
}


@dataclass
class Options:
    unit: str = "ghz"
    kind: str = "s"
    form: str = "ma"
    references: tuple[complex, ...] = ()


@dataclass
class Header:
    """What a file says about its data. Keywords map to their line number and their words."""

    hash_lines: list[tuple[int, str]] = field(default_factory=list)
    keywords: dict[str, tuple[int, list[str]]] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)

    def add_keyword(self, number: int, line: str) -> str:
        written, bracket, rest = line[1:].partition("]")
        keyword = _SPELLINGS.get(_squeezed(written)) or _MISSPELLINGS.get(_squeezed(written))
        if not keyword or not bracket:
            raise InputError(f"line {number}: {unknown_name('keyword', written, _KEYWORDS)}")
        if _squeezed(written) in _MISSPELLINGS:
            self.notices.append(f"line {number}: read [{written}] as [{keyword}]")
        if keyword in self.keywords and "Information" not in keyword:
            raise InputError(f"line {number}: [{keyword}] appears twice")
        if rest.strip() and keyword.endswith(" Data"):
            raise InputError(f"line {number}: the data must start on the line after [{keyword}]")
        self.keywords[keyword] = (number, rest.split())
        return keyword

    def refusal(self, keyword: str, problem: str) -> InputError:
        return InputError(f"line {self.keywords[keyword][0]}: [{keyword}] {problem}")

    def word(self, keyword: str) -> str:
        return " ".join(self.keywords.get(keyword, (0, []))[1]).lower()

    def count(self, keyword: str) -> int | None:
        if keyword not in self.keywords:
            return None
        if not re.fullmatch(r"[0-9]{1,12}", self.word(keyword)):
            raise self.refusal(keyword, f"needs a whole number, not {quoted(self.word(keyword))}")
        return int(self.word(keyword))

    def version(self) -> int:
        if "Version" not in self.keywords:
            if self.keywords:
                raise self.refusal(next(iter(self.keywords)), "needs a [Version] 2.0 line before it")
            return 1
        if not re.fullmatch(r"2([.,][01]0*)?", self.word("Version")):
            raise self.refusal("Version", f"{quoted(self.word('Version'))} is not known; 2.0 and 2.1 are")
        return 2

    def ports(self) -> int | None:
        ports = self.count("Number of Ports")
        if ports is not None and not 1 <= ports <= limits.PORTS:
            raise self.refusal("Number of Ports", f"must be from 1 to {limits.PORTS}")
        return ports

    def matrix_format(self) -> str:
        word = self.word("Matrix Format") or "full"
        if word not in ("full", "lower", "upper"):
            raise self.refusal("Matrix Format", f"is Full, Lower or Upper, not {quoted(word)}")
        return word

    def s21_first(self) -> bool:
        keyword = "Two-Port Data Order"
        if keyword not in self.keywords:
            if self.version() == 2:
                self.notices.append(f"there is no [{keyword}]; assumed 21_12, as in version 1")
            return True
        word = self.word(keyword)
        order = re.sub(r"[s_ ,-]", "", word)
        if order not in ("2112", "1221"):
            raise self.refusal(keyword, f"is 12_21 or 21_12, not {quoted(word)}")
        if word not in ("21_12", "12_21"):
            self.notices.append(f"line {self.keywords[keyword][0]}: read {quoted(word)} as {order[:2]}_{order[2:]}")
        return order == "2112"

    def references(self, options: Options, ports: int) -> tuple[complex, ...]:
        if "Reference" in self.keywords:
            values = tuple(_reference(word) for word in self.keywords["Reference"][1])
            if len(values) != ports or None in values:
                raise self.refusal("Reference", f"needs {ports} positive resistances, one a port")
            return tuple(value for value in values if value is not None)
        if len(options.references) not in (0, 1, ports):
            raise InputError(
                f"line {self.hash_lines[0][0]}: R has {len(options.references)} values, but there are {ports} ports"
            )
        return options.references if len(options.references) > 1 else (options.references or (50,)) * ports

    def options(self) -> Options:
        """The first true option line. Some programs also use # for prose, so each such line is weighed."""
        parsed = [(number, line, *_scan_options(line)) for number, line in self.hash_lines]
        usable = [item for item in parsed if item[2] and (not item[3] or _is_afterthought(item[2], item[3]))]
        if not usable:
            for number, _, given, rest in parsed:
                words = [word for word in rest if _WORDS.get(word.lower()) in ("unit", "form")]
                if rest and (words or given.keys() - {"kind"} or "r" in map(str.lower, rest)):
                    raise InputError(
                        f"line {number}: cannot read {quoted(rest[0])} in the option line; "
                        "it should be like '# MHz S RI R 50'"
                    )
            if all(rest for *_, rest in parsed):
                self.notices.append("there is no option line; assumed '# GHz S MA R 50', so check the frequencies")
            return Options()
        number, _, given, _ = usable[0]
        for later, line, other, _ in usable[1:]:
            if other != given:
                self.notices.append(f"line {later}: ignored {quoted(line)}; only the first option line counts")
        self.hash_lines = [(number, usable[0][1])]
        return Options(**given)


def _reference(word: str) -> complex | None:
    try:
        value = parse_complex(re.sub(r"^([0-9]+),([0-9]+)$", r"\1.\2", word), "Ω")
    except InputError:
        return None
    return value if value.real > 0 else None


def _scan_options(line: str) -> tuple[dict, list[str]]:
    """The options that a line starts with, and the words after them."""
    words = re.sub(r"(?i)\br\s*=?\s*(?=[0-9(])", "R ", line[1:]).split()
    given: dict = {}
    while words:
        role = _WORDS.get(words[0].lower())
        if role and role not in given:
            given[role] = words.pop(0).lower()
        elif words[0].lower() == "r" and "references" not in given and words[1:] and _reference(words[1]):
            values = []
            words.pop(0)
            while words and (value := _reference(words[0])):
                values.append(value)
                words.pop(0)
            given["references"] = tuple(values)
        else:
            break
    return given, words


def _is_afterthought(given: dict, rest: list[str]) -> bool:
    """Whether words after the options can be nothing but prose."""
    if not given.keys() >= {"unit", "kind", "form"} or re.match(r"[-+.0-9]", rest[0]):
        return False
    return "references" in given or not re.search(r"(?i)[0-9]|\br\b", " ".join(rest))
