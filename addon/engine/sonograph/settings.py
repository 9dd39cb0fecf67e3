"""Every setting of a sonograph, with its default. A job's source holds the same names as JSON."""

from collections.abc import Callable, Mapping, Sized
from numbers import Integral, Real
from typing import Any, NamedTuple

from ..errors import CuesmithError, LimitError
from ..suggest import did_you_mean

Layer = Mapping[str, Any]
"""A picture: {"formula": text}, or {"file": reference, "intensity": as in `Settings`}."""

MAX_ROWS = 16384
MAX_HARMONICS = 64
MAX_TRAJECTORIES = 16


class ScaleSettings(NamedTuple):
    kind: str = "chromatic_harmonic"
    # Scales in steps: chromatic-harmonic, microtonal and Scala.
    base_hz: float = 6.875
    octaves: float = 6.0
    harmonics: int = 32
    partials: str = ""
    """Ratios that stand in for the harmonics 1, 2, 3 and so on."""
    steps_per_octave: float = 24.0
    file: Mapping[str, str] | None = None
    # Linear and logarithmic scales.
    bottom_hz: float = 27.5
    top_hz: float = 14080.0
    rows: int = 865
    # A list.
    frequencies: str = ""


class Trajectory(NamedTuple):
    x: Any = ((0.0, 0.5),)
    """(seconds, place) pairs; 0 is the left edge and 1 the right."""
    y: Any = ((0.0, 0.5),)
    """0 is the bottom edge."""
    path: Any = ()
    """Drawn (x, y) points, which stand in for `x` and `y`. They are passed at even times."""
    laps: float = 1.0
    radius: float = 0.02
    spring_hz: float = 0.0
    """0 follows the path rigidly."""
    damping: float = 0.5
    coupling_hz: float = 0.0
    """The stiffness of a spring to the trajectory before this one."""
    amplitude_from: str = "brightness"
    pitch_from: str = "height"
    fm_from: str = "saturation"
    low_pitch: float = 48.0
    high_pitch: float = 84.0
    fm_ratio: float = 2.0
    fm_index: float = 2.0


class Settings(NamedTuple):
    method: str = "image"
    picture: Layer | None = None
    edit: Mapping[str, Any] | None = None
    """What the video methods read: see `picture.edit`."""
    interval_seconds: float = 3.0
    follow_cuts: bool = False
    bottom_scans_per_second: float = 3.0
    top_scans: float = 1.0
    trajectories: tuple[Trajectory, ...] = ()

    intensity: str = "luminance"
    negative: bool = False
    hue_degrees: float = 0.0
    black_level: float = 0.0
    white_level: float = 1.0
    gamma: float = 1.0
    contours: float = 0.0

    scale: ScaleSettings = ScaleSettings()
    glide: str = "none"
    second_scale: ScaleSettings = ScaleSettings()
    frequency_control: Layer | None = None

    roll_off: str = "none"
    roll_off_db: float = 6.0
    low_cut_hz: float = 0.0
    harmony: str = "none"
    chords: str = ""
    chord_beats: float = 0.0
    score: Mapping[str, Any] | None = None
    """Of a score cue: "offset_seconds", its start in this cue's time, and its "_chords" and "_tempo"."""
    score_span: str = "bar"
    crossfade_seconds: float = 0.0
    width_cents: float = 50.0
    mask: Layer | None = None
    max_notes: int = 0

    tempo: Any = ((0.0, 120.0),)
    """(seconds, bpm) points."""
    pulse: str = "none"
    pulses_per_beat: float = 2.0
    pulse_decay_seconds: float = 0.6
    warp: str = "none"
    warp_n: int = 6
    warp_k: int = 2
    warp_repeats: bool = False
    time_warp: Layer | None = None

    waveform: str = "sine"
    waveform_harmonics: str = ""
    stereo: str = "mono"
    pan: Layer | None = None
    rise_seconds: float = 0.01
    fall_seconds: float = 0.03
    pitch_rise_seconds: float = 0.01
    pitch_fall_seconds: float = 0.01
    pan_left_seconds: float = 0.02
    pan_right_seconds: float = 0.02
    auto_level: bool = True

    modulator: Layer | None = None
    fm_indices: str = "2"
    fm_ratio: float = 1.0
    fm_own_scale: bool = False
    fm_scale: ScaleSettings = ScaleSettings()
    fm_glide: str = "none"
    fm_second_scale: ScaleSettings = ScaleSettings()
    fm_frequency_control: Layer | None = None
    fm_waveform: str = "sine"
    fm_waveform_harmonics: str = ""


SCALE_FIELDS = ("scale", "second_scale", "fm_scale", "fm_second_scale")
FIRST_SCALE_OF = {"second_scale": "scale", "fm_second_scale": "fm_scale"}
"""A second scale starts as a copy of its first."""
LAYER_FIELDS = (
    "picture",
    "frequency_control",
    "mask",
    "time_warp",
    "pan",
    "modulator",
    "fm_frequency_control",
)

_SWITCHED_ON_BY: dict[str, dict[str, Any]] = {
    "chords": {"harmony": "chords"},
    "second_scale": {"glide": "time"},
    "frequency_control": {"glide": "image"},
    "pan": {"stereo": "image"},
    "time_warp": {"warp": "image"},
    "roll_off_db": {"roll_off": "slope"},
    "waveform_harmonics": {"waveform": "custom"},
    "fm_scale": {"fm_own_scale": True},
    "fm_second_scale": {"fm_own_scale": True, "fm_glide": "time"},
    "fm_frequency_control": {"fm_own_scale": True, "fm_glide": "image"},
    "fm_waveform_harmonics": {"fm_waveform": "custom"},
}

