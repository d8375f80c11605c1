"""The last calibration that was made or used with each analyser, so that it can be offered again."""

import json
import os
from pathlib import Path

from ...core.errors import InputError
from ...core.formats.textfile import make_folder, read_text, write_text
from .folders import state_folder


def _file() -> Path:
    return state_folder() / "calibrations.json"


def _known() -> dict[str, object]:
    """A list that is missing or damaged costs only an offer."""
    try:
        known = json.loads(read_text(_file()))
    except (InputError, json.JSONDecodeError):
        return {}
    return known if isinstance(known, dict) else {}


def _key(name: str, serial_number: str) -> str:
    return f"{name} {serial_number}".strip()


def last_calibration(name: str, serial_number: str) -> Path | None:
    """Where the file is still there."""
    path = _known().get(_key(name, serial_number))
    return Path(path) if isinstance(path, str) and os.path.isfile(path) else None


def remember_calibration(name: str, serial_number: str, path: Path) -> None:
    make_folder(state_folder())
    write_text(_file(), json.dumps(_known() | {_key(name, serial_number): os.path.abspath(path)}, indent=1))
