"""A transient at another pitch and length, through a phase vocoder that leaves its attack as it is.

The bins under each peak turn together (Laroche and Dolson's identity phase locking), and so do the
channels, which keeps the stereo image.
"""

import numpy as np

from .peaks import hann, power_of_two, unit_phasor

MAX_SEMITONES = 48
MAX_STRETCH = 16
_WINDOW_SECONDS = 0.021
_HOPS_PER_WINDOW = 4
_MAX_MAKE_UP = 2.0


def transform(samples: np.ndarray, sample_rate: int, semitones: float, stretch: float) -> np.ndarray:
    """`samples`, (frames, channels), transposed and `stretch` times as long."""
    ratio = 2 ** (min(max(semitones, -MAX_SEMITONES), MAX_SEMITONES) / 12)
    frames = transformed_frames(len(samples), stretch)
    sound = samples.T if ratio == 1 else _faster(samples.T, ratio)
    if sound.shape[1] != frames:
        size = power_of_two(min(_WINDOW_SECONDS * sample_rate / ratio**0.5, sound.shape[1], frames))
        sound = _stretched(sound, frames, size)
    return sound.T


def transformed_frames(frames: int, stretch: float) -> int:
    return max(1, round(frames * min(max(stretch, 1 / MAX_STRETCH), MAX_STRETCH)))


def _faster(sound: np.ndarray, ratio: float) -> np.ndarray:
    from scipy import fft

    # Long enough that rounding the new length detunes nothing, and that the end does not wrap around.
    size = fft.next_fast_len(max(sound.shape[1] + 256, round(8192 * ratio)), real=True)
    new_size = round(size / ratio)
    faster = fft.irfft(fft.rfft(sound, size), new_size) * np.float32(new_size / size)
    return faster[:, : max(1, round(sound.shape[1] / ratio))]


def _stretched(sound: np.ndarray, frames: int, size: int) -> np.ndarray:
    from scipy import fft

    hop, length = size // _HOPS_PER_WINDOW, sound.shape[1]
    centres = np.arange(-1, frames // hop + 3) * hop
    attack = min(size // 2, length // 2, frames // 2)
    places = np.interp(
        centres, [-size, attack, frames, frames + size], [-size, attack, length, length + size]
    )
    windows = np.lib.stride_tricks.sliding_window_view(np.pad(sound, ((0, 0), (2 * size, 2 * size))), size, 1)
    starts = np.round(places).astype(int) + 3 * size // 2
    window = hann(size)
    spectra = fft.rfft(windows[:, starts] * window)
    # Each frame is turned to the phases that the one before would have had a hop later.
    lags = np.angle((fft.rfft(windows[:, starts[:-1] + hop] * window) * spectra[:, 1:].conj()).sum(axis=0))
    peaks = _nearest_peaks(np.abs(spectra).sum(axis=0))
    turns = np.zeros(spectra.shape[1:], dtype=np.float32)
    for index, lag in enumerate(lags, start=1):
        turns[index] = (turns[index - 1] + lag)[peaks[index]]
    pieces = fft.irfft(spectra * unit_phasor(turns), size) * window
    result = _overlapped(pieces, hop) / np.float32(0.375 * _HOPS_PER_WINDOW)

    # Frames of noise partly cancel. Each is brought back to the power that it had.
    wanted = np.square(pieces).sum(axis=(0, 2))
    again = np.lib.stride_tricks.sliding_window_view(result, size, 1)[:, ::hop] * window**2
    gains = np.minimum(np.sqrt((wanted + 1e-20) / (np.square(again).sum(axis=(0, 2)) + 1e-20)), _MAX_MAKE_UP)
    gains[centres <= attack] = 1
    first = size // 2 + hop
    return result[:, first : first + frames] * np.interp(np.arange(frames), centres, gains).astype(np.float32)


def _overlapped(pieces: np.ndarray, hop: int) -> np.ndarray:
    channels, count, _ = pieces.shape
    sound = np.zeros((channels, count + _HOPS_PER_WINDOW - 1, hop), dtype=np.float32)
    for part in range(_HOPS_PER_WINDOW):
        sound[:, part : part + count] += pieces[..., part * hop : (part + 1) * hop]
    return sound.reshape(channels, -1)


def _nearest_peaks(magnitude: np.ndarray) -> np.ndarray:
    """For each bin of each frame, the bin of the peak that is nearest."""
    bins = np.arange(magnitude.shape[1])
    padded = np.pad(magnitude, ((0, 0), (1, 1)))
    is_peak = (magnitude >= padded[:, :-2]) & (magnitude >= padded[:, 2:])
    below = np.maximum.accumulate(np.where(is_peak, bins, -len(bins)), axis=1)
    above = np.minimum.accumulate(np.where(is_peak, bins, 2 * len(bins))[:, ::-1], axis=1)[:, ::-1]
    return np.where(bins - below <= above - bins, below, above)
