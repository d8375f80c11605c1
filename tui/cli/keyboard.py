"""Hand Textual the keyboard through a pipe, so that two things that it cannot read are put right first.

Textual takes Esc for the start of a sequence, and loses it if a digit or Enter follows within 0.1 s: what was
cancelled would be applied. And it stops at a byte that is not UTF-8. It does take piped input, but then leaves the
terminal's mode to us.
"""

import codecs
import os
import re
import select
import termios
import threading
import tty
from contextlib import suppress

# An Esc that starts no sequence, and that key as the kitty protocol spells it.
_LONE_ESCAPE = re.compile(r"\x1b(?!\[[0-9;:<?]*\$?[A-Z~muy]|\[\[[A-E]|O[A-Z])")
_ESCAPE_KEY = "\x1b[27u"
# All by itself, this is Alt with a letter, Backspace or Delete.
_ALT_CHORD = re.compile(r"\x1b([A-NP-Za-z\x7f]|\x1b\[3~)")
_ALT_DELETE = "\x1b[3;3~"
# The start of a sequence or of a character, whose rest may be on its way.
_UNFINISHED = re.compile(rb"(\x1b(O|\[[0-9;:<?$\[]*)?|[\xc2-\xf4][\x80-\xbf]{0,2})\Z")
_REST_SECONDS = 0.03


def _as_latin_1(error: UnicodeError) -> tuple[str, int]:
    """A terminal that does not send UTF-8 most likely sends this, which has µ and °."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("latin-1"), error.end


codecs.register_error("rftiles.latin-1", _as_latin_1)


def unambiguous(typed: bytes) -> bytes:
    """What one read of the keyboard gave, as UTF-8 in which no Esc can be mistaken."""
    text = typed.decode("utf-8", "rftiles.latin-1")
    if _ALT_CHORD.fullmatch(text):
        return (_ALT_DELETE if text.endswith("~") else text).encode()
    return _LONE_ESCAPE.sub(_ESCAPE_KEY, text).encode()


class Keyboard:
    """While it is entered, standard input is the pipe. Keys typed as the app starts wait there, unechoed."""

    def __init__(self) -> None:
        self._terminal = os.dup(0)
        self._usual_mode = termios.tcgetattr(self._terminal)

    def __enter__(self) -> "Keyboard":
        self.take()
        reader, self._pipe = os.pipe()
        os.dup2(reader, 0)
        os.close(reader)
        threading.Thread(target=self._relay, name="keyboard", daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self.give_back()

    def take(self) -> None:
        """Each key arrives at once and unechoed, and none of them is a signal or flow control."""
        mode = termios.tcgetattr(self._terminal)
        mode[tty.IFLAG] &= ~(termios.IXON | termios.IXOFF | termios.ICRNL | termios.INLCR | termios.IGNCR)
        mode[tty.LFLAG] &= ~(termios.ECHO | termios.ICANON | termios.IEXTEN | termios.ISIG)
        mode[tty.CC][termios.VMIN], mode[tty.CC][termios.VTIME] = 1, 0
        termios.tcsetattr(self._terminal, termios.TCSANOW, mode)

    def give_back(self) -> None:
        with suppress(termios.error):  # the terminal has gone
            termios.tcsetattr(self._terminal, termios.TCSANOW, self._usual_mode)

    def _read(self) -> bytes:
        typed = os.read(self._terminal, 4096)
        while _UNFINISHED.search(typed) and select.select([self._terminal], [], [], _REST_SECONDS)[0]:
            if not (rest := os.read(self._terminal, 4096)):
                break
            typed += rest
        return typed

    def _relay(self) -> None:
        with suppress(OSError):  # the terminal has gone, and the hang-up ends the app
            while typed := self._read():
                os.write(self._pipe, unambiguous(typed))
