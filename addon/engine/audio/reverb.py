"""A hall, made by convolution with decaying noise whose highs die first. It is linear, so stems add up."""

from collections import deque
from collections.abc import Iterable
from functools import lru_cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .blocks import BLOCK_FRAMES, SIXTY_DECIBELS, Blocks, silence
from .fourier import fast_size, irfft, rfft
from .settings import DEFAULT_REVERB_SECONDS

MAX_DECAY_SECONDS = 20.0
_GAP_SECONDS = 0.018
"""Nothing returns sooner, which keeps attacks clear."""
_BUILD_SECONDS = 0.03
_BAND_HZ = (60, 250, 700, 1600, 3200, 6000, 11000, 20000)
_BAND_DECAY_SHARE = (1.0, 1.1, 1.0, 0.92, 0.75, 0.55, 0.35, 0.2)
_BAND_GAIN = (0.3, 0.9, 1.0, 1.0, 0.85, 0.6, 0.3, 0.05)
_PARTITION_FRAMES = BLOCK_FRAMES // 4
_NEGLIGIBLE = 1e-3


@lru_cache(maxsize=4)
def impulse_response(sample_rate: int, decay_seconds: float = DEFAULT_REVERB_SECONDS) -> np.ndarray:
    """The hall's answer to one sample. It returns the middle frequencies as loud as they went in."""
    decay_seconds = min(max(decay_seconds, 0.1), MAX_DECAY_SECONDS)
    frames = fast_size(round(1.1 * decay_seconds * sample_rate))
    seconds = np.arange(frames, dtype=np.float32) / sample_rate
    hz = np.fft.rfftfreq(frames, 1 / sample_rate)
    noise = rfft(np.random.default_rng(1).standard_normal((2, frames), dtype=np.float32))
    shapes = np.array([np.interp(hz, _BAND_HZ, weights) for weights in np.diag(_BAND_GAIN)], dtype=np.float32)
    rates = (-SIXTY_DECIBELS / decay_seconds / np.array(_BAND_DECAY_SHARE)).astype(np.float32)
    tail = np.einsum("bcn,bn->cn", irfft(noise * shapes[:, None], frames), np.exp(np.outer(rates, seconds)))
    tail *= np.minimum(seconds / _BUILD_SECONDS + 0.2, 1) * np.minimum(10 * (1 - seconds / seconds[-1]), 1)
    tail /= np.sqrt(np.mean(np.abs(rfft(tail)[:, (hz > 250) & (hz < 2000)]) ** 2))
    return np.pad(tail, ((0, 0), (round(_GAP_SECONDS * sample_rate), 0))).T


class _Hall:
    """Convolves in partitions, four at once: a stack of rows is transformed three times as fast."""

    def __init__(self, sample_rate: int, decay_seconds: float) -> None:
        response = impulse_response(sample_rate, decay_seconds).T
        padded = np.pad(response, ((0, 0), (0, -response.shape[1] % _PARTITION_FRAMES)))
        self._spectra = rfft(padded.reshape(2, -1, _PARTITION_FRAMES), 2 * _PARTITION_FRAMES)
        # The later partitions hold no highs worth multiplying.
        magnitudes = np.abs(self._spectra).max(axis=0)
        is_heard = magnitudes > magnitudes.max() * _NEGLIGIBLE
        self._bins = (is_heard * np.arange(1, is_heard.shape[1] + 1)).max(axis=1).tolist()
        # These are made once: fresh arrays of this size cost more than the sums that are done in them.
        self._signal = np.zeros(_PARTITION_FRAMES + BLOCK_FRAMES, dtype=np.float32)
        self._windows = sliding_window_view(self._signal, 2 * _PARTITION_FRAMES)[::_PARTITION_FRAMES]
        self._heard: deque[np.ndarray] = deque(maxlen=len(self._bins))
        """The spectra of the latest partitions of the input, newest first."""
        self._totals = np.empty((2, len(self._windows), _PARTITION_FRAMES + 1), dtype=np.complex64)
        self._product = np.empty((2, _PARTITION_FRAMES + 1), dtype=np.complex64)
        self._gap_frames = round(_GAP_SECONDS * sample_rate)
        self._ring_frames = response.shape[1]
        self.ringing_frames = 0
        """How far the sound so far rings on past the last block."""

    def add_to(self, dry: np.ndarray, sent: np.ndarray) -> None:
        """Add to `dry` what the hall returns while `sent`, the next mono block, goes in."""
        is_sounding = sent != 0
        if not self.ringing_frames and not is_sounding.any():
            return
        # Rounding in the transform would leave a faint noise ahead of the first sound.
        first = 0 if self.ringing_frames else int(is_sounding.argmax()) + self._gap_frames
        self._signal[:_PARTITION_FRAMES] = self._signal[-_PARTITION_FRAMES:]
        self._signal[_PARTITION_FRAMES:] = sent
        for index, spectrum in enumerate(rfft(self._windows)):
            self._heard.appendleft(spectrum)
            total = np.multiply(spectrum, self._spectra[:, 0], out=self._totals[:, index])
            for age, (earlier, bins) in enumerate(zip(self._heard, self._bins, strict=False)):
                if age:
                    product = self._product[:, :bins]
                    total[:, :bins] += np.multiply(earlier[:bins], self._spectra[:, age, :bins], out=product)
        for channel, totals in zip(dry.T, self._totals, strict=True):
            for index, returned in enumerate(irfft(totals)[:, _PARTITION_FRAMES:]):
                start = max(first - index * _PARTITION_FRAMES, 0)
                channel.reshape(-1, _PARTITION_FRAMES)[index, start:] += returned[start:]
        if is_sounding.any():
            self.ringing_frames = BLOCK_FRAMES - int(is_sounding[::-1].argmax()) + self._ring_frames
        self.ringing_frames = max(self.ringing_frames - BLOCK_FRAMES, 0)
        if not self.ringing_frames:
            self._heard.clear()
            self._signal[:] = 0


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
