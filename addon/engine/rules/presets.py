"""The rule files that come with Cuesmith."""

import re
from functools import cache
from pathlib import Path

from ..errors import FileError
from ..files import ASSETS
from ..suggest import did_you_mean
from ..text import read_text

PRESET_FOLDER = ASSETS / "rules" / "presets"


@cache
def preset_names() -> list[str]:
    return sorted(path.stem for path in PRESET_FOLDER.glob("*.rules"))


def preset_text(name: str) -> str:
    names = preset_names()
    if name.lower() not in names:
        hint = did_you_mean(name, names) or f" The presets are {', '.join(names)}."
        raise FileError(f"There is no rule file or preset '{name}'.{hint}")
    return read_text(PRESET_FOLDER / f"{name.lower()}.rules")


@cache
def preset_summary(name: str) -> str:
    """What a preset's `about` line says."""
    about = re.search(r'^about "(.*)"$', preset_text(name), re.MULTILINE)
    return about[1] if about else ""


def read_rules(file_or_preset: str | Path) -> tuple[str, str]:
    """The text and the name of a rule file, or of a preset where no such file exists."""
    path = Path(file_or_preset)
    is_bare_word = re.fullmatch(r"[\w -]{0,100}", str(file_or_preset))
    if is_bare_word and not path.is_file():
        return preset_text(str(file_or_preset)), str(file_or_preset).lower()
    return read_text(path), path.name
