"""How a cue is mixed, and the mark on the strips that music ducks under."""

from typing import Any

import bpy
from bpy.props import (
    BoolProperty,
    CollectionProperty,
    EnumProperty,
    FloatProperty,
    IntProperty,
    StringProperty,
)

from ...engine.audio import settings
from .. import soundfonts
from ..compat import STRIP_TYPE, path_property_options

INSTRUMENT_CHOICES = (
    ("BUILT_IN", "Built-in", "General MIDI names play on the nearest built-in instrument", 0),
    ("SOUNDFONT", "SoundFont", "General MIDI names and presets play from the SoundFont", 1),
    ("ALL_SAMPLED", "SoundFont for All", "Built-in names too play from the SoundFont, except the click", 2),
)


def _setting(name: str, description: str, default: float, low: float, high: float, **more: Any) -> Any:
    """A number that takes no keyframes, as it holds for the whole cue."""
    return FloatProperty(
        name=name, description=description, default=default, min=low, max=high, options=set(), **more
    )


def _switch(name: str, description: str, default: bool = False) -> Any:
    return BoolProperty(name=name, description=description, default=default, options=set())


_SHARE = {"subtype": "FACTOR", "precision": 2}
_DECIBELS = {"step": 50, "precision": 1}
_SECONDS = {"subtype": "TIME_ABSOLUTE", "unit": "TIME_ABSOLUTE", "step": 10, "precision": 2}


def _voice_instruments(
    voice: "CuesmithVoice", context: bpy.types.Context, typed: str
) -> list[tuple[str, str]]:
    return soundfonts.instrument_choices(voice.id_data)


def _pin_font(mix: "CuesmithMix", context: bpy.types.Context) -> None:
    if mix.instruments != "BUILT_IN" and not mix.soundfont:
        mix.soundfont = soundfonts.default_font_name()


class CuesmithVoice(bpy.types.PropertyGroup):
    name: StringProperty(name="Voice", description="The voice's name in the motifs or the script")
    written_instrument: StringProperty(description="What the voice is written for; empty if it has no notes")
    instrument: StringProperty(
        name="Instrument",
        description="Play this voice on another instrument. Type to search, also among the font's presets",
        search=_voice_instruments,
        search_options={"SUGGESTION"},
    )
    level_db: FloatProperty(
        name="Level (dB)", description="The voice's level in dB", min=-80, max=24, soft_min=-40, **_DECIBELS
    )
    pan: FloatProperty(name="Pan", description="From left (-1) to right (1)", min=-1, max=1, **_SHARE)
    mute: _switch("Mute", "Leave this voice out of the cue and its stems")
    solo: _switch("Solo", "Leave out the voices that are not solo")
    use_own_reverb: _switch("Own Reverb", "Give this voice another amount of reverb than the cue's")
    reverb: _setting(
        "Reverb", "How much of the voice goes to the hall", settings.DEFAULT_REVERB, 0, 1, **_SHARE
    )
    enters: _setting("Enters At", "The intensity from which this voice is fully heard", 0, 0, 1, **_SHARE)
    leaves: _setting("Leaves Above", "The intensity above which this voice fades out", 1, 0, 1, **_SHARE)


class CuesmithMix(bpy.types.PropertyGroup):
    instruments: EnumProperty(
        name="Instruments",
        description="Whether the cue plays sampled instruments",
        items=INSTRUMENT_CHOICES,
        options=set(),
        update=_pin_font,
    )
    soundfont: StringProperty(
        name="SoundFont",
        description="An SF2 or SF3 file. A name without a folder means the installed font of that name",
        subtype="FILE_PATH",
        options=path_property_options(),
    )
    voices: CollectionProperty(type=CuesmithVoice)
    active_voice_index: IntProperty(name="Active Voice", description="The voice whose settings are shown")
    level_db: _setting(
        "Level (dB)",
        "Turns the whole cue up or down, in dB. A loudness target takes its place",
        0,
        -60,
        24,
        **_DECIBELS,
    )
    reverb: _setting(
        "Reverb", "How much of each voice goes to the hall", settings.DEFAULT_REVERB, 0, 1, **_SHARE
    )
    reverb_seconds: _setting(
        "Decay", "How long the hall rings", settings.DEFAULT_REVERB_SECONDS, 0.1, 20, **_SECONDS
    )
    intensity: FloatProperty(
        name="Intensity",
        description="Keyframe this to bring voices in and out and to play softer. At 1 all is as written",
        default=1,
        min=0,
        max=1,
        **_SHARE,
    )
    dynamics: _setting(
        "Dynamics",
        "How much softer notes are played at intensity 0",
        settings.DEFAULT_DYNAMICS,
        0,
        1,
        **_SHARE,
    )
    fade_in_seconds: _setting("Fade In", "How long the cue takes to come in", 0, 0, 3600, **_SECONDS)
    fade_out_seconds: _setting(
        "Fade Out", "How long the cue takes to fade to silence on its end", 0, 0, 3600, **_SECONDS
    )
    use_loudness: _switch("Loudness Target", "Bring the cue to a measured loudness")
    loudness_lufs: _setting(
        "Loudness", "The target in LUFS: -23 for broadcast, about -14 for the web", -23, -60, -5, **_DECIBELS
    )
    use_peak_limit: _switch("Peak Limit", "Keep the true peak under a limit, so nothing clips", True)
    peak_limit_db: _setting(
        "Peak Limit", "The highest true peak, in dBTP", settings.DEFAULT_PEAK_LIMIT_DB, -24, 0, **_DECIBELS
    )
    use_ducking: _switch("Duck Under Dialogue", "Turn the cue down while a strip marked as dialogue is heard")
    ducking_depth_db: _setting(
        "Depth (dB)",
        "How far the cue goes down, in dB",
        settings.DEFAULT_DUCKING["depth_db"],
        0,
        60,
        **_DECIBELS,
    )
    ducking_threshold_db: _setting(
        "Threshold (dB)",
        "Whatever is louder than this in a dialogue strip's file counts as speech, in dB",
        settings.DEFAULT_DUCKING["threshold_db"],
        -80,
        0,
        **_DECIBELS,
    )
    ducking_attack_seconds: _setting(
        "Lead",
        "How long before a word the cue starts to go down",
        settings.DEFAULT_DUCKING["attack_seconds"],
        0.01,
        5,
        **_SECONDS,
    )
    ducking_release_seconds: _setting(
        "Recovery",
        "How long the cue takes to come back up",
        settings.DEFAULT_DUCKING["release_seconds"],
        0.01,
        10,
        **_SECONDS,
    )


CLASSES: tuple[type, ...] = (CuesmithVoice, CuesmithMix)


def register() -> None:
    # Blender copies the mark to the pieces of a split and to duplicates, so it follows every edit.
    STRIP_TYPE.cuesmith_is_dialogue = _switch("Dialogue", "Cues that duck go down while this strip is heard")


def unregister() -> None:
    del STRIP_TYPE.cuesmith_is_dialogue
