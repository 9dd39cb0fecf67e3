"""What the person chooses before an analysis. Panels, commands and scripts share these defaults."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ..errors import CuesmithError
from ..suggest import did_you_mean

MAX_ANALYSIS_SECONDS = 600
MAX_BACKGROUND_SECONDS = 60
MAX_TRANSIENT_SECONDS = 30
MIN_BACKGROUND_SECONDS = 0.1


class AnalysisSettings(NamedTuple):
    low_hz: float = 0.0
    high_hz: float = 96_000.0

    find_sines: bool = True
    peaks: int = 50
    threshold_db: float = -90.0
    prominence_db: float = 12.0
    keep_faint: bool = True
    sensitivity: float = 0.8
    mute_frames: int = 2
    min_track_seconds: float = 0.01
    window_seconds: float = 0.0

    group: bool = True
    harmonic_tolerance: float = 0.02
    modulation_tolerance: float = 0.2
    onset_tolerance_seconds: float = 0.03

    find_transients: bool = True
    attack_seconds: float = 0.003
    decay_seconds: float = 0.07
    rise_db: float = 12.0
    min_gap_seconds: float = 0.05
    max_transient_seconds: float = 0.5


class Setting(NamedTuple):
    label: str
    low: float
    high: float
    meaning: str


ANALYSIS_SETTINGS = {
    "low_hz": Setting("Low", 0, 96_000, "Lowest frequency to take events from, in Hz"),
    "high_hz": Setting("High", 1, 96_000, "Highest frequency to take events from, in Hz"),
    "find_sines": Setting("Sinusoids", 0, 1, "Look for pitched sounds: calls, bells, horns, notes"),
    "peaks": Setting("Peaks", 1, 50, "How many of each frame's highest peaks are followed"),
    "threshold_db": Setting("Threshold", -140, 0, "Peaks below this level are left alone, in dB full scale"),
    "prominence_db": Setting(
        "Prominence",
        0,
        60,
        "How far a track must stand above the noise around it, in dB. 0 keeps every track",
    ),
    "keep_faint": Setting(
        "Faint Partials",
        0,
        1,
        "Keep faint tracks too where a recording is all tones, with no noise under them",
    ),
    "sensitivity": Setting(
        "Sensitivity", 0, 1, "Frequency sensitivity: high follows only steady tones, low also fast glides"
    ),
    "mute_frames": Setting("Mute Frames", 0, 50, "For how many frames a track may vanish and still go on"),
    "min_track_seconds": Setting("Min Length", 0, 10, "Shorter tracks are dropped, in seconds"),
    "window_seconds": Setting(
        "Window", 0, 0.5, "Seconds in a frame: long parts close tones, short follows fast ones. 0 chooses"
    ),
    "group": Setting("Group Tracks", 0, 1, "Join related tracks into events. Otherwise each is an event"),
    "harmonic_tolerance": Setting(
        "Harmonicity", 0, 0.5, "How far from a whole number the ratio of two harmonics may be. 0 is off"
    ),
    "modulation_tolerance": Setting(
        "Modulation", 0, 1, "How unlike the swells and glides of one event's tracks may be. 0 is off"
    ),
    "onset_tolerance_seconds": Setting(
        "Onset", 0, 1, "Tracks that start within this many seconds are one event. 0 is off"
    ),
    "find_transients": Setting("Transients", 0, 1, "Look for brief noisy sounds: steps, knocks, cracks"),
    "attack_seconds": Setting("Attack", 0.001, 0.05, "How fast the envelope follower rises, in seconds"),
    "decay_seconds": Setting(
        "Decay", 0.005, 5, "How slowly the envelope follower falls, in seconds. Long hides lesser events"
    ),
    "rise_db": Setting("Threshold", 1, 60, "The sudden rise of the envelope that marks an onset, in dB"),
    "min_gap_seconds": Setting("Min Gap", 0.005, 10, "The least time between two onsets, in seconds"),
    "max_transient_seconds": Setting(
        "Max Length", 0.005, 2, "A transient ends when it has died away, or after this many seconds"
    ),
}


def analysis_settings(values: Mapping[str, Any]) -> AnalysisSettings:
    """Settings from names and values that have not been checked."""
    for name, value in values.items():
        if name not in ANALYSIS_SETTINGS:
            raise CuesmithError(
                f"There is no analysis setting '{name}'.{did_you_mean(name, ANALYSIS_SETTINGS)}"
            )
        require_in_range(name, value, ANALYSIS_SETTINGS[name].low, ANALYSIS_SETTINGS[name].high)
    defaults = AnalysisSettings._field_defaults
    settings = AnalysisSettings(**{name: type(defaults[name])(value) for name, value in values.items()})
    if settings.low_hz >= settings.high_hz:
        raise CuesmithError(f"The band from {settings.low_hz:g} to {settings.high_hz:g} Hz is empty.")
    return settings


def require_in_range(name: str, value: Any, low: float, high: float) -> None:
    """Refuse anything but a number from `low` to `high`."""
    # Blender keeps numbers in single precision, which can put a limit just outside itself.
    if not isinstance(value, int | float) or not low - 1e-6 * abs(low) <= value <= high + 1e-6 * abs(high):
        raise CuesmithError(f"{name} must be a number from {low:g} to {high:g}, not {value!r:.40}.")
