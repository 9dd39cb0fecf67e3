"""A drum kit on the General MIDI keys, built from three things: skins, metal or wood, and noise."""

from typing import NamedTuple

import numpy as np

from ..blocks import SIXTY_DECIBELS, peak, silence, soften_attack
from ..fourier import fast_size, irfft
from ..pan import panned
from .modes import high_pass, highest_hz, low_pass, modes, random_phases, ring

_MEMBRANE = ((1, 1, 1), (1.59, 0.42, 0.5), (2.14, 0.26, 0.36), (2.65, 0.16, 0.25), (3.16, 0.1, 0.18))
"""Ratio, amplitude and share of the decay time of the modes of a round skin."""


class Skin(NamedTuple):
    hz: float
    decay_seconds: float
    bend: float = 0.25
    """How much sharper it starts, while the blow stretches it."""
    overtones: float = 1.0
    level: float = 1.0

    def sound(self, force: float, frames: int, sample_rate: int, random: np.random.Generator) -> np.ndarray:
        seconds = np.arange(frames, dtype=np.float32) / sample_rate
        settle_seconds = 0.018 + 0.02 * self.decay_seconds
        stretched = seconds - self.bend * (0.5 + 0.6 * force) * settle_seconds * np.expm1(
            -seconds / settle_seconds
        )
        wave = np.zeros(frames, dtype=np.float32)
        for ratio, amplitude, share in _MEMBRANE:
            gain = amplitude * (
                1 if ratio == 1 else self.overtones * (0.3 + force) * random.uniform(0.8, 1.2)
            )
            fall = np.exp(np.maximum(seconds * (-SIXTY_DECIBELS / (self.decay_seconds * share)), -30))
            wave += gain * fall * np.sin(2 * np.pi * self.hz * ratio * stretched)
        return self.level * wave[:, None]


class Tones(NamedTuple):
    """A few clear modes, as of a block or a cowbell."""

    hz: tuple[float, ...]
    decay_seconds: float
    level: float = 1.0

    def sound(self, force: float, frames: int, sample_rate: int, random: np.random.Generator) -> np.ndarray:
        ratio = np.array(self.hz) / self.hz[0]
        amplitude = self.level * ratio ** (force - 1.5) * random.uniform(0.85, 1.15, len(ratio))
        return ring(modes(self.hz, self.decay_seconds / np.sqrt(ratio), amplitude), frames, sample_rate)


class Metal(NamedTuple):
    """The crowded modes of a cymbal."""

    low_hz: float
    high_hz: float
    decay_seconds: float
    level: float = 1.0

    def sound(self, force: float, frames: int, sample_rate: int, random: np.random.Generator) -> np.ndarray:
        count = 220
        # The modes belong to the cymbal, and only their phases to the stroke.
        cymbal = np.random.default_rng([8, round(self.low_hz), round(self.high_hz)])
        hz = 300 + 15000 * cymbal.random(count) ** 1.5
        amplitude = cymbal.lognormal(0, 0.6, count) * _band(hz, self.low_hz, self.high_hz, force, 1.3)
        amplitude *= 0.5 * self.level / np.sqrt(np.sum(amplitude**2))
        decay_seconds = self.decay_seconds * cymbal.uniform(0.6, 1.1, count) * np.minimum(3000 / hz, 1) ** 0.4
        body = modes(
            hz, decay_seconds, amplitude * random_phases(random, count), cymbal.normal(0, 0.3, count)
        )
        return ring(body, frames, sample_rate)


class Noise(NamedTuple):
    """Snare wires, a stick's slap, the wash of a cymbal, or with several bursts a clap or a scrape."""

    low_hz: float
    high_hz: float
    decay_seconds: float
    level: float = 1.0
    bursts: int = 1
    burst_seconds: float = 0.011

    def sound(self, force: float, frames: int, sample_rate: int, random: np.random.Generator) -> np.ndarray:
        lead_seconds = (self.bursts - 1) * self.burst_seconds
        size = fast_size(round((1.2 * self.decay_seconds + lead_seconds) * sample_rate))
        hz = np.fft.rfftfreq(size, 1 / sample_rate).astype(np.float32)
        band = _band(hz, self.low_hz, self.high_hz, force, 2)
        level = self.level * (0.14 + 0.28 * force)
        band *= level * np.sqrt(size / 2 / np.mean(band**2)) * (hz < highest_hz(sample_rate))
        middle, side = random.standard_normal((2, 2 * len(hz)), dtype=np.float32).view(np.complex64)
        spectrum = np.stack([middle + 0.35 * side, middle - 0.35 * side]) * band
        seconds = np.arange(size, dtype=np.float32) / sample_rate
        fall = np.exp(np.maximum(seconds - lead_seconds, 0) * (-SIXTY_DECIBELS / self.decay_seconds))
        fall *= np.where(seconds < lead_seconds, np.exp(-3 * (seconds / self.burst_seconds % 1)), 1)
        # The upper part of the band dies sooner.
        lower = low_pass(hz, (self.low_hz * self.high_hz) ** 0.5 * 1.3, 1.5).astype(np.float32)
        low, high = irfft(np.stack([spectrum * lower, spectrum * (1 - lower)]), size)
        return ((low + high * np.sqrt(fall)) * fall).T[:frames]


def _band(hz: np.ndarray, low_hz: float, high_hz: float, force: float, order: float) -> np.ndarray:
    return high_pass(hz, low_hz, order) * low_pass(hz, high_hz * 2 ** (1.3 * (force - 0.75)), order)


class Drum(NamedTuple):
    peak: float
    pan: float
    parts: tuple[Skin | Tones | Metal | Noise, ...]

    @property
    def seconds(self) -> float:
        """How long it rings."""
        return max(
            1.1 * part.decay_seconds + (part.bursts * part.burst_seconds if isinstance(part, Noise) else 0)
            for part in self.parts
        )

    def sound(self, force: float, stroke: int, sample_rate: int) -> np.ndarray:
        """One of the strokes, which differ slightly so that a roll is no machine gun."""
        random = np.random.default_rng([7, stroke, round(1000 * self.seconds)])
        samples = silence(round(self.seconds * sample_rate))
        for part in self.parts:
            sound = part.sound(force, len(samples), sample_rate, random)
            samples[: len(sound)] += sound
        samples *= np.float32(self.peak / max(peak(samples), 0.5))
        return panned(soften_attack(samples, 0.0003, sample_rate), self.pan)
