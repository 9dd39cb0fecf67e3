"""How a recording is best analysed: in frames of what size, and whether its faint peaks count."""

from functools import cache

import numpy as np

from .peaks import Peaks, find_peaks, framed, hann, power_of_two
from .settings import AnalysisSettings
from .tonality import faint_peaks_ring, stands_clear, tonal_floor
from .transients import band_limited

_WINDOW_CHOICES_SECONDS = (0.012, 0.023, 0.046)
_PROBES = 12
_ONLY_NARROWER = 0.74
"""Lines that are already apart just narrow, by 1 / sqrt(2), in a frame twice as long. That is not needed."""
_SMEARED = (0.97, 1.05)
"""Glides spread in a longer frame. Noise stays as it is, and a tone in noise is best heard in a long one."""
_LONGEST_WINDOW_SECONDS = 0.19
_BURIED_DB = 11.0
"""A tone that is less than this much over the prominence setting keeps getting lost in the noise."""
_STEADY_WINDOWS = 12
_MIN_TONE_SHARE = 0.02
_MIN_FAINT_SHARE, _MIN_RINGING_SHARE = 0.1, 0.6
_TINY = np.float32(1e-12)


def choose_framing(
    samples: np.ndarray, sample_rate: int, settings: AnalysisSettings
) -> tuple[int, float | None]:
    """The frame size and, for a recording that is all tones, its `tonal_floor`."""
    usual, floor = power_of_two(_WINDOW_CHOICES_SECONDS[-1] * sample_rate), None

    @cache
    def survey(size: int) -> Peaks:
        return find_peaks(samples, sample_rate, size, size, settings)

    if settings.keep_faint and settings.prominence_db:
        floor = tonal_floor(survey(usual), len(samples) // usual, sample_rate / usual, settings)
    if settings.window_seconds:
        return power_of_two(settings.window_seconds * sample_rate), floor
    keeps_all = floor is not None or not settings.prominence_db
    inside = band_limited(samples, sample_rate, settings.low_hz, settings.high_hz)
    size = _sparsest_size(inside, sample_rate, keeps_noise=keeps_all)
    while not keeps_all and usual <= size < power_of_two(_LONGEST_WINDOW_SECONDS * sample_rate):
        peaks = survey(size)
        if not any(
            test(peaks, peaks.hz * (size / sample_rate), settings) for test in (_is_buried, _is_crowded)
        ):
            break
        size *= 2
    return size, floor


def _sparsest_size(samples: np.ndarray, sample_rate: int, *, keeps_noise: bool) -> int:
    """The frame size in which the sound is sparsest: short for a bird's glides, long for a bell."""
    from scipy.fft import rfft

    sizes = [power_of_two(seconds * sample_rate) for seconds in _WINDOW_CHOICES_SECONDS]
    span = 4 * sizes[-1]
    stretches = framed(samples, span, max(span // 2, len(samples) // (4 * _PROBES)))
    energy = np.einsum("cfs,cfs->cf", stretches, stretches)
    channel = energy.sum(axis=1).argmax()
    loudest = stretches[channel, np.argsort(energy[channel])[-_PROBES:]]
    # Clipping spares tones, and keeps clicks, which are no business of this frame, from choosing it.
    ceiling = 3 * np.median(np.abs(loudest[:, ::7]), axis=1, keepdims=True)
    loudest = np.clip(loudest, -ceiling, ceiling) * hann(span)
    spread = []
    for size in sizes:
        magnitude = np.abs(rfft(framed(loudest.T, size, size // 2) * hann(size)))
        spread.append(magnitude.sum() / (np.sqrt(np.square(magnitude).sum()) + _TINY))
    index = len(sizes) - 1
    while index and not _ONLY_NARROWER < spread[index] / (spread[index - 1] + _TINY) < _SMEARED[index - 1]:
        index -= 1
    # A long frame also lifts tones out of noise, which is no gain where every peak is kept.
    return sizes[max(index - keeps_noise, 0)]


def _is_buried(peaks: Peaks, bins: np.ndarray, settings: AnalysisSettings) -> bool:
    """Whether what stands out of the noise is mostly one faint steady tone, which a longer frame lifts."""
    rows = np.flatnonzero(peaks.prominence_db > settings.prominence_db)
    if not len(rows):
        return False
    bins, power = bins[rows], peaks.power[rows]
    strongest = np.convolve(np.bincount(np.round(2 * bins).astype(int), power), [1, 2, 1])[1:].argmax() / 2
    is_tone = np.abs(bins - strongest) < 0.6
    return bool(
        np.count_nonzero(np.diff(peaks.frame[rows[is_tone]]) == 1) >= _STEADY_WINDOWS
        and power[is_tone].sum() > max(power.sum() / 2, _MIN_TONE_SHARE * peaks.power.sum())
        and np.percentile(peaks.prominence_db[rows[is_tone]], 75) < settings.prominence_db + _BURIED_DB
    )


def _is_crowded(peaks: Peaks, bins: np.ndarray, settings: AnalysisSettings) -> bool:
    """Whether steady partials lie too close to stand out, as in a buzz. Unlike noise, they ring on."""
    faint = peaks.power * ~stands_clear(peaks, settings)
    return faint_peaks_ring(
        peaks, bins, faint, min_faint_share=_MIN_FAINT_SHARE, min_ringing_share=_MIN_RINGING_SHARE
    )
