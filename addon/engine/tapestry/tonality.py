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
_OVER_PAUSE, _OVER_QUIET_PEAL = 4.0, 2.0
_RANGE = 10 ** (-50 / 10)
_RINGING_BINS = 0.25
_MIN_DYING_SHARE = 0.03
_MIN_RINGING_SHARE = 0.35
"""By chance, 0.1 to 0.25 of the peaks of rain, surf or traffic have one in the same place a frame later."""
_MAX_STEADY_SHARE = 0.23
"""Those noises keep 0.35 to 0.6 of their power even in their quiet moments."""
_FRAMES_A_MOMENT = 4


def stands_clear(peaks: Peaks, settings: AnalysisSettings) -> np.ndarray:
    return peaks.prominence_db > settings.prominence_db + _CLEAR_MARGIN_DB


def faint_peaks_ring(
    peaks: Peaks, bins: np.ndarray, faint: np.ndarray, *, min_faint_share: float, min_ringing_share: float
) -> bool:
    """Whether the `faint` power is enough to matter, and enough of it keeps its pitch into the next frame.

    The frames must not overlap.
    """
    if faint.sum() <= min_faint_share * peaks.power.sum():
        return False
    stride = bins.max(initial=0) + 1
    place = peaks.frame * stride + bins
    low, high = (np.searchsorted(place, place + stride + side * _RINGING_BINS) for side in (-1, 1))
    return bool(faint[high > low].sum() > min_ringing_share * faint.sum())


def tonal_floor(peaks: Peaks, frames: int, bin_hz: float, settings: AnalysisSettings) -> float | None:
    """The power of a frame's peaks above which they are all tones. None if noise lies under the tones.

    Clear peaks must hold most of the power, and the faint ones must lie among them. Rain under an oboe does
    that too, so the faint ones must also pause, be next to nothing, or ring and die as in a peal of bells.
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
    if faint.sum() < _NEGLIGIBLE_SHARE * power.sum():
        return 0.0
    return _OVER_QUIET_PEAL * quiet if _ring_and_die(peaks, bins, faint) else None


def above_floor(peaks: Peaks, floor: float) -> Peaks:
    """Without the pauses, whose noise is background, and without the side lobes of loud tones."""
    power = peaks.power
    of_frame = np.bincount(peaks.frame, power)[peaks.frame]
    kept = np.flatnonzero((of_frame > floor) & (power > _RANGE * of_frame))
    return Peaks(*(column.take(kept, axis=0) for column in peaks))


def _ring_and_die(peaks: Peaks, bins: np.ndarray, faint: np.ndarray) -> bool:
    """Whether the faint peaks hold their pitch, unlike noise, and all peaks come and go, unlike a hum."""
    if not faint_peaks_ring(
        peaks, bins, faint, min_faint_share=_MIN_DYING_SHARE, min_ringing_share=_MIN_RINGING_SHARE
    ):
        return False
    return all(_steady_share(peaks.frame, bins, power) < _MAX_STEADY_SHARE for power in (faint, peaks.power))


def _steady_share(frame: np.ndarray, bins: np.ndarray, power: np.ndarray) -> float:
    """How much of `power` is there even when its band is at its quietest."""
    moment, band = frame // _FRAMES_A_MOMENT, (bins / _NEAR_BINS).astype(int)
    bands = band.max() + 1
    by_moment = np.bincount(moment * bands + band, power, (moment[-1] + 1) * bands).reshape(-1, bands)
    return float(np.percentile(by_moment, _QUIET_PERCENTILE, axis=0).sum() * len(by_moment) / power.sum())


def _is_near(frame: np.ndarray, bins: np.ndarray, is_clear: np.ndarray) -> np.ndarray:
    """Which peaks have a clear one within a frame and two bands."""
    band = (bins / _NEAR_BINS).astype(int)
    has_clear = np.zeros((frame[-1] + 3, band.max() + 5), dtype=bool)
    for frames, bands in np.ndindex(3, 5):
        has_clear[frame[is_clear] + frames, band[is_clear] + bands] = True
    return has_clear[frame + 1, band + 2]
