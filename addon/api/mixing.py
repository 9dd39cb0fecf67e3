"""Scripting: instruments, audio loops and the mix."""

from pathlib import Path
from typing import Any

import bpy

from ..engine.audio.catalog import check_instrument
from ..engine.errors import CuesmithError
from ..engine.suggest import did_you_mean
from ..host import dialogue, meter, soundfonts, voices
from ..host.cues import find_cue
from ..host.dialogue import mark_dialogue
from ..host.items import find_item
from ..host.loops import add_loop
from ..host.migrations import open_for_writing
from ..host.properties.anchor import MAX_FRAME
from ..host.soundfonts import fonts_at_hand
from ..host.values import assign, checked_number, checked_text

__all__ = [
    "add_loop",
    "cue_voices",
    "duck_under",
    "fonts_at_hand",
    "key_intensity",
    "mark_dialogue",
    "measure_loudness",
    "set_mix",
    "set_voice",
    "soundfont_presets",
    "use_built_in_instruments",
    "use_soundfont",
]

_SWITCHES = {"loudness_lufs": "use_loudness", "peak_limit_db": "use_peak_limit", "reverb": "use_own_reverb"}
"""The settings that None turns off."""


def _assign(owner: Any, settings: dict[str, Any]) -> None:
    """All of them or none."""
    known = {rna.identifier for rna in owner.bl_rna.properties if rna.type in ("FLOAT", "BOOLEAN")}
    checked: dict[str, Any] = {}
    for name, value in settings.items():
        if name not in known:
            raise CuesmithError(f"There is no setting '{name}'.{did_you_mean(name, known)}")
        if _SWITCHES.get(name) in known:
            checked[_SWITCHES[name]] = value is not None
            if value is None:
                continue
        checked[name] = value
    assign(owner, **checked)


def _cue_to_change(scene: bpy.types.Scene, cue: Any) -> Any:
    open_for_writing(scene)
    return find_cue(scene, cue)


def set_mix(scene: bpy.types.Scene, cue: Any, **settings: float | bool | None) -> None:
    """Change the cue's level, reverb, fades, loudness or ducking. docs/mixing.md lists the settings."""
    _assign(_cue_to_change(scene, cue).mix, settings)


def cue_voices(scene: bpy.types.Scene, cue: Any) -> list[str]:
    """The names of the cue's voices. Each now has a row in `cue.mix.voices`."""
    cue = _cue_to_change(scene, cue)
    voices.list_voices(scene, cue)
    return [voice.name for voice in cue.mix.voices if voice.written_instrument]


def set_voice(
    scene: bpy.types.Scene,
    cue: Any,
    name: str,
    *,
    instrument: str | None = None,
    **settings: float | bool | None,
) -> Any:
    """Change a voice's level_db, pan, reverb, mute, solo, enters or leaves. Returns its row, for keyframes.

    `instrument` plays it on another one, and "" on its own again.
    """
    cue = _cue_to_change(scene, cue)
    if name not in cue.mix.voices:
        voices.list_voices(scene, cue)
    voice = find_item(cue.mix.voices, name, "voice")
    if instrument is not None:
        instrument = checked_text(instrument, "instrument") and check_instrument(instrument)
    _assign(voice, settings)
    if instrument is not None:
        voice.instrument = instrument
    return voice


def key_intensity(scene: bpy.types.Scene, cue: Any, frame: float, intensity: float) -> None:
    """Set a keyframe of the cue's intensity, 0 to 1, on a frame of the timeline."""
    mix = _cue_to_change(scene, cue).mix
    frame = checked_number(frame, "frame", -MAX_FRAME, MAX_FRAME)
    _assign(mix, {"intensity": intensity})
    mix.keyframe_insert("intensity", frame=frame)


def duck_under(scene: bpy.types.Scene, cue: Any, strips: Any, *, depth_db: float | None = None) -> None:
    """Mark sound strips as dialogue, and turn the cue down while any dialogue is heard."""
    mix = _cue_to_change(scene, cue).mix
    spoken = dialogue.require_sound_strips(strips)
    _assign(mix, {"use_ducking": True} | ({} if depth_db is None else {"ducking_depth_db": depth_db}))
    mark_dialogue(spoken)


def use_soundfont(scene: bpy.types.Scene, cue: Any, font: str | Path = "", *, for_all: bool = False) -> None:
    """Play `gm:` and `sf:` instruments, or `for_all` the built-in names too, from an SF2 or SF3.

    `font` is a path, the file name of an installed font, or empty for the best one at hand.
    """
    cue = _cue_to_change(scene, cue)
    soundfonts.choose_font(scene, cue, str(font))
    cue.mix.instruments = "ALL_SAMPLED" if for_all else "SOUNDFONT"


def use_built_in_instruments(scene: bpy.types.Scene, cue: Any) -> None:
    """Play `gm:` instruments on the nearest built-in ones, so that the cue needs no font."""
    _cue_to_change(scene, cue).mix.instruments = "BUILT_IN"


def soundfont_presets(scene: bpy.types.Scene, font: str | Path = "") -> list[str]:
    """A font's presets as instrument names, such as "sf:Church Organ"."""
    return soundfonts.preset_names(soundfonts.font_path(scene, str(font)))


def measure_loudness(scene: bpy.types.Scene, cue: Any) -> meter.Reading:
    """The `loudness_lufs` and `peak_db` (true peak) of the cue's last render."""
    readings: list[meter.Reading] = []
    meter.measure(find_cue(scene, cue), readings.append)
    return readings[0]
