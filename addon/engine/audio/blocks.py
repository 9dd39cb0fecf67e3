"""Streams of stereo blocks.

Blocks made here keep each channel in one run of memory (Fortran order), where numpy applies a gain to
each frame or each channel several times faster. To a reader they are ordinary (frames, 2) arrays.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from ..job import Job
from .files import resample

BLOCK_FRAMES = 2**16
SIXTY_DECIBELS = math.log(1000)
"""In nepers: what a decay time measures."""
_RESAMPLING_REACH = 16
Blocks = Iterator[np.ndarray]
SparseBlocks = Iterator[np.ndarray | None]
"""Blocks of BLOCK_FRAMES each from frame 0 on, with None for one that is silent."""


class Sound(NamedTuple):
    """One note. It comes in parts, played end to end, so that notes can share most of their samples."""

    first_frame: int
    parts: Sequence[np.ndarray]
    gain: float = 1.0


def silence(frames: int = BLOCK_FRAMES) -> np.ndarray:
    return np.zeros((frames, 2), dtype=np.float32, order="F")


def decibels_to_gain(decibels: float) -> float:
    return 10.0 ** (decibels / 20)


def peak(samples: np.ndarray) -> float:
    """The largest magnitude among `samples`."""
    return float(max(samples.max(initial=0.0), -samples.min(initial=0.0)))


def soften_attack(samples: np.ndarray, seconds: float, sample_rate: int) -> np.ndarray:
    """Fade `samples` in, in place."""
    frames = max(round(seconds * sample_rate), 1)
    ramp = np.sin(np.arange(1, frames + 1) * (np.pi / 2 / frames))
    samples[:frames] *= ramp[: len(samples), None].astype(np.float32)
    return samples


def cross_fade(leaving: np.ndarray, entering: np.ndarray) -> np.ndarray:
    """Keeps the level whether the two are alike, as tones are, or unrelated, as noise is."""
    rise = (
        np.sin((np.arange(len(leaving), dtype=np.float32) + 0.5) * (np.pi / 2 / len(leaving)))[:, None] ** 2
    )
    likeness = np.sum(leaving * entering) / (np.sqrt(np.sum(leaving**2) * np.sum(entering**2)) + 1e-20)
    power = 1 - 2 * rise * (1 - rise) * (1 - max(float(likeness), 0.0))
    return (leaving * (1 - rise) + entering * rise) / np.sqrt(power)


def after_lead(blocks: Iterable[np.ndarray], job: Job) -> Blocks:
    """Strips start on whole frames. A cue that starts between two gets the difference as silence."""
    return chain([silence(round(Fraction(job.get("lead_seconds", 0)) * job["sample_rate"]))], blocks)


def even_blocks(blocks: Iterable[np.ndarray], frames: int = BLOCK_FRAMES) -> Blocks:
    """The same samples in blocks of one length. The last may be shorter."""
    pending, filled = silence(frames), 0
    for block in blocks:
        if (
            not filled
            and block.shape == pending.shape
            and block.dtype == pending.dtype
            and block.flags.f_contiguous
        ):
            yield block
            continue
        taken = 0
        while taken < len(block):
            count = min(frames - filled, len(block) - taken)
            pending[filled : filled + count] = block[taken : taken + count]
            filled, taken = filled + count, taken + count
            if filled == frames:
                yield pending
                pending, filled = silence(frames), 0
    if filled:
        yield pending[:filled]


def with_margins(blocks: Iterable[np.ndarray], margin_frames: int, frames: int = BLOCK_FRAMES) -> Blocks:
    """Even blocks, each between the `margin_frames` before it and after it, for filters to look at."""
    before = silence(margin_frames)
    for block, following in pairwise(chain(even_blocks(blocks, frames), [silence(0)])):
        padded = silence(len(block) + 2 * margin_frames)
        after = following[:margin_frames]
        end = margin_frames + len(block)
        padded[:margin_frames], padded[margin_frames:end], padded[end : end + len(after)] = (
            before,
            block,
            after,
        )
        before = block[-margin_frames:]
        yield padded


def overlap_add(sounds: Iterable[Sound]) -> SparseBlocks:
    """The sum of `sounds`, which come in order of their first frames and are asked for only when due."""
    upcoming = iter(sounds)
    waiting = next(upcoming, None)
    sounding: list[tuple[int, np.ndarray, np.float32]] = []
    start = 0
    while waiting is not None or sounding:
        end = start + BLOCK_FRAMES
        while waiting is not None and waiting.first_frame < end:
            first = waiting.first_frame
            for part in waiting.parts:
                sounding.append((first, part, np.float32(waiting.gain)))
                first += len(part)
            waiting = next(upcoming, None)
        yield _sum_from(start, sounding) if sounding else None
        sounding = [(first, part, gain) for first, part, gain in sounding if first + len(part) > end]
        start = end


def _sum_from(start: int, sounding: list[tuple[int, np.ndarray, np.float32]]) -> np.ndarray:
    block = silence()
    for first, part, gain in sounding:
        offset = max(first - start, 0)
        if offset < BLOCK_FRAMES:
            heard = part[max(start - first, 0) : start + BLOCK_FRAMES - first]
            block[offset : offset + len(heard)] += np.multiply(heard, gain, order="F")
    return block


def resample_blocks(blocks: Iterable[np.ndarray], from_rate: int, to_rate: int) -> Blocks:
    """A stream at another sample rate, with no delay."""
    # Blocks and margins that are whole at both rates join without a seam.
    period = from_rate // math.gcd(from_rate, to_rate)
    margin = period * math.ceil(_RESAMPLING_REACH * max(from_rate / to_rate, 1) / period)
    skipped = margin * to_rate // from_rate
    for padded in with_margins(blocks, margin, period * math.ceil(BLOCK_FRAMES / period)):
        yield resample(padded, from_rate, to_rate)[skipped:-skipped]
