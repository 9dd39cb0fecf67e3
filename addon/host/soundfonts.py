"""Which SoundFont a cue plays from, and the instruments that a picker can offer."""

from contextlib import suppress
from pathlib import Path
from typing import Any

import bpy

from ..engine.audio.catalog import BUILT_IN_LABELS, gm_name
from ..engine.audio.general_midi import DRUM_BANK, PROGRAM_NAMES
from ..engine.audio.soundfont.installed import installed_fonts
from ..engine.errors import CuesmithError, FileError
from .items import active_item
from .preferences import preference
from .sounds import absolute_path


def fonts_at_hand() -> list[Path]:
    """The font of the preferences, even if it is missing, and then those that are installed."""
    preferred = [absolute_path(path)] if (path := preference("soundfont")) else []
    return list(dict.fromkeys(preferred + installed_fonts()))


def default_font_name() -> str:
    """What a cue stores for the best font at hand. A bare name finds the same font on another computer."""
    return next((path.name for path in fonts_at_hand()), "")


def font_path(scene: bpy.types.Scene, stored: str) -> Path:
    """The file that a cue's `soundfont` setting means. A missing font is an error, never another font."""
    if "/" in stored or "\\" in stored:
        path: Path | None = absolute_path(stored, scene.library)
    else:
        path = next(
            (path for path in fonts_at_hand() if stored.casefold() in ("", path.name.casefold())), None
        )
    if path is None or not path.is_file():
        problem = (
            f"The SoundFont '{path or stored}' is missing."
            if path or stored
            else "No SoundFont is installed."
        )
        raise FileError(f"{problem} Choose a font in the Mix panel, or set the instruments to Built-in.")
    return path


def checked_font_path(scene: bpy.types.Scene, stored: str) -> Path:
    """`font_path`, once the font's tables are known to be readable."""
    path = font_path(scene, stored)
    preset_names(path)
    return path


def choose_font(scene: bpy.types.Scene, cue: Any, font: str) -> None:
    """Give a cue a font that can be read: by its path, by an installed one's name, or with "" the best."""
    is_installed = font.casefold() in ("", *(path.name.casefold() for path in fonts_at_hand()))
    if not is_installed and not font.startswith("//"):
        font = str(absolute_path(font))
    path = checked_font_path(scene, font)
    cue.mix.soundfont = path.name if is_installed else font


def preset_names(path: Path) -> list[str]:
    """The presets of a font as instrument names, by bank and program."""
    from ..engine.audio.soundfont.font import read_font

    return list(dict.fromkeys(f"sf:{preset.name}" for preset in read_font(path).presets if preset.name))


def instrument_choices(scene: bpy.types.Scene) -> list[tuple[str, str]]:
    """(name, note) for a searchable field: the built-in, General MIDI and the active cue's presets."""
    choices = [*BUILT_IN_LABELS.items(), *((f"gm:{name}", "General MIDI") for name in PROGRAM_NAMES)]
    templates = scene.cuesmith.templates.entries
    choices += [(f"template:{t.name}", "Template") for t in templates if t.kind in ("SINES", "TRANSIENT")]
    choices.append((gm_name(0, DRUM_BANK), "General MIDI drum kit"))
    cue = active_item(scene.cuesmith.cues, scene.cuesmith.active_cue_index)
    # A font that cannot be read is reported by the Mix panel and by rendering.
    with suppress(CuesmithError):
        path = font_path(scene, cue.mix.soundfont if cue else "")
        choices += [(name, path.stem) for name in preset_names(path)]
    return choices
