"""Settings that make music of ordinary footage. What a preset leaves out takes its default."""

import math
from typing import Any, NamedTuple

from ..errors import CuesmithError
from ..suggest import did_you_mean


class Preset(NamedTuple):
    label: str
    description: str
    values: dict[str, Any]


def _loop(x_turns: int, y_turns: int, x: float, y: float, reach: float) -> list[tuple[float, float]]:
    """A Lissajous figure around a place."""
    angles = (2 * math.pi * step / 128 for step in range(129))
    return [
        (round(x + reach * math.cos(x_turns * angle), 4), round(y + reach * math.sin(y_turns * angle), 4))
        for angle in angles
    ]


_FOOTAGE = {"stereo": "colour", "harmony": "chords", "roll_off": "slope"}
_NOTES = {"contours": 0.9, "rise_seconds": 0.005, "fall_seconds": 0.15}
_MOBILE = {"spring_hz": 0.8, "damping": 0.3, "radius": 0.04}

PRESETS = {
    "pad": Preset(
        "Pad",
        "Slow chords that swell and shimmer with the light",
        _FOOTAGE
        | {
            "method": "summary",
            "scale": {"base_hz": 110.0, "octaves": 3.0, "harmonics": 6},
            "bottom_scans_per_second": 0.2,
            "gamma": 0.7,
            "roll_off_db": 10.0,
            "chords": "Am Fmaj7 C Gsus2",
            "chord_beats": 8.0,
            "crossfade_seconds": 0.8,
            "max_notes": 7,
            "rise_seconds": 1.2,
            "fall_seconds": 2.0,
            "pan_left_seconds": 1.0,
            "pan_right_seconds": 1.0,
        },
    ),
    "music_box": Preset(
        "Music Box",
        "The outlines of each shot, plucked on the beat in a pentatonic mode",
        _FOOTAGE
        | _NOTES
        | {
            "method": "chain",
            "interval_seconds": 4.0,
            "follow_cuts": True,
            "scale": {"base_hz": 220.0, "octaves": 3.0, "harmonics": 3},
            "roll_off_db": 12.0,
            "chords": "C pentatonic",
            "max_notes": 2,
            "pulse": "beats",
            "pulse_decay_seconds": 0.7,
        },
    ),
    "pulse": Preset(
        "Pulse",
        "Driving sixteenths in a minor key that follow the moving picture",
        _FOOTAGE
        | _NOTES
        | {
            "method": "summary",
            "scale": {"base_hz": 73.4162, "octaves": 3.0, "harmonics": 12},
            "bottom_scans_per_second": 0.5,
            "contours": 0.6,
            "chords": "Dm Dm Bb A",
            "chord_beats": 4.0,
            "max_notes": 2,
            "pulse": "beats",
            "pulses_per_beat": 4.0,
            "pulse_decay_seconds": 0.3,
            "fall_seconds": 0.03,
        },
    ),
    "bells": Preset(
        "Bells",
        "Chimes that quicken through each shot in a geometric rhythm",
        _FOOTAGE
        | _NOTES
        | {
            "method": "chain",
            "interval_seconds": 6.0,
            "follow_cuts": True,
            "scale": {"base_hz": 220.0, "octaves": 2.0, "partials": "0.5 1 2 3 4.07 5.4"},
            "chords": "D minor pentatonic",
            "max_notes": 2,
            "pulse": "cells",
            "pulse_decay_seconds": 2.5,
            "warp": "accelerate",
            "fall_seconds": 1.5,
        },
    ),
    "mobiles": Preset(
        "Mobiles",
        "Three coupled voices that wander over the picture",
        {
            "method": "trajectories",
            "stereo": "colour",
            "harmony": "chords",
            "chords": "Em C G D",
            "chord_beats": 8.0,
            "rise_seconds": 0.3,
            "fall_seconds": 0.6,
            "pitch_rise_seconds": 0.2,
            "pitch_fall_seconds": 0.2,
            "trajectories": [
                _MOBILE
                | {
                    "path": _loop(1, 2, 0.5, 0.3, 0.2),
                    "low_pitch": 36.0,
                    "high_pitch": 60.0,
                    "fm_ratio": 1.0,
                },
                _MOBILE | {"path": _loop(3, 2, 0.35, 0.5, 0.3), "coupling_hz": 0.3, "high_pitch": 76.0},
                _MOBILE | {"path": _loop(3, 5, 0.65, 0.6, 0.3), "coupling_hz": 0.3, "low_pitch": 60.0},
            ],
        },
    ),
    "watercolour": Preset(
        "Watercolour",
        "Dark strokes on white paper, prepared as in Lesbros's paper",
        {
            "negative": True,
            "hue_degrees": 180.0,
            "black_level": 0.15,
            "white_level": 0.9,
            "roll_off": "linear",
            "low_cut_hz": 25.0,
            "stereo": "colour",
        },
    ),
    "plain": Preset("Plain", "The picture as it is, on all 2,336 rows of the chromatic-harmonic scale", {}),
}


def preset_values(name: str, *, is_still: bool) -> dict[str, Any]:
    """A preset's settings for a still image or for video."""
    key = name.strip().lower().replace(" ", "_").replace("-", "_")
    if key not in PRESETS:
        hint = did_you_mean(key, PRESETS) or f" Choose from {', '.join(PRESETS)}."
        raise CuesmithError(f"There is no sonograph preset '{name}'.{hint}")
    values = {"method": "chain", **PRESETS[key].values}
    return values | {"method": "image"} if is_still and values["method"] != "trajectories" else values
