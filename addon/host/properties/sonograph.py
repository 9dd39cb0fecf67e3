"""The settings of a sonograph cue. Their names are those of engine/sonograph/settings.py."""

from typing import Any

import bpy
from bpy.props import CollectionProperty, IntProperty, PointerProperty, StringProperty

from ...engine.sonograph.settings import FIRST_SCALE_OF, ScaleSettings
from .sonograph_parts import (
    SECONDS,
    SHARE,
    CuesmithPathPoint,
    CuesmithSonographLayer,
    CuesmithSonographScale,
    CuesmithTrajectory,
    choice,
    intensity_choice,
    setting,
)

_GLIDES = {
    "None": "Each row keeps its frequency",
    "Along Time": "Each row moves to its frequency in a second scale over the cue",
    "By Image": "A control image moves each point between the scale (black) and a second one (white)",
}
_WAVEFORMS = {
    "Sine": "A pure tone",
    "Triangle": "Soft odd harmonics",
    "Square": "Hollow odd harmonics",
    "Saw": "All harmonics",
    "Custom": "Typed harmonics",
}
_HARMONICS = "The amplitude of each harmonic, such as 1 0.5 0 0.2"


def _start_second_scales(self: Any, context: bpy.types.Context) -> None:
    """A second scale that was never touched starts as a copy of its first."""
    for glide, (second_name, first_name) in zip(
        (self.glide, self.fm_glide), FIRST_SCALE_OF.items(), strict=True
    ):
        second, first = getattr(self, second_name), getattr(self, first_name)
        if glide != "NONE" and not any(map(second.is_property_set, ScaleSettings._fields)):
            for name in ScaleSettings._fields:
                setattr(second, name, getattr(first, name))


def _harmony_cue_name(self: Any) -> str:
    return next((cue.name for cue in self.id_data.cuesmith.cues if cue.uid == self.harmony_cue_uid), "")


def _set_harmony_cue(self: Any, name: str) -> None:
    cue = self.id_data.cuesmith.cues.get(name)
    self.harmony_cue_uid = cue.uid if cue else ""


def _cues_with_notes(self: Any, context: bpy.types.Context, typed: str) -> list[str]:
    from .cue import NOTE_SOURCES

    return [cue.name for cue in self.id_data.cuesmith.cues if cue.source in NOTE_SOURCES]


