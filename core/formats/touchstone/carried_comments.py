"""A source file's comments, made fit for a new file."""

import re
import unicodedata

_SPELLED = str.maketrans(
    {"Ω": "ohm", "μ": "u", "°": "deg", "±": "+/-", "×": "x", "©": "(c)", "ß": "ss", "ø": "o", "Ø": "O", "∠": "@"}
    | dict.fromkeys("‐–—−", "-")
    | dict.fromkeys("‘’′", "'")
    | dict.fromkeys("“”„", '"')
    | {"⁄": "/", "·": ".", "Γ": "Gamma", "λ": "lambda"}
)
# Such as S21, Sdd21, Z(1,2) or S[2,1]; Agilent puts the calibration after each, as in S21:SOLT4(ON).
_ENTRY = r"[syzhg](?:[dcs]{2})?[\[(_]?[0-9]{1,2}[,_]?[0-9]{1,2}(?![0-9])(?::\w+\([^()]*\))?"
_COLUMNS = r"entry|format|f|freq|frequency|frequencies|[kmgt]?hz|n?fmin|rn|[gs]opt"
_FORMS = r"r|i|x|re|im|real|imag|imaginary|ri|m|a|ma|mag(?:db|n|nitude)?|lin|log|db|ang|angle|arg|ph|phs|pha|phase|deg"
_BETWEEN = (
    r"[syzhg]|ohms?|gamma|opt|gum|k|all|are|in|to|of|and|degrees|columns?|data|default|impedance|keyword"
    r"|normali[sz]ed|params?|parameters?|reference|symbol|type|unit"
)
# Rohde & Schwarz's, as in re:Trc1_S11.
_TRACE_NAME = r"(?:trc|mem)[0-9]+(?:\[\w+\])?_"
# Agilent's statement of the references, over three lines.
_OLD_REFERENCES = r"\s*(?:above\s+)?portz\b|\s*when reading, reference impedance"


def as_ascii(text: str) -> str:
    """One line of printable ASCII: `50 Ω` becomes `50 ohm`, accents go, and other letters become their codes."""
    letters = (letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    printable = "".join(letter if letter.isprintable() else " " for letter in letters)
    return printable.translate(_SPELLED).encode("ascii", "backslashreplace").decode()


def describes_columns(comment: str) -> bool:
    """Whether it is a heading of the source file's columns, or gives their format. Prose about S21 is neither."""
    text = comment.lower()
    if re.match(_OLD_REFERENCES, text):
        return True
    text = re.sub(_TRACE_NAME, " ", text)
    text = re.sub(r"\br\s+[0-9.]+|[0-9.]+[- ]?(?=ohm)", " ", re.sub(_ENTRY, " entry ", text))
    words = re.findall(r"[a-z]+|[0-9]+", text)
    columns = sum(1 for word in words if re.fullmatch(_COLUMNS, word))
    forms = sum(1 for word in words if re.fullmatch(_FORMS, word))
    others = sum(1 for word in words if not re.fullmatch(f"{_COLUMNS}|{_FORMS}|{_BETWEEN}", word))
    is_only_forms = forms >= 4 and not others
    return is_only_forms or (columns >= 1 and columns + forms >= 2 and others <= (columns + forms) // 4)


def names_other_parameters(comment: str, kind: str) -> bool:
    """Whether it calls the file one of other parameters than `kind`, as in `2-port H-parameter file`."""
    named = re.search(r"\b([syzhg])[- ]parameters? (?:file|data)\b", comment.lower())
    return named is not None and named[1] != kind
