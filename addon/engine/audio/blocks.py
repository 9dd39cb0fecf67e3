"""Streams of stereo blocks.

Blocks made here keep each channel in one run of memory (Fortran order), where numpy applies a gain to
each frame or each channel several times faster. To a reader they are ordinary (frames, 2) arrays.
"""

from collections.abc import Iterable, Iterator

import numpy as np

BLOCK_FRAMES = 2**16
Blocks = Iterator[np.ndarray]
SparseBlocks = Iterator[np.ndarray | None]
"""Blocks of BLOCK_FRAMES each from frame 0 on, with None for one that is silent."""


def silence(frames: int = BLOCK_FRAMES) -> np.ndarray:
    return np.zeros((frames, 2), dtype=np.float32, order="F")


def decibels_to_gain(decibels: float) -> float:
    return 10.0 ** (decibels / 20)


def peak(samples: np.ndarray) -> float:
    """The largest magnitude among `samples`."""
    return float(max(samples.max(initial=0.0), -samples.min(initial=0.0)))


def even_blocks(blocks: Iterable[np.ndarray], frames: int = BLOCK_FRAMES) -> Blocks:
    """The same samples in new blocks of one length. The last may be shorter."""
    pending, filled = silence(frames), 0
    for block in blocks:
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


def overlap_add(sounds: Iterable[tuple[int, np.ndarray, float]]) -> SparseBlocks:
    """Sum sounds, given as (first frame, samples, gain) in order of their first frames."""
    upcoming = iter(sounds)
    waiting = next(upcoming, None)
    sounding: list[tuple[int, np.ndarray, float]] = []
    start = 0
    while waiting is not None or sounding:
        end = start + BLOCK_FRAMES
        while waiting is not None and waiting[0] < end:
            sounding.append(waiting)
            waiting = next(upcoming, None)
        block = silence() if sounding else None
        if block is not None:
            for first, samples, gain in sounding:
                part = samples[max(start - first, 0) : end - first]
                offset = max(first - start, 0)
                block[offset : offset + len(part)] += part if gain == 1 else part * np.float32(gain)
        sounding = [sound for sound in sounding if sound[0] + len(sound[1]) > end]
        yield block
        start = end
