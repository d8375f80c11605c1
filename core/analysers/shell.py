"""The command line of a NanoVNA's text shell."""

import re

import numpy as np

from ..errors import quoted
from ..numeric import Reals
from .port import REPLY_SECONDS, BadReply, Port, Silent

PROMPT = b"ch> "
_REFUSAL = re.compile(r"frequency range is invalid|sweep points exceeds range|usage:|too many arguments")
# DiSlord's firmware prints this for infinity.
_INFINITY = "\x19"


def is_unknown(command: str, reply: list[str]) -> bool:
    """Whether the reply says that the firmware has no such command."""
    return any(line.replace(" ", "") == f"{command}?" or "not recognised" in line for line in reply)


def _number(word: str) -> float:
    """A decimal comma is a choice in the analyser's menu."""
    return np.inf if _INFINITY in word else float(word.replace(",", "."))


class Shell:
    """A reply is the command's echo, its lines, and the prompt."""

    def __init__(self, port: Port) -> None:
        self.port = port

    def send(self, command: str) -> None:
        """Whatever comes before its echo is stale, and is dropped."""
        self.port.received.clear()
        self.port.write(f"{command}\r".encode())
        self.port.read_until(f"{command}\r\n".encode())

    def reply(self, seconds: float = REPLY_SECONDS) -> list[str]:
        """The lines up to the prompt, without blank ones."""
        text = self.port.read_until(PROMPT, seconds).decode("ascii", "replace")
        return [line.strip() for line in re.split(r"[\r\n]", text) if line.strip()]

    def ask(self, command: str, seconds: float = REPLY_SECONDS) -> list[str]:
        self.send(command)
        return self.reply(seconds)

    def send_last(self, commands: list[str], seconds: float) -> None:
        """Have these carried out after whatever is running, for which `seconds` is allowed.

        They are all written before any waiting, so that they reach an analyser that has stopped answering.
        """
        self.port.write("".join(f"{command}\r" for command in commands).encode())
        self.port.read_until(f"{commands[-1]}\r\n".encode(), seconds)
        self.reply()

    def refuse_errors(self, reply: list[str]) -> None:
        for line in reply:
            if _REFUSAL.match(line):
                raise BadReply(f"{self.port.path}: the analyser refused the sweep, saying {quoted(line)}")

    def table(self, command: str, columns: int, seconds: float = REPLY_SECONDS) -> Reals:
        """A reply of numbers, shaped (row, column)."""
        reply = self.ask(command, seconds)
        self.refuse_errors(reply)
        table = np.empty((len(reply), columns))
        for row, line in zip(table, reply, strict=True):
            try:
                numbers = [_number(word) for word in line.split()]
            except ValueError:
                numbers = []
            if len(numbers) != columns:
                shown = quoted(ascii(line)[1:-1])
                raise BadReply(
                    f"{self.port.path}: the analyser sent a garbled row, {shown}, so the sweep was discarded"
                )
            row[:] = numbers
        return table

    def block(self, count: int) -> bytes:
        """The rest of a binary reply. It is read by length, since its bytes may spell the prompt."""
        discarded = "so the sweep was discarded"
        try:
            data = self.port.read(count + len(PROMPT), REPLY_SECONDS / 2)
        except Silent:
            if self.port.received.endswith(PROMPT):
                raise BadReply(f"{self.port.path}: the analyser sent a short sweep, {discarded}") from None
            raise
        if not data.endswith(PROMPT):
            raise BadReply(f"{self.port.path}: the analyser sent stray bytes among its data, {discarded}")
        return data[:count]
