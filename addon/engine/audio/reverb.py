"""A hall, made by convolution with decaying noise whose highs die first. It is linear, so stems add up."""

import math
from collections.abc import Iterable
from functools import lru_cache

import numpy as np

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


@lru_cache(maxsize=4)
def impulse_response(sample_rate: int, decay_seconds: float = DEFAULT_REVERB_SECONDS) -> np.ndarray:
    """The hall's answer to one sample. It returns the middle frequencies as loud as they went in."""
    from scipy import fft

    decay_seconds = min(max(decay_seconds, 0.1), MAX_DECAY_SECONDS)
    frames = fft.next_fast_len(round(1.1 * decay_seconds * sample_rate), real=True)
    seconds = np.arange(frames, dtype=np.float32) / sample_rate
    hz = fft.rfftfreq(frames, 1 / sample_rate)
    noise = fft.rfft(np.random.default_rng(1).standard_normal((2, frames), dtype=np.float32))
    tail = np.zeros((2, frames), dtype=np.float32)
    for weights, share in zip(np.diag(_BAND_GAIN), _BAND_DECAY_SHARE, strict=True):
        band = fft.irfft(noise * np.interp(hz, _BAND_HZ, weights).astype(np.float32), frames)
        tail += band * np.exp(seconds * (-_SIXTY_DECIBELS / (share * decay_seconds)))
    tail *= np.minimum(seconds / _BUILD_SECONDS + 0.2, 1) * np.minimum(10 * (1 - seconds / seconds[-1]), 1)
    tail /= np.sqrt(np.mean(np.abs(fft.rfft(tail)[:, (hz > 250) & (hz < 2000)]) ** 2))
    return np.pad(tail, ((0, 0), (round(_GAP_SECONDS * sample_rate), 0))).T


class Reverb:
    """Gives the reverberation alone of consecutive blocks, each of at most `block_frames`."""

    def __init__(self, sample_rate: int, decay_seconds: float = DEFAULT_REVERB_SECONDS) -> None:
        from scipy import fft

        response = impulse_response(sample_rate, decay_seconds)
        self._gap_frames = round(_GAP_SECONDS * sample_rate)
        self.block_frames = BLOCK_FRAMES * math.ceil(1.5 * len(response) / BLOCK_FRAMES)
        self._size = fft.next_fast_len(self.block_frames + len(response), real=True)
        self._spectrum = fft.rfft(response.T, self._size)
        self._tail = silence(len(response))

    def process(self, block: np.ndarray) -> np.ndarray:
        """As many stereo frames as `block` has. It may be mono or stereo."""
        from scipy import fft

        wet = silence(len(block) + len(self._tail))
        mono = (block[:, 0] + block[:, -1]) * np.float32(0.5)
        if mono.any():
            # Rounding in the transform would leave a faint noise ahead of the first sound.
            first = int(np.argmax(mono != 0)) + self._gap_frames
            whole = fft.irfft(fft.rfft(mono, self._size) * self._spectrum, self._size).T
            wet[first:] = whole[first : len(wet)]
        wet[: len(self._tail)] += self._tail
        self._tail = wet[len(block) :]
        return wet[: len(block)]

    def tail(self) -> np.ndarray:
        """What still rings after the last block."""
        return self._tail


def add_reverb(
    blocks: Iterable[np.ndarray],
    sample_rate: int,
    amount: float,
    *,
    decay_seconds: float = DEFAULT_REVERB_SECONDS,
) -> Blocks:
    """Stereo `blocks` with reverb, then its tail. At an `amount` of 1 it is as loud as the dry sound."""
    if amount <= 0:
        yield from blocks
        return
    reverb = Reverb(sample_rate, decay_seconds)
    for block in even_blocks(blocks, reverb.block_frames):
        yield block + reverb.process(block) * np.float32(amount)
    yield reverb.tail() * np.float32(amount)