class CuesmithSonograph(bpy.types.PropertyGroup):
    method: choice(
        "method",
        "Method",
        "How the picture is read",
        {
            "Image": "One image or formula, from left to right over the cue",
            "Chain of Frames": "A frame of the edit at each interval, each from left to right",
            "Summary": "Each row sweeps across the moving picture, the lower ones faster",
            "Trajectories": "Mobiles travel over the moving picture and sound what they find",
        },
        default="CHAIN",
    )
    picture: PointerProperty(type=CuesmithSonographLayer)
    top_channel: IntProperty(
        name="Top Channel",
        description="Leave out the strips above this channel, such as titles. 0 reads them all",
        min=0,
        max=128,
        options=set(),
    )
    picture_revision: IntProperty(description="Counts the times the picture was asked to be read again")
    interval_seconds: setting("interval_seconds", "Interval", "How long each frame sounds", **SECONDS)
    follow_cuts: setting(
        "follow_cuts",
        "Follow Cuts",
        "Start a new frame at each cut and hit, and fit the intervals between them",
    )
    bottom_scans_per_second: setting(
        "bottom_scans_per_second", "Bottom Scans", "Sweeps of the bottom row a second"
    )
    top_scans: setting("top_scans", "Top Scans", "Sweeps of the top row in the whole cue", step=100)
    trajectories: CollectionProperty(type=CuesmithTrajectory)
    active_trajectory_index: IntProperty(
        name="Active Trajectory", description="The one whose settings are shown"
    )

    intensity: intensity_choice()
    negative: setting("negative", "Negative", "Make the dark parts sound, as for strokes on white paper")
    hue_degrees: setting("hue_degrees", "Hue Turn", "In degrees. 180 restores a negative's tints", step=500)
    black_level: setting("black_level", "Black", "Anything darker is silent", soft_max=1, **SHARE)
    white_level: setting("white_level", "White", "Anything brighter is at full level", soft_max=1, **SHARE)
    gamma: setting("gamma", "Gamma", "Above 1 the dark parts are louder")
    contours: setting("contours", "Contours", "Sound the outlines instead of the bright areas", **SHARE)

    scale: PointerProperty(type=CuesmithSonographScale)
    glide: choice("glide", "Glide", "How the rows move in pitch", _GLIDES, update=_start_second_scales)
    second_scale: PointerProperty(type=CuesmithSonographScale)
    frequency_control: PointerProperty(type=CuesmithSonographLayer)

    roll_off: choice(
        "roll_off",
        "Roll-off",
        "How the higher harmonics of each note are weakened",
        {
            "None": "All are equal",
            "Linear": "They fall in equal steps",
            "Slope": "They fall by some dB an octave",
        },
    )
    roll_off_db: setting("roll_off_db", "Slope dB", "In dB an octave", step=100, precision=1)
    low_cut_hz: setting(
        "low_cut_hz", "Low Cut Hz", "Rows below this frequency are silent", step=100, precision=0
    )
    harmony: choice(
        "harmony",
        "Harmony",
        "Which notes may sound",
        {
            "Any Note": "No mask",
            "Chords": "Typed chords and modes",
            "From Cue": "What a score or TPL cue plays",
        },
    )
    chords: setting(
        "chords",
        "Chords",
        "Such as: Am F:2 @door D dorian. :2 doubles a length, and @door waits for that hit",
    )
    chord_beats: setting(
        "chord_beats", "Beats Each", "Repeat the chords at this length. 0 spreads them over the cue", step=100
    )
    harmony_cue_uid: StringProperty(description="The cue that gives the harmony, through renames")
    harmony_cue: StringProperty(
        name="Cue",
        description="The score or TPL cue whose harmony and beats this one follows",
        get=_harmony_cue_name,
        set=_set_harmony_cue,
        search=_cues_with_notes,
        search_options={"SORT"},
    )
    score_span: choice(
        "score_span",
        "Change On",
        "How closely the harmony follows the other cue",
        {
            "Note": "Just the notes that sound",
            "Beat": "The main notes of each beat",
            "Bar": "The main notes of each bar",
        },
    )
    crossfade_seconds: setting("crossfade_seconds", "Crossfade", "0 changes chord at once", **SECONDS)
    width_cents: setting(
        "width_cents", "Width Cents", "The band that passes around each chord note, in cents", step=100
    )
    mask: PointerProperty(type=CuesmithSonographLayer)
    max_notes: setting("max_notes", "Most Notes", "Keep only this many of the strongest notes. 0 keeps all")

    pulse: choice(
        "pulse",
        "Pulse",
        "Strike the picture in a rhythm instead of letting it flow",
        {
            "None": "The sound flows",
            "Beats": "On the beats of the cue's tempo, or of the cue that gives the harmony",
            "Cells": "On each cell of the geometric rhythm",
        },
    )
    pulses_per_beat: setting("pulses_per_beat", "Per Beat", "Pulses in each beat", step=100)
    pulse_decay_seconds: setting(
        "pulse_decay_seconds", "Decay", "The time a pulse takes to fall 40 dB", **SECONDS
    )
    warp: choice(
        "warp",
        "Warp",
        "How time runs across the picture",
        {
            "None": "Evenly",
            "Accelerate": "In cells that shorten in geometric progression",
            "Decelerate": "In cells that lengthen in geometric progression",
            "By Image": "Each point of a pattern says where to read: black is the left edge, white the right",
        },
    )
    warp_n: setting("warp_n", "n", "There are n + 1 cells")
    warp_k: setting("warp_k", "k", "The k + 1 shortest cells together last as long as the longest. Below n")
    warp_repeats: setting("warp_repeats", "Repeat Picture", "Play the whole picture in each cell")
    time_warp: PointerProperty(type=CuesmithSonographLayer)

    waveform: choice("waveform", "Waveform", "What each row plays", _WAVEFORMS)
    waveform_harmonics: setting("waveform_harmonics", "Harmonics", _HARMONICS, default="1 0.5 0.25")
    stereo: choice(
        "stereo",
        "Stereo",
        "What places the sound from left to right",
        {
            "Mono": "All in the centre",
            "From Picture": "Red is left and blue is right. A trajectory sounds where it is",
            "Pan Image": "Black is left and white is right",
        },
    )
    pan: PointerProperty(type=CuesmithSonographLayer)
    rise_seconds: setting("rise_seconds", "Attack", "The least time from silence to full level", **SECONDS)
    fall_seconds: setting("fall_seconds", "Release", "The least time from full level to silence", **SECONDS)
    pitch_rise_seconds: setting(
        "pitch_rise_seconds", "Pitch Up", "The least time up to the other scale, or up an octave", **SECONDS
    )
    pitch_fall_seconds: setting(
        "pitch_fall_seconds",
        "Pitch Down",
        "The least time down to the other scale, or down an octave",
        **SECONDS,
    )
    pan_left_seconds: setting("pan_left_seconds", "Pan Left", "The least time from right to left", **SECONDS)
    pan_right_seconds: setting(
        "pan_right_seconds", "Pan Right", "The least time from left to right", **SECONDS
    )
    auto_level: setting(
        "auto_level",
        "Automatic Level",
        "Bring the loudest part to a usual level. Off, each row has a fixed one",
    )

    modulator: PointerProperty(type=CuesmithSonographLayer)
    fm_indices: setting(
        "fm_indices", "Indices", "The index where the modulator is white. Several run bottom to top"
    )
    fm_ratio: setting("fm_ratio", "Ratio", "The modulator's frequency over the row's")
    fm_own_scale: setting("fm_own_scale", "Own Scale", "Give the modulator a scale instead of a ratio")
    fm_scale: PointerProperty(type=CuesmithSonographScale)
    fm_glide: choice(
        "fm_glide", "Glide", "How the modulators move in pitch", _GLIDES, update=_start_second_scales
    )
    fm_second_scale: PointerProperty(type=CuesmithSonographScale)
    fm_frequency_control: PointerProperty(type=CuesmithSonographLayer)
    fm_waveform: choice("fm_waveform", "Waveform", "What each modulator plays", _WAVEFORMS)
    fm_waveform_harmonics: setting("fm_waveform_harmonics", "Harmonics", _HARMONICS, default="1 0.5 0.25")


CLASSES = (
    CuesmithSonographLayer,
    CuesmithSonographScale,
    CuesmithPathPoint,
    CuesmithTrajectory,
    CuesmithSonograph,
)
