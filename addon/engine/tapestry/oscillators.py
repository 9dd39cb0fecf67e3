"""Many sinusoids at once: short steady ones, cross-faded from frame to frame."""

import numpy as np

from .peaks import hann, unit_phasor
from .tracks import Tracks

_CHUNK_FRAMES = 64
_SECTION_FRAMES = 8192


def overlap_add(
    frame: np.ndarray, radians: np.ndarray, amplitude: np.ndarray, frames: int, hop: int
) -> np.ndarray:
    """Sound, (channels, (frames + 1) * hop), in which frame n is centred on sample (n + 1) * hop.

    Each row is one sinusoid in one frame: its radians a sample, and its complex amplitude in each channel.
    `hop` is a power of two.
    """
    channels = amplitude.shape[1]
    sound = np.zeros((channels, frames + 1, hop), dtype=np.float32)
    order = np.argsort(frame.astype(np.min_scalar_type(frames)), kind="stable")
    counts = np.bincount(frame, minlength=frames)
    firsts = np.cumsum(counts) - counts
    slots = np.arange(counts.max(initial=0))
    row = order[np.minimum(firsts[:, None] + slots, len(order) - 1)]
    speeds = radians.astype(np.float32)[row]
    levels = amplitude.T.astype(np.complex64).take(row, axis=1) * (slots < counts[:, None])
    window = hann(2 * hop)
    for first in range(0, frames, _CHUNK_FRAMES):
        last = min(first + _CHUNK_FRAMES, frames)
        if used := counts[first:last].max():
            pieces = _steady_frames(speeds[first:last, :used], levels[:, first:last, :used], hop) * window
            sound[:, first:last] += pieces[..., :hop]
            sound[:, first + 1 : last + 1] += pieces[..., hop:]
    return sound.reshape(channels, -1)


def _steady_frames(radians: np.ndarray, amplitude: np.ndarray, hop: int) -> np.ndarray:
    """The sum of each frame's sinusoids, (channels, frames, 2 * hop).

    Time is split into coarse and fine steps. As exp(i(a + b)) = exp(ia) exp(ib), the sum is then a matrix
    product, which needs the square root of the number of phasors that plain oscillators would.
    """
    fine_steps = 2 ** (hop.bit_length() // 2)
    coarse = _phasors(-hop * radians, fine_steps * radians, 2 * hop // fine_steps) * amplitude[:, None]
    fine = _phasors(np.zeros_like(radians), -radians, fine_steps)
    # Seen as real pairs, the dot product of x and conj(y) is the real part of x * y.
    product = coarse.view(np.float32).transpose(0, 2, 1, 3) @ fine.view(np.float32).transpose(1, 2, 0)
    return product.reshape(len(amplitude), len(radians), 2 * hop)


def _phasors(start: np.ndarray, step: np.ndarray, count: int) -> np.ndarray:
    """exp(i(start + n * step)) for n below `count`, a power of two, along a new first axis."""
    phasors = np.empty((count, *start.shape), dtype=np.complex64)
    phasors[0] = unit_phasor(start)
    turn, filled = unit_phasor(step), 1
    while filled < count:
        np.multiply(phasors[:filled], turn, out=phasors[filled : 2 * filled])
        turn, filled = turn * turn, 2 * filled
    return phasors


def resynthesise(tracks: Tracks, samples: int, *, first_frame: int = 0) -> np.ndarray:
    """The tracks with their measured phases, (samples, channels), so that they can be subtracted."""
    hop = tracks.hop
    sound = np.empty((samples, tracks.amplitude.shape[1]), dtype=np.float32)
    for start in range(0, samples, _SECTION_FRAMES * hop):
        section, first = sound[start : start + _SECTION_FRAMES * hop], first_frame + start // hop
        frames = len(section) // hop + 2
        part = tracks.during(first, first + frames - 1)
        radians = part.hz * (2 * np.pi / tracks.sample_rate)
        section[:] = overlap_add(part.frame - first, radians, part.amplitude, frames, hop)[:, hop:][
            :, : len(section)
        ].T
    return sound
