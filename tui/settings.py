"""The user's settings, and the list of recent files."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from ..core.design import changed
from ..core.errors import InputError, located
from ..core.fields import Field
from ..core.formats.design_reader import FORMAT, Blocks, check_format
from ..core.formats.design_writer import record_block
from ..core.formats.textfile import make_folder, read_text, write_text
from .folders import config_folder, state_folder

_RECENT_FILES = 8


@dataclass(frozen=True)
class Settings:
    theme: str = "dark"
    text: str = field(default="", compare=False, repr=False)

    FIELDS = (Field("theme", "Theme", "The colour theme's name.", "dark"),)


def settings_path() -> Path:
    return config_folder() / "settings.toml"


def load_settings() -> Settings:
    path = settings_path()
    if not os.path.exists(path):
        return Settings()
    text = read_text(path)
    with located(str(path)):
        file = Blocks(text, ("cable",))
        with file.blame(file.head):
            check_format(file.document)
            return changed(Settings(text=file.head.text), {k: v for k, v in file.document.items() if k != "format"})


def save_settings(settings: Settings) -> None:
    make_folder(config_folder())
    write_text(
        settings_path(), record_block(settings.text, "", Settings.FIELDS, vars(settings), {"format": FORMAT}, {})
    )


def recent_files() -> list[Path]:
    try:
        lines = read_text(state_folder() / "recent.txt").splitlines()
    except InputError:
        return []  # there is no list yet
    return [Path(line) for line in lines[:_RECENT_FILES] if os.path.isfile(line)]


def remember_file(path: Path) -> None:
    files = dict.fromkeys([Path(os.path.abspath(path)), *recent_files()])
    make_folder(state_folder())
    write_text(state_folder() / "recent.txt", "".join(f"{file}\n" for file in list(files)[:_RECENT_FILES]))
