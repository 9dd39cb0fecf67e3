"""A hall, made by convolution with decaying noise whose highs die first. It is linear, so stems add up."""

import math
from collections.abc import Iterable
from functools import lru_cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .blocks import BLOCK_FRAMES, Blocks, even_blocks, silence
from .settings import DEFAULT_REVERB_SECONDS

MAX_DECAY_SECONDS = 20.0
_GAP_SECONDS = 0.018
"""Nothing returns sooner, which keeps attacks clear."""
_BUILD_SECONDS = 0.03
_BAND_HZ = (60, 250, 700, 1600, 3200, 6000, 11000, 20000)
_BAND_DECAY_SHARE = (1.0, 1.1, 1.0, 0.92, 0.75, 0.55, 0.35, 0.2)
_BAND_GAIN = (0.3, 0.9, 1.0, 1.0, 0.85, 0.6, 0.3, 0.05)
_SIXTY_DECIBELS = math.log(1000)
_PARTITION_FRAMES = BLOCK_FRAMES // 4
_NEGLIGIBLE = 1e-3


@lru_cache(maxsize=4)
def impulse_response(sample_rate: int, decay_seconds: float = DEFAULT_REVERB_SECONDS) -> np.ndarray:
    """The hall's answer to one sample. It returns the middle frequencies as loud as they went in."""
    from scipy import fft

    decay_seconds = min(max(decay_seconds, 0.1), MAX_DECAY_SECONDS)
    frames = fft.next_fast_len(round(1.1 * decay_seconds * sample_rate), real=True)
    seconds = np.arange(frames, dtype=np.float32) / sample_rate
    hz = fft.rfftfreq(frames, 1 / sample_rate)
    noise = fft.rfft(np.random.default_rng(1).standard_normal((2, frames), dtype=np.float32))
    shapes = np.array([np.interp(hz, _BAND_HZ, weights) for weights in np.diag(_BAND_GAIN)], dtype=np.float32)
    rates = (-_SIXTY_DECIBELS / decay_seconds / np.array(_BAND_DECAY_SHARE)).astype(np.float32)
    tail = np.einsum(
        "bcn,bn->cn", fft.irfft(noise * shapes[:, None], frames), np.exp(np.outer(rates, seconds))
    )
    tail *= np.minimum(seconds / _BUILD_SECONDS + 0.2, 1) * np.minimum(10 * (1 - seconds / seconds[-1]), 1)
    tail /= np.sqrt(np.mean(np.abs(fft.rfft(tail)[:, (hz > 250) & (hz < 2000)]) ** 2))
    return np.pad(tail, ((0, 0), (round(_GAP_SECONDS * sample_rate), 0))).T


class _Hall:
    """Convolves in partitions, four at once: scipy transforms a stack of rows three times as fast."""

    def __init__(self, sample_rate: int, decay_seconds: float) -> None:
        from scipy import fft

        response = impulse_response(sample_rate, decay_seconds).T
        padded = np.pad(response, ((0, 0), (0, -response.shape[1] % _PARTITION_FRAMES)))
        self._spectra = fft.rfft(padded.reshape(2, -1, _PARTITION_FRAMES), 2 * _PARTITION_FRAMES)
        # The later partitions hold no highs worth multiplying.
        magnitudes = np.abs(self._spectra).max(axis=0)
        is_heard = magnitudes > magnitudes.max() * _NEGLIGIBLE
        self._bins = (is_heard * np.arange(1, is_heard.shape[1] + 1)).max(axis=1).tolist()
        self._heard = np.zeros((self._spectra.shape[1] - 1, _PARTITION_FRAMES + 1), dtype=np.complex64)
        self._previous = np.zeros(_PARTITION_FRAMES, dtype=np.float32)
        self._gap_frames = round(_GAP_SECONDS * sample_rate)
        self._ring_frames = response.shape[1]
        self.ringing_frames = 0
        """How far the sound so far rings on past the last block."""

    def add_to(self, dry: np.ndarray, sent: np.ndarray) -> None:
        """Add to `dry` what the hall returns while `sent`, the next mono block, goes in."""
        from scipy import fft

        is_sounding = sent != 0
        if not self.ringing_frames and not is_sounding.any():
            return
        # Rounding in the transform would leave a faint noise ahead of the first sound.
        first = 0 if self.ringing_frames else int(is_sounding.argmax()) + self._gap_frames
        signal = np.concatenate([self._previous, sent])
        windows = sliding_window_view(signal, 2 * _PARTITION_FRAMES)[::_PARTITION_FRAMES]
        heard = np.concatenate([self._heard, fft.rfft(windows)])
        for channel, spectra in zip(dry.T, self._spectra, strict=True):
            total = heard[-len(windows) :] * spectra[0]
            for age, bins in enumerate(self._bins[1:], start=1):
                total[:, :bins] += heard[-age - len(windows) : -age, :bins] * spectra[age, :bins]
            channel[first:] += fft.irfft(total, overwrite_x=True)[:, _PARTITION_FRAMES:].ravel()[first:]
        self._heard, self._previous = heard[len(windows) :], signal[-_PARTITION_FRAMES:]
        if is_sounding.any():
            self.ringing_frames = BLOCK_FRAMES - int(is_sounding[::-1].argmax()) + self._ring_frames
        self.ringing_frames = max(self.ringing_frames - BLOCK_FRAMES, 0)
        if not self.ringing_frames:
            self._heard[:], self._previous[:] = 0, 0


def through_hall(
    pairs: Iterable[tuple[np.ndarray, np.ndarray]], sample_rate: int, decay_seconds: float
) -> Blocks:
    """Each dry stereo block with the reverberation of its mono send added, and then the tail.

    All blocks have BLOCK_FRAMES.
    """
    hall = None
    for dry, sent in pairs:
        if hall is None and sent.any():
            hall = _Hall(sample_rate, decay_seconds)
        if hall is not None:
            hall.add_to(dry, sent)
        yield dry
    while hall is not None and hall.ringing_frames:
        tail, frames = silence(), hall.ringing_frames
        hall.add_to(tail, np.zeros(BLOCK_FRAMES, dtype=np.float32))
        yield tail[:frames]


def hall_send(block: np.ndarray, amount: float) -> np.ndarray:
    """What a stereo block sends to the hall. At an `amount` of 1 the reverb is as loud as the dry sound."""
    return (block[:, 0] + block[:, 1]) * np.float32(amount / 2)


def add_reverb(
    blocks: Iterable[np.ndarray],
    sample_rate: int,
    amount: float,
    *,
    decay_seconds: float = DEFAULT_REVERB_SECONDS,
) -> Blocks:
    """Stereo `blocks` of any lengths with reverb, then its tail."""
    if amount <= 0:
        return iter(blocks)
    whole = (np.pad(block, ((0, BLOCK_FRAMES - len(block)), (0, 0))) for block in even_blocks(blocks))
    return through_hall(((block, hall_send(block, amount)) for block in whole), sample_rate, decay_seconds)
