"""The highest spectral peaks of every frame, with their exact frequency, level and phase."""

from typing import NamedTuple

import numpy as np

from .settings import AnalysisSettings

HOPS_PER_WINDOW = 8
_CHUNK_SAMPLES = 2**17  # keeps the spectra in the processor's cache
_FLOOR_BAND_BINS = 16
_TINY = np.float32(1e-12)


class Peaks(NamedTuple):
    """One row a peak, ordered by frame and then by frequency."""

    frame: np.ndarray
    hz: np.ndarray
    amplitude: np.ndarray
    """Complex, (peaks, channels): the sinusoid's level and its phase at the frame's centre."""
    prominence_db: np.ndarray

    @property
    def power(self) -> np.ndarray:
        return mean_power(self.amplitude)


def mean_power(amplitude: np.ndarray) -> np.ndarray:
    """Of each row of complex amplitudes, as the mean of the channels."""
    squares = np.square(np.ascontiguousarray(amplitude).view(amplitude.real.dtype))
    return squares @ np.full(squares.shape[1], 1 / amplitude.shape[1], dtype=squares.dtype)


def hann(size: int) -> np.ndarray:
    """The periodic Hann window, whose peak is at `size // 2`."""
    return (0.5 - 0.5 * np.cos(2 * np.pi * np.arange(size) / size)).astype(np.float32)


def unit_phasor(radians: np.ndarray) -> np.ndarray:
    """exp(i * radians) in single precision, many times faster than numpy's complex exponential."""
    phasor = np.empty(radians.shape, dtype=np.complex64)
    phasor.real, phasor.imag = np.cos(radians), np.sin(radians)
    return phasor


def power_of_two(samples: float) -> int:
    """The power of two nearest to `samples` in ratio, and at least 64."""
    return 2 ** max(6, round(np.log2(max(samples, 1))))


def framed(samples: np.ndarray, size: int, hop: int) -> np.ndarray:
    """A view, (channels, frames, size), with frame n centred on sample n * hop, up to past the last one."""
    padded = np.pad(samples.T, ((0, 0), (size // 2, size // 2 + hop)))
    return np.lib.stride_tricks.sliding_window_view(padded, size, axis=1)[:, ::hop]


def find_peaks(
    samples: np.ndarray, sample_rate: int, size: int, hop: int, settings: AnalysisSettings
) -> Peaks:
    """Up to `settings.peaks` peaks from each frame of `size` samples."""
    from scipy.fft import rfft

    frames = framed(samples, size, hop)
    window = hann(size) * np.float32(4 / size)  # a full-scale sinusoid then has magnitude 1
    step = max(1, _CHUNK_SAMPLES // size)
    chunks = []
    for first in range(0, frames.shape[1], step):
        found = _peaks_of(rfft(frames[:, first : first + step] * window), sample_rate / size, settings)
        chunks.append(found._replace(frame=found.frame + first))
    return Peaks(*(np.concatenate(column) for column in zip(*chunks, strict=True)))


def _peaks_of(spectra: np.ndarray, bin_hz: float, settings: AnalysisSettings) -> Peaks:
    magnitude = np.abs(spectra)
    magnitude = magnitude[0] if len(spectra) == 1 else np.sqrt(np.square(magnitude).mean(axis=0))
    inner = magnitude[:, 1:-1]
    is_peak = (inner > magnitude[:, :-2]) & (inner >= magnitude[:, 2:])
    is_peak &= inner > 10 ** (settings.threshold_db / 20)
    is_peak[:, : max(0, round(settings.low_hz / bin_hz) - 1)] = False
    is_peak[:, round(settings.high_hz / bin_hz) :] = False
    frame, index = np.divmod(np.flatnonzero(is_peak), is_peak.shape[1])
    highest = _highest(frame, inner[frame, index], settings.peaks)
    frame, index = frame[highest], index[highest]
    index += 1

    below, top, above = magnitude[frame, index - 1], magnitude[frame, index], magnitude[frame, index + 1]
    # For a steady sinusoid under a Hann window, both of these are exact.
    offset = 2 * (above - below) / (below + 2 * top + above)
    response = np.sinc(offset) / (1 - offset**2)
    centring = (1 - 2 * (index & 1)).astype(np.float32)
    amplitude = spectra[:, frame, index].T * (centring / response)[:, None]
    prominence_db = 20 * np.log10(top / response) - _floor_db(magnitude, frame, index)
    return Peaks(frame, (index + offset) * bin_hz, amplitude, prominence_db)


def _highest(frame: np.ndarray, heights: np.ndarray, count: int) -> np.ndarray:
    """Which peaks are among the `count` highest of their frame."""
    counts = np.bincount(frame)
    if counts.max(initial=0) <= count:
        return np.ones(len(frame), dtype=bool)
    table = np.zeros((len(counts), counts.max()), dtype=np.float32)
    table[np.arange(counts.max()) < counts[:, None]] = heights
    return heights > np.partition(table, -count - 1, axis=1)[frame, -count - 1]


def _floor_db(magnitude: np.ndarray, frame: np.ndarray, index: np.ndarray) -> np.ndarray:
    """The mean level on the louder side of each peak, so that the edge of a noise band is no tone."""
    half = _FLOOR_BAND_BINS // 2
    levels = np.log10(magnitude[:, :-1] + _TINY).reshape(len(magnitude), -1, half)
    bands = levels @ np.full(half, 20 / half, dtype=np.float32)
    bands = np.pad(bands, ((0, 0), (2, 2)), mode="edge")
    band = index // half + 2
    left = bands[frame, band - 2] + bands[frame, band - 1]
    right = bands[frame, band + 1] + bands[frame, band + 2]
    return np.maximum(left, right) / 2
