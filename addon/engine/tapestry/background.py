"""Endless background from a few seconds of it."""

from collections.abc import Callable, Iterator

import numpy as np

from ..errors import CuesmithError
from .hum import find_hum
from .peaks import framed, hann, power_of_two
from .settings import MIN_BACKGROUND_SECONDS
from .templates import PARAMETERS
from .wavelet_tree import Learning, relearn

DEFAULT_SEGMENT_SECONDS = PARAMETERS["segment_seconds"].default
_FADES_PER_SEGMENT = 8
_RING_FADE_SECONDS = 0.05
"""Short, since an event under this fade comes back softer than it was."""
_COLOUR_SECONDS = 0.09
_COLOUR_RANGE = 1e-10
_EDGE_STEP_SECONDS = 0.01
_EDGE_POWER_SHARE = 0.1
_GOLDEN_RATIO = (5**0.5 - 1) / 2


def equal_power_rise(samples: int) -> np.ndarray:
    """A fade-in which, against its mirror image, keeps the power of two unrelated sounds level."""
    return np.sin(np.pi / 2 * (np.arange(samples, dtype=np.float32) + 0.5) / samples)


def require_enough(frames: int, sample_rate: int) -> None:
    if frames < int(MIN_BACKGROUND_SECONDS * sample_rate):
        raise CuesmithError(
            f"A background needs at least {MIN_BACKGROUND_SECONDS:g} s of sound to learn from, "
            f"and this is {frames / sample_rate:.3f} s."
        )


class Background:
    """A recording made ready for learning. Sound goes in and comes out as (frames, channels).

    The tree is learned on whitened sound and coloured again afterwards. Moving subtrees leaks a little of
    each octave into the others, and the rumble of a street would otherwise bury its faint highs.
    """

    def __init__(
        self, samples: np.ndarray, sample_rate: int, *, segment_seconds: float = DEFAULT_SEGMENT_SECONDS
    ):
        from scipy import fft

        require_enough(len(samples), sample_rate)
        self.sample_rate = sample_rate
        sound = np.ascontiguousarray(_without_faded_ends(samples, sample_rate).T)
        self._offset = sound.mean(axis=1, keepdims=True)
        self._hum = find_hum(sound - self._offset, sample_rate)
        ring = _as_ring(sound - self._offset - self._hum.sound(0, sound.shape[1]), sample_rate)

        length = ring.shape[1]
        self._size = min(power_of_two(segment_seconds * sample_rate), 2 ** (length.bit_length() - 1))
        colour = _colour(ring, min(power_of_two(_COLOUR_SECONDS * sample_rate), self._size // 4))
        self._white = fft.irfft(fft.rfft(ring) / _for_size(colour, length), length)
        self._colour = _for_size(colour, self._size)
        self._rise = equal_power_rise(self._size // _FADES_PER_SEGMENT)

    def blocks(
        self,
        seed: int,
        learning_at: Callable[[float], Learning] = lambda seconds: Learning(),
        *,
        first: int = 0,
    ) -> Iterator[np.ndarray]:
        """Sound without end, from sample `first` on. `learning_at` is asked at each segment's start."""
        fade = len(self._rise)
        stride = self._size - fade
        index, skipped = divmod(first, stride)
        tail = self._segment(index, seed, learning_at((index - 1) * stride / self.sample_rate))[:, stride:]
        while True:
            segment = self._segment(index + 1, seed, learning_at(index * stride / self.sample_rate))
            segment[:, :fade] = segment[:, :fade] * self._rise + tail * self._rise[::-1]
            block, tail = segment[:, :stride] + self._offset, segment[:, stride:]
            if len(self._hum.radians):
                block += self._hum.sound(index * stride, stride)
            yield block[:, skipped:].T
            index, skipped = index + 1, 0

    def take(self, samples: int, seed: int) -> np.ndarray:
        """The first `samples` frames."""
        return np.concatenate(list(limited(self.blocks(seed), samples)))

    def _segment(self, index: int, seed: int, learning: Learning) -> np.ndarray:
        from scipy import fft

        random = np.random.default_rng([seed, index])
        # Golden-ratio steps use every part of the recording equally. Jitter keeps them from being a period.
        place = np.random.default_rng([seed]).random() + index * _GOLDEN_RATIO + 0.2 * random.random()
        length = self._white.shape[1]
        start = int(place % 1 * length)
        excerpt = np.hstack(
            [
                self._white[:, start : start + self._size],
                self._white[:, : max(start + self._size - length, 0)],
            ]
        )
        return fft.irfft(fft.rfft(relearn(excerpt, learning, random)) * self._colour, self._size)


def limited(blocks: Iterator[np.ndarray], frames: int) -> Iterator[np.ndarray]:
    """The first `frames` of `blocks`."""
    while frames > 0 and (block := next(blocks, None)) is not None:
        yield block[:frames]
        frames -= len(block)


def _without_faded_ends(samples: np.ndarray, sample_rate: int) -> np.ndarray:
    """Silence and fades at the ends of a recording would come back as dips all through the new sound."""
    step = round(_EDGE_STEP_SECONDS * sample_rate)
    power = np.square(samples[: len(samples) // step * step]).reshape(len(samples) // step, -1).mean(axis=1)
    if not power.any():
        return samples
    full = np.flatnonzero(power >= _EDGE_POWER_SHARE * np.median(power[power > 0]))
    trimmed = samples[full[0] * step : (full[-1] + 1) * step]
    return trimmed if len(trimmed) >= MIN_BACKGROUND_SECONDS * sample_rate else samples


def _as_ring(sound: np.ndarray, sample_rate: int) -> np.ndarray:
    """`sound` with its end faded into its start, at a length that transforms fast."""
    from scipy.fft import next_fast_len

    length = sound.shape[1] - min(
        sound.shape[1] // _FADES_PER_SEGMENT, round(_RING_FADE_SECONDS * sample_rate)
    )
    while next_fast_len(length) != length:
        length -= 1
    rise = equal_power_rise(sound.shape[1] - length)
    ring = sound[:, :length].copy()
    ring[:, : len(rise)] = ring[:, : len(rise)] * rise + sound[:, length:] * rise[::-1]
    return ring


def _colour(ring: np.ndarray, size: int) -> np.ndarray:
    """The mean magnitude spectrum, in frames of `size`."""
    from scipy.fft import rfft

    frames = framed(ring.T, size, size // 2)[:, 1:-2]
    power = np.square(np.abs(rfft(frames * hann(size)))).mean(axis=(0, 1), dtype=float)
    return np.sqrt(power / (power.max() + 1e-30) + _COLOUR_RANGE)


def _for_size(colour: np.ndarray, size: int) -> np.ndarray:
    positions = np.arange(size // 2 + 1) * (2 * (len(colour) - 1) / size)
    return np.exp(np.interp(positions, np.arange(len(colour)), np.log(colour))).astype(np.float32)
