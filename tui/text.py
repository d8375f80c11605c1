"""Make any text safe to show, and plain ASCII where the terminal needs it."""

import unicodedata

_TO_ASCII = str.maketrans(
    {
        "Ω": "ohm", "µ": "u", "°": "deg", "∞": "inf", "∠": "@", "Γ": "G", "γ": "g", "λ": "wl", "–": "-", "−": "-",
        "…": "~", "‖": "|", "·": ".", "×": "x", "÷": "/", "±": "+/-", "√": "sqrt ", "≥": ">=", "≤": "<=", "²": "^2",
        "▸": ">", "‹": "<", "›": ">", "↑": "^", "↓": "v", "←": "<", "→": ">", "●": "@", "◆": "*", "□": "M",
        "▽": "A", "▲": "^", "▼": "v", "─": "-", "━": "=", "│": "|", "┊": ":", "║": "H", "═": "=", "╞": "+",
        "╡": "|", "╧": "=", "├": "+", "┤": "|", "┬": "+", "┴": "+", "┌": "+", "┐": "+", "└": "+", "┘": "+",
        "σ": "s", "μ": "mu", "ε": "e", "δ": "d",
    }
)  # fmt: skip


def safe(text: str, ascii_only: bool = False) -> str:
    """One line with no control character, so that a name can never act as a terminal escape."""
    if not text.isprintable():
        text = "".join(letter if letter.isprintable() else " " if letter.isspace() else "?" for letter in text)
    if text.isascii():
        return text
    if not ascii_only:
        return unicodedata.normalize("NFC", text)
    spelled = unicodedata.normalize("NFKD", text.translate(_TO_ASCII))
    return (
        "".join(letter for letter in spelled if not unicodedata.combining(letter)).encode("ascii", "replace").decode()
    )


def sentence(text: str) -> str:
    """Help text is shared with the docs, where backquotes mark code."""
    return text.replace("`", "")
