"""Finds the SoundFonts on this computer. No numpy."""

import os
from pathlib import Path

from ...files import ASSETS

SUFFIXES = (".sf2", ".sf3")
_BEST_FIRST = ("fluidr3mono", "fluidr3_gm", "musescore", "ms basic", "generaluser", "gm")
"""Parts of the names of fonts that are known to hold all of General MIDI."""


def font_folders() -> list[Path]:
    """Where Linux packages, Homebrew, MuseScore and people keep fonts. Cuesmith's own folder is first."""
    home = Path.home()
    shares = [home / ".local/share", *map(Path, ("/usr/share", "/usr/local/share", "/opt/homebrew/share"))]
    folders = [ASSETS / "soundfonts"]
    folders += [share / name for share in shares for name in ("sounds/sf3", "sounds/sf2", "soundfonts")]
    folders += [home / "Library/Audio/Sounds/Banks", Path("/Library/Audio/Sounds/Banks")]
    folders += [home / "Documents/SoundFonts", home / "soundfonts", Path("C:/soundfonts")]
    for version in (4, 3):
        folders += [
            home / f"Documents/MuseScore{version}/SoundFonts",
            Path(f"/Applications/MuseScore {version}.app/Contents/Resources/sound"),
            Path(os.environ.get("PROGRAMFILES", "C:/Program Files")) / f"MuseScore {version}/sound",
        ]
    return [folder for folder in folders if folder.is_absolute()]


def installed_fonts() -> list[Path]:
    """Each font once, however many links point to it, with the best for General MIDI first."""
    found: dict[Path, None] = {}
    for folder in font_folders():
        try:
            paths = [path for path in sorted(folder.iterdir()) if path.suffix.lower() in SUFFIXES]
            found.update((path.resolve(), None) for path in paths if path.is_file())
        except OSError:
            continue
    return sorted(found, key=_rank)


def _rank(path: Path) -> int:
    name = path.name.lower()
    return next((rank for rank, part in enumerate(_BEST_FIRST) if part in name), len(_BEST_FIRST))
