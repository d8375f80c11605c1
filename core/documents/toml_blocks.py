"""Cut a TOML file into blocks at its table headers, and update a block while keeping its comments.

A comment above a header belongs to that block, so it moves with its tile. Blocks also give line numbers for
errors, and keep bulky embedded data away from tomlkit, which is slow on it.
"""

import re
import tomllib
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NamedTuple

from ..errors import InputError, located

_TYPOGRAPHIC_QUOTE = re.compile("[“”„‘’]")


class Block(NamedTuple):
    section: str
    line: int
    text: str

    def line_of(self, key: str) -> int:
        """Where a key stands, or else the block's header."""
        for pattern in (rf"""^[^#\n]*?(?<![\w"'])["']?{re.escape(key)}["']?\s*[=.]""", r"^[ \t]*\["):
            if (key or pattern.endswith("[")) and (match := re.search(pattern, self.text, re.M | re.I)):
                return self.line + self.text.count("\n", 0, match.start())
        return self.line


def _lower_keys(value: Any, depth: int = 0) -> Any:
    """Keys match in any case, except the names of variables, which are the user's own."""
    if depth > 20:
        raise InputError("the values are nested too deeply")
    if isinstance(value, list):
        return [_lower_keys(item, depth + 1) for item in value]
    if not isinstance(value, dict):
        return value
    lowered = {
        key.lower(): item if key.lower() == "variables" else _lower_keys(item, depth + 1) for key, item in value.items()
    }
    if len(lowered) < len(value):
        twice = next(key for key in value if key != key.lower() and sum(k.lower() == key.lower() for k in value) > 1)
        raise InputError(f"'{twice}' is given twice, in different capitals")
    return lowered


def parse_toml(text: str) -> dict[str, Any]:
    try:
        return _lower_keys(tomllib.loads(text))
    except RecursionError:
        raise InputError("the values are nested too deeply") from None
    except InputError:
        raise
    except ValueError as error:
        match = re.fullmatch(r"(.*) \(at line ([0-9]+), column [0-9]+\)", str(error), re.S)
        if not match:
            raise InputError(f"line {text.count(chr(10)) + 1}: {error}; the file may be cut short") from None
        line = text.split("\n")[int(match[2]) - 1]
        hint = ""
        if _TYPOGRAPHIC_QUOTE.search(line):
            hint = "; use plain quotes, not curly ones"
        elif re.match(r"""\s*\w+\s*=\s*[^"'\[{\s]""", line) and "verwrite" not in match[1]:
            hint = '; text, and numbers with units, go in quotes, like "220 pF"'
        raise InputError(f"line {match[2]}: this is not valid TOML ({match[1]}){hint}") from None


def _is_complete(text: str) -> bool:
    try:
        tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        return False
    return True


def _own_lines(lines: list[str]) -> list[str]:
    """Leave closing comments to the next block, unless they hang on to this one with a blank line after them."""
    end = len(lines)
    while end and (lines[end - 1].lstrip().startswith("#") or not lines[end - 1].strip()):
        end -= 1
    return lines[: next((index for index in range(end, len(lines)) if not lines[index].strip()), end)]


def split_blocks(text: str, sections: Iterable[str]) -> list[Block]:
    """The head, whose section is "", then one block a header. `text` must be valid TOML."""
    header = re.compile(
        rf"""^[ \t]*\[\[?[ \t]*["']?({"|".join(sections)})["']?[ \t]*\]\]?[ \t]*(?:#.*)?$""", re.M | re.I
    )
    blocks, section, start, line = [], "", 0, 1
    for match in header.finditer(text):
        before = text[start : match.start()]
        # What looks like a header may stand inside a long string.
        if section != "embedded" and ("'''" in before or '"""' in before) and not _is_complete(before):
            continue
        lines = _own_lines(before.split("\n")[:-1])
        own = "".join(item + "\n" for item in lines)
        blocks.append(Block(section, line, own))
        section, start, line = match[1].lower(), start + len(own), line + len(lines)
    return [*blocks, Block(section, line, text[start:])]


