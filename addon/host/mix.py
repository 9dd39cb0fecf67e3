"""A cue's mix, as the engine takes it: see engine/audio/settings.py."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import bpy

from ..engine.audio.catalog import check_instrument
from ..engine.audio.settings import is_sampled
from ..engine.errors import CuesmithError
from ..engine.job import file_reference
from .animation import property_curve
from .dialogue import describe_dialogue
from .items import active_item
from .properties.cue import NOTE_SOURCES
from .soundfonts import default_font_name, font_path

if TYPE_CHECKING:
    from .timing import CueTiming

_SAMPLED_NAME = re.compile(r"\b(gm|sf)\s*[:(]", re.IGNORECASE)
_DIGITS = 4


def set_up(cue: Any) -> None:
    """Decide, once, whether a new cue plays sampled instruments, and from which font."""
    cue.mix.soundfont = default_font_name()
    cue.mix.instruments = "SOUNDFONT" if cue.mix.soundfont else "BUILT_IN"


def describe(
    scene: bpy.types.Scene, cue: Any, timing: "CueTiming", source: dict[str, Any] | None = None
) -> dict[str, Any]:
    """job["mix"]. Given job["source"], a cue that names no sampled instrument does not depend on a font."""
    mix = cue.mix
    described = _numbers(mix, "level_db", "fade_in_seconds", "fade_out_seconds")
    described["loudness_lufs"] = round(mix.loudness_lufs, _DIGITS) if mix.use_loudness else None
    described["peak_limit_db"] = round(mix.peak_limit_db, _DIGITS) if mix.use_peak_limit else None
    if mix.use_ducking and (dialogue := describe_dialogue(timing)):
        keys = ("depth_db", "threshold_db", "attack_seconds", "release_seconds")
        described["ducking"] = _numbers(mix, *keys, prefix="ducking_") | {"dialogue": dialogue}
    if cue.source not in NOTE_SOURCES:
        return described
    described |= _numbers(mix, "reverb", "reverb_seconds", "dynamics")
    described["intensity"] = property_curve(mix, "intensity", timing)
    voices = (_voice(voice, timing) for voice in mix.voices)
    # Listing the voices changes no sound, so it must not make the cue stale.
    described["voices"] = sorted(
        (voice for voice in voices if len(voice) > 1), key=lambda voice: voice["name"]
    )
    names_samples = source is None or _names_samples(source, *source["motifs"], *described["voices"])
    if mix.instruments == "ALL_SAMPLED" or (mix.instruments == "SOUNDFONT" and names_samples):
        key = (__name__, mix.soundfont)
        if key not in timing.timeline.memo:
            timing.timeline.memo[key] = file_reference(font_path(scene, mix.soundfont))
        described |= {"instruments": mix.instruments, "soundfont": timing.timeline.memo[key]}
    return described


def audition_mix(scene: bpy.types.Scene, instrument_names: Iterable[str]) -> dict[str, Any]:
    """job["mix"] for hearing a motif alone: with the active cue's instruments and balance, if any."""
    cue = active_item(scene.cuesmith.cues, scene.cuesmith.active_cue_index)
    if cue is None:
        font = default_font_name()
        instruments = "SOUNDFONT" if font else "BUILT_IN"
    else:
        font, instruments = cue.mix.soundfont, cue.mix.instruments
    voices = [
        {"name": voice.name, **_numbers(voice, "level_db", "pan")}
        for voice in (cue.mix.voices if cue else ())
    ]
    balance = {"voices": voices} if voices else {}
    if not any(is_sampled(name, instruments) for name in instrument_names):
        return balance
    return balance | {"instruments": instruments, "soundfont": file_reference(font_path(scene, font))}


def _numbers(owner: Any, *names: str, prefix: str = "") -> dict[str, Any]:
    return {name: round(getattr(owner, prefix + name), _DIGITS) for name in names}


def _voice(voice: Any, timing: "CueTiming") -> dict[str, Any]:
    """The voice's name, and those of its settings that differ from the defaults."""
    described: dict[str, Any] = {"name": voice.name}
    for name in ("level_db", "pan"):
        points = property_curve(voice, name, timing)
        if any(value for _, value in points):
            described[name] = points
    if voice.enters > 0 or voice.leaves < 1:
        described |= _numbers(voice, "enters", "leaves")
    if voice.use_own_reverb:
        described |= _numbers(voice, "reverb")
    described |= {switch: True for switch in ("mute", "solo") if getattr(voice, switch)}
    if voice.instrument.strip():
        try:
            described["instrument"] = check_instrument(voice.instrument)
        except CuesmithError as error:
            raise CuesmithError(f"Voice '{voice.name}': {error}") from None
    return described


def _names_samples(*parts: dict[str, Any]) -> bool:
    return any(_has_sampled_name(text) for part in parts for text in part.values() if isinstance(text, str))


@lru_cache(maxsize=2048)
def _has_sampled_name(text: str) -> bool:
    return _SAMPLED_NAME.search(text) is not None
