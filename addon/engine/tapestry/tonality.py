"""Whether a recording is all tones, so that its faint peaks belong to them and not to a background."""

import numpy as np

from .peaks import Peaks
from .settings import AnalysisSettings

_CLEAR_MARGIN_DB = 3.0
"""Over the prominence setting, which noise reaches now and then in a single frame."""
_MIN_CLEAR_SHARE = 0.55
_MIN_NEAR_SHARE = 0.7
_NEAR_BINS = 8
_QUIET_PERCENTILE = 10
_PAUSE_SHARE = 10 ** (-15 / 10)
_NEGLIGIBLE_SHARE = 10 ** (-25 / 10)
_OVER_PAUSE = 4.0
_RANGE = 10 ** (-50 / 10)


def stands_clear(peaks: Peaks, settings: AnalysisSettings) -> np.ndarray:
    return peaks.prominence_db > settings.prominence_db + _CLEAR_MARGIN_DB


def tonal_floor(peaks: Peaks, frames: int, bin_hz: float, settings: AnalysisSettings) -> float | None:
    """The power of a frame's peaks above which they are all tones. None if noise lies under the tones.

    Clear peaks must hold most of the power, and the faint ones must lie among them. Rain under an oboe does
    that too, so the faint ones must also pause, or be next to nothing.
    """
    power, bins = peaks.power, peaks.hz / bin_hz
    is_clear = stands_clear(peaks, settings)
    faint = power * ~is_clear
    if power[is_clear].sum() <= _MIN_CLEAR_SHARE * power.sum():
        return None
    if faint[_is_near(peaks.frame, bins, is_clear)].sum() < _MIN_NEAR_SHARE * faint.sum():
        return None
    by_frame = np.bincount(peaks.frame, faint, frames)
    quiet = float(np.percentile(by_frame, _QUIET_PERCENTILE))
    if quiet <= _PAUSE_SHARE * by_frame.mean():
        return _OVER_PAUSE * quiet
    return 0.0 if faint.sum() < _NEGLIGIBLE_SHARE * power.sum() else None


def above_floor(peaks: Peaks, floor: float) -> Peaks:
    """Without the pauses, whose noise is background, and without the side lobes of loud tones."""
    power = peaks.power
    of_frame = np.bincount(peaks.frame, power)[peaks.frame]
    kept = np.flatnonzero((of_frame > floor) & (power > _RANGE * of_frame))
    return Peaks(*(column.take(kept, axis=0) for column in peaks))


def _is_near(frame: np.ndarray, bins: np.ndarray, is_clear: np.ndarray) -> np.ndarray:
    """Which peaks have a clear one within a frame and two bands."""
    band = (bins / _NEAR_BINS).astype(int)
    has_clear = np.zeros((frame[-1] + 3, band.max() + 5), dtype=bool)
    for frames, bands in np.ndindex(3, 5):
        has_clear[frame[is_clear] + frames, band[is_clear] + bands] = True
    return has_clear[frame + 1, band + 2]