_KIND_THAT_READS = {"file": "scala", "frequencies": "list", "steps_per_octave": "microtonal"}

_GLIDES = ("none", "time", "image")
_WAVEFORMS = ("sine", "triangle", "square", "saw", "custom")
_SENSES = (
    "constant",
    "brightness",
    "red",
    "green",
    "blue",
    "hue",
    "saturation",
    "change",
    "across",
    "height",
)
CHOICES = {
    "method": ("image", "chain", "summary", "trajectories"),
    "intensity": ("luminance", "packed_rgb", "packed_grey"),
    "kind": ("chromatic_harmonic", "linear", "logarithmic", "microtonal", "list", "scala"),
    "roll_off": ("none", "linear", "slope"),
    "harmony": ("none", "chords", "cue"),
    "score_span": ("note", "beat", "bar"),
    "pulse": ("none", "beats", "cells"),
    "warp": ("none", "accelerate", "decelerate", "image"),
    "stereo": ("mono", "colour", "image"),
    **dict.fromkeys(("glide", "fm_glide"), _GLIDES),
    **dict.fromkeys(("waveform", "fm_waveform"), _WAVEFORMS),
    **dict.fromkeys(("amplitude_from", "pitch_from", "fm_from"), _SENSES),
}
"""A .blend stores each choice as its place in here, so new ones go at the end."""

RANGES: dict[str, tuple[float, float]] = {
    **dict.fromkeys(("base_hz", "bottom_hz", "top_hz"), (0.125, 96000)),
    "octaves": (0, 16),
    "harmonics": (1, 256),
    "steps_per_octave": (1, 1200),
    "rows": (1, MAX_ROWS),
    "laps": (0, 1000),
    "radius": (0, 0.5),
    **dict.fromkeys(("spring_hz", "coupling_hz"), (0, 10)),
    "damping": (0, 4),
    **dict.fromkeys(("low_pitch", "high_pitch"), (0, 127)),
    "fm_ratio": (0.03125, 64),
    "fm_index": (0, 100),
    "interval_seconds": (0.03125, 3600),
    "bottom_scans_per_second": (0, 50),
    "top_scans": (0, 100000),
    "hue_degrees": (-360, 360),
    **dict.fromkeys(("black_level", "white_level"), (0, 100)),
    "gamma": (0.125, 8),
    "contours": (0, 1),
    "roll_off_db": (0, 48),
    "low_cut_hz": (0, 20000),
    "chord_beats": (0, 1024),
    "width_cents": (1, 600),
    "max_notes": (0, 128),
    "pulses_per_beat": (0.03125, 16),
    "pulse_decay_seconds": (0.03125, 60),
    "warp_n": (2, 64),
    "warp_k": (1, 63),
    **dict.fromkeys(("crossfade_seconds", "rise_seconds", "fall_seconds"), (0, 60)),
    **dict.fromkeys(("pitch_rise_seconds", "pitch_fall_seconds"), (0, 60)),
    **dict.fromkeys(("pan_left_seconds", "pan_right_seconds"), (0, 60)),
}


def check_values(values: Mapping[str, Any], group: Any) -> None:
    """Refuse a name that the class `group` lacks, and a value outside its choices or range."""
    for name, value in values.items():
        if name not in group._fields:
            raise CuesmithError(f"A sonograph has no setting '{name}'.{did_you_mean(name, group._fields)}")
        default = group._field_defaults[name]
        if name in CHOICES and value not in CHOICES[name]:
            raise CuesmithError(f"'{name}' is one of {', '.join(CHOICES[name])}, not '{value}'.")
        if name in RANGES:
            low, high = RANGES[name]
            is_whole = isinstance(default, int)
            if not (isinstance(value, Integral if is_whole else Real) and low <= value <= high):  # type: ignore[operator]
                what = "a whole number" if is_whole else "a number"
                raise CuesmithError(f"'{name}' is {what} from {low:g} to {high:g}, not {value!r}.")
        elif isinstance(default, bool) and (isinstance(value, Sized) or value not in (False, True)):
            raise CuesmithError(f"'{name}' is True or False, not {value!r}.")
        elif isinstance(default, str) and not isinstance(value, str):
            raise CuesmithError(f"'{name}' is text, not {value!r}.")


def switches_for(name: str, current: Callable[[str], Any]) -> dict[str, Any]:
    """What must be on for a setting to count. Scripts and commands that give one mean it to be used."""
    switches = _SWITCHED_ON_BY.get(name, {}).items()
    return {key: value for key, value in switches if (value, current(key)) != ("time", "image")}


def with_implied_kind(scale: Mapping[str, Any]) -> dict[str, Any]:
    """A scale's settings. If they name no kind, and only one kind reads one of them, that kind is meant."""
    kinds = [kind for name, kind in _KIND_THAT_READS.items() if scale.get(name)]
    return {"kind": kinds[0], **scale} if kinds else dict(scale)


def _read(values: Mapping[str, Any], group: Any) -> Any:
    check_values(values, group)
    return group(**values)


def read_settings(source: Mapping[str, Any]) -> Settings:
    """The settings in a job's source. What it leaves out takes its default."""
    trajectories = tuple(_read(item, Trajectory) for item in source.get("trajectories", ()))
    if len(trajectories) > MAX_TRAJECTORIES:
        raise LimitError(f"A sonograph has at most {MAX_TRAJECTORIES} trajectories.")
    scales = {
        name: _read({**source.get(FIRST_SCALE_OF.get(name, ""), {}), **source.get(name, {})}, ScaleSettings)
        for name in SCALE_FIELDS
    }
    return _read({**source, **scales, "trajectories": trajectories}, Settings)