def comments_in(text: str) -> list[str]:
    strings = r'"""(?s:.*?)"""' + r"|'''(?s:.*?)'''" + r'|"(?:\\.|[^"\\\n])*"' + r"|'[^'\n]*'"
    return [match[1].rstrip() for match in re.finditer(rf"{strings}|(#.*)", text) if match[1]]


def _item(value: Any) -> Any:
    import tomlkit

    if isinstance(value, dict):
        table = tomlkit.inline_table()
        table.update({key: _item(item) for key, item in value.items()})
        return table
    if isinstance(value, list):
        array = tomlkit.array()
        array.extend(_item(item) for item in value)
        return array.multiline(len(array.as_string()) > 100)
    if isinstance(value, str) and not value.isprintable():
        # tomlkit writes some controls as TOML 1.1 escapes, which tomllib refuses.
        escaped = "".join(c if c.isprintable() and c not in '"\\' else f"\\U{_code_point(c):08x}" for c in value)
        return tomlkit.value(f'"{escaped}"')
    return value


def _code_point(letter: str) -> int:
    return 0xFFFD if 0xD800 <= ord(letter) <= 0xDFFF else ord(letter)


def update_block(
    old: str, header: str, wanted: Mapping[str, Any], still_right: Callable[[str, Any], bool] = lambda _k, _v: False
) -> str:
    """The block with the `wanted` values. A line for which `still_right(key, old value)` stays as it was typed."""
    import tomlkit

    document = tomlkit.parse((old.strip("\n") or header) + "\n")
    table: Any = document
    if header:
        table = next(iter(document.values()))
        table = table[0] if header.startswith("[[") else table
    exact_keys = header == "[variables]"
    written = set()
    for key, raw in list(table.unwrap().items()):
        name = key if exact_keys else key.lower()
        written.add(name)
        if not still_right(name, raw) and not (name in wanted and wanted[name] == raw):
            if name in wanted:
                table[key] = _item(wanted[name])
            else:
                del table[key]
    for name, value in wanted.items():
        if name not in written:
            table[name] = _item(value)
    text = document.as_string().strip("\n")
    if len(re.findall(r"(?m)^[ \t]*\[+[\w. ]+\]", old)) > bool(header) and text != old.strip("\n"):
        # Changing a block with sub-tables could put a key under the wrong heading, so it is laid out afresh.
        text = update_block("", header, wanted).strip("\n")
    kept = comments_in(text)
    return "\n".join([text, *(comment for comment in comments_in(old) if comment not in kept)]).strip("\n") + "\n"


class Blocks:
    """A parsed file's tables, each with the block of text that it came from."""

    def __init__(self, text: str, sections: tuple[str, ...]) -> None:
        self.document = parse_toml(text)
        self.blocks = split_blocks(text, sections)
        self.head = self.blocks[0]

    @contextmanager
    def blame(self, block: Block, what: str = "") -> Iterator[None]:
        try:
            yield
        except InputError as error:
            with located(f"line {block.line_of(error.field)}" + f", {what}" * bool(what)):
                raise

    def tables(self, section: str, many: bool) -> list[tuple[dict[str, Any], Block]]:
        """An inline table has no block of its own, and is blamed on the head."""
        found = self.document.get(section, [] if many else {})
        blocks = [block for block in self.blocks if block.section == section]
        tables = found if many else [found]
        if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
            line = blocks[0].line_of("") if blocks else self.head.line_of(section)
            raise InputError(f"line {line}: write the heading as {f'[[{section}]]' if many else f'[{section}]'}")
        return list(zip(tables, blocks if len(blocks) == len(tables) else [self.head] * len(tables), strict=True))

    def own_text(self, block: Block) -> str:
        return "" if block is self.head else block.text

    def locate(self, key: str) -> Block:
        """The block that holds a top-level key or an unknown heading."""
        for block in self.blocks:
            if match := re.search(rf"^[ \t]*\[+\s*{re.escape(key)}\b", block.text, re.M | re.I):
                return Block("", block.line + block.text.count("\n", 0, match.start()), "")
        return self.head
