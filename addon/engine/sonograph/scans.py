"""The three ways of drawing columns from pictures: one image, a chain of frames and a summary.

Each takes rising times and yields their planes, (planes, columns, rows), a few columns at a time.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ..picture.frame import Frame
from .clock import Clock
from .colour import CONTOUR_REACH, planes_of, with_contours
from .layers import Picture, Readable
from .warp import Warp

BLOCK_COLUMNS = 64  # a block of the default scale stays in the processor's cache
_SUMMARY_BLOCK_COLUMNS = 32


def _runs(values: np.ndarray) -> list[slice]:
    """The stretches of equal values."""
    edges = [0, *(np.flatnonzero(np.diff(values)) + 1).tolist(), len(values)]
    return [slice(start, stop) for start, stop in pairwise(edges)]


def _format(pixels: np.ndarray) -> tuple[np.dtype, int]:
    return pixels.dtype, pixels.shape[2]


def scan_picture(picture: Readable, shares: np.ndarray, warp: Warp) -> Iterator[np.ndarray]:
    for start in range(0, len(shares), BLOCK_COLUMNS):
        yield picture.read(warp(shares[start : start + BLOCK_COLUMNS, None]))


def scan_chain(clock: Clock, seconds: np.ndarray, rows: int, warp: Warp) -> Iterator[np.ndarray]:
    """Lesbros, section 4.1."""
    settings, edges = clock.settings, clock.pass_edges
    passes = clock.passes_at(seconds)
    shares = (seconds - edges[passes]) / np.diff(edges)[passes]
    runs = _runs(passes)
    firsts = [run.start for run in runs]
    widths = np.ceil(np.diff(edges)[passes[firsts]] / clock.step_seconds).astype(int).tolist()

    def take(place: int, frame: Frame) -> np.ndarray:
        # Packed levels would not survive being averaged.
        return frame.picture(widths[place] if settings.intensity == "luminance" else None)

    frames = clock.frames_at(seconds[firsts]).tolist()
    for run, width, pixels in zip(runs, widths, clock.edit.visit(frames, take), strict=True):
        yield from scan_picture(Picture(pixels, settings, rows, max_columns=width), shares[run], warp)


def scan_summary(clock: Clock, seconds: np.ndarray, rows: int, warp: Warp) -> Iterator[np.ndarray]:
    """Lesbros, section 4.3: each row sweeps across the moving picture, the lower ones faster."""
    settings = clock.settings
    up = ((np.arange(rows) + 0.5) / rows).astype(np.float32)
    heights = [up, np.minimum(up + np.float32(CONTOUR_REACH), up[-1])] if settings.contours else [up]
    scans_a_second = np.linspace(settings.bottom_scans_per_second, settings.top_scans / clock.seconds, rows)
    frames = clock.frames_at(seconds)
    runs = _runs(frames)

    def take(place: int, frame: Frame) -> list[np.ndarray]:
        sweeps = seconds[runs[place], None] * scans_a_second
        across = np.clip(warp(sweeps - np.floor(sweeps)), 1e-5, 1 - 1e-5).astype(np.float32)
        return [frame.sample(across, height) for height in heights]

    def planes(waiting: list[list[np.ndarray]]) -> np.ndarray:
        here, *above = (planes_of(np.concatenate(parts), settings) for parts in zip(*waiting, strict=True))
        if above:
            here[0] = with_contours(here[0], above[0][0], settings.contours)
        return here

    waiting: list[list[np.ndarray]] = []
    for samples in clock.edit.visit(frames[[run.start for run in runs]].tolist(), take):
        is_full = sum(len(part[0]) for part in waiting) >= _SUMMARY_BLOCK_COLUMNS
        if is_full or (waiting and _format(samples[0]) != _format(waiting[0][0])):
            yield planes(waiting)
            waiting = []
        waiting.append(samples)
    yield planes(waiting)
