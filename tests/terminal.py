"""Run a command in a real pseudo-terminal."""

import os
import re
import select
import time

import pexpect
import pyte

KEYS = {
    "up": "\x1b[A",
    "down": "\x1b[B",
    "right": "\x1b[C",
    "left": "\x1b[D",
    "enter": "\r",
    "escape": "\x1b",
    "tab": "\t",
    "backspace": "\x7f",
}
_UNKNOWN_TO_PYTE = re.compile(rb"\x1b\[[<>=]\d*u|\x1b\[\?\d+\$p")


class Terminal:
    def __init__(self, command, size=(80, 24), env=None, cwd=None):
        hidden = ("COLORTERM", "NO_COLOR", "LC_ALL", "LC_CTYPE", "COLUMNS", "LINES")
        inherited = {name: value for name, value in os.environ.items() if name not in hidden}
        env = {**inherited, "TERM": "xterm-256color", "LANG": "C.UTF-8", **(env or {})}
        command = [str(word) for word in command]
        self.child = pexpect.spawn(command[0], command[1:], env=env, cwd=cwd, dimensions=size[::-1])
        self.child.delaybeforesend = None
        self.screen = pyte.Screen(*size)
        self._stream = pyte.ByteStream(self.screen)
        self.output, self._shown = bytearray(), 0

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.child.close(force=True)

    def read(self, timeout, most=65536):
        """One chunk of output, or nothing."""
        if not select.select([self.child.child_fd], [], [], timeout)[0]:
            return b""
        try:
            chunk = os.read(self.child.child_fd, most)
        except OSError:  # the command has ended
            time.sleep(min(timeout, 0.02))
            return b""
        self.output += chunk
        return chunk

    def text(self):
        self._stream.feed(_UNKNOWN_TO_PYTE.sub(b"", bytes(self.output[self._shown :])))
        self._shown = len(self.output)
        return "\n".join(self.screen.display)

    def press(self, *keys):
        """Send names from KEYS, ctrl+LETTER or plain text, all at once as a fast typist would."""
        self.child.send(
            "".join(chr(ord(key[5]) & 31) if key.startswith("ctrl+") else KEYS.get(key, key) for key in keys)
        )

    def wait_for(self, pattern, timeout=30):
        deadline = time.monotonic() + timeout
        while not (match := re.search(pattern, self.text())):
            assert time.monotonic() < deadline, f"never saw {pattern!r} in:\n{self.text()}"
            self.read(0.1)
        return match

    def settle(self, quiet=0.3):
        while self.read(quiet):
            pass
        return self.text()

    def resize(self, width, height):
        self.text()
        self.screen.resize(height, width)
        self.child.setwinsize(height, width)

    def exit_status(self, timeout=30):
        deadline = time.monotonic() + timeout
        while self.child.isalive():
            assert time.monotonic() < deadline, f"still running:\n{self.text()}"
            self.read(0.05)
        return self.child.exitstatus
