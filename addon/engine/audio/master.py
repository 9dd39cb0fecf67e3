"""The last stage of every cue: fades, loudness, level, ducking and the peak limit.

Together they make one gain for each frame and nothing else. So no onset moves or smears, and stems that
take the same gains add up to the mix.
"""

import math
from collections import deque
from collections.abc import Iterable, Iterator

import numpy as np

from ..job import Job, job_seconds
from .blocks import Blocks, decibels_to_gain, even_blocks
from .curves import Curve
from .ducking import ducking_gain
from .limiter import UNITY, limiter_gains
from .loudness import integrated_loudness
from .settings import DEFAULT_PEAK_LIMIT_DB
from .spool import Spool, spooled

MAX_MAKE_UP_DB = 12.0
"""How much harder the limiter may be driven to reach a loudness target. Past this the cue stays quieter."""
_CLOSE_ENOUGH_LU = 0.03
_MAX_TRIALS = 8

GainedBlocks = Iterator[tuple[np.ndarray, np.ndarray]]


def master(blocks: Iterable[np.ndarray], job: Job) -> Blocks:
    """Stereo `blocks` as the cue's file holds them."""
    return (block for block, _ in master_with_gains(blocks, job))


def master_with_gains(blocks: Iterable[np.ndarray], job: Job) -> GainedBlocks:
    """Each mastered block, with the gain that it was given: one for each frame, or one for them all."""
    mix = job.get("mix", {})
    curves = _fades(job)
    if mix.get("fade_out_seconds"):
        blocks = _cut(blocks, round(job_seconds(job) * job["sample_rate"]))
    ducking = [ducking_gain(mix["ducking"])] if mix.get("ducking") else []
    if mix.get("loudness_lufs") is None:
        yield from _turned(blocks, mix.get("level_db", 0.0), curves + ducking, job)
        return
    with spooled(even_blocks(blocks)) as spool:
        # Ducking is left out of the measure, or music wholly under dialogue would be turned up again.
        gain_db = _gain_to_target(spool, curves, job)
        yield from _turned(spool, gain_db, curves + ducking, job)


def _fades(job: Job) -> list[Curve]:
    mix, end_seconds = job.get("mix", {}), job_seconds(job)
    shares = np.linspace(0, 1, 65)
    rise = np.sin(shares * np.pi / 2) ** 2
    curves = []
    if seconds := mix.get("fade_in_seconds"):
        curves.append(Curve(np.column_stack([shares * min(seconds, end_seconds), rise])))
    if seconds := mix.get("fade_out_seconds"):
        curves.append(Curve(np.column_stack([end_seconds - shares * min(seconds, end_seconds), rise])[::-1]))
    return curves


def _cut(blocks: Iterable[np.ndarray], frames: int) -> Blocks:
    for block in blocks:
        yield block[:frames]
        frames -= len(block)
        if frames <= 0:
            return


def _turned(blocks: Iterable[np.ndarray], gain_db: float, curves: list[Curve], job: Job) -> GainedBlocks:
    """`blocks` through a gain, `curves` and the limiter."""
    sample_rate = job["sample_rate"]
    gains: deque[np.ndarray] = deque()

    def shaped() -> Blocks:
        position = 0
        for block in even_blocks(blocks):
            gain = UNITY * np.float32(decibels_to_gain(gain_db))
            for curve in curves:
                gain = gain * curve.over(position, len(block), sample_rate)
            gains.append(gain)
            position += len(block)
            yield _scaled(block, gain)

    limit_db = job.get("mix", {}).get("peak_limit_db", DEFAULT_PEAK_LIMIT_DB)
    if limit_db is None:
        yield from ((block, gains.popleft()) for block in shaped())
        return
    for block, gain in limiter_gains(shaped(), limit_db, sample_rate):
        yield _scaled(block, gain), gain * gains.popleft()


def _scaled(block: np.ndarray, gain: np.ndarray) -> np.ndarray:
    return block * gain[:, None] if len(gain) > 1 or gain[0] != 1 else block


def _gain_to_target(spool: Spool, fades: list[Curve], job: Job) -> float:
    """The gain at which the cue has its target loudness after the limiter."""
    target = job["mix"]["loudness_lufs"]

    def loudness_at(gain_db: float, job: Job) -> float:
        return integrated_loudness(
            (block for block, _ in _turned(spool, gain_db, fades, job)), job["sample_rate"]
        )

    unlimited = loudness_at(0.0, job | {"mix": {"peak_limit_db": None}})
    if unlimited == -math.inf:
        return 0.0
    gain_db = target - unlimited
    most_db = gain_db + MAX_MAKE_UP_DB
    lu_a_db, step_db, last_miss = 1.0, 0.0, 0.0
    for _ in range(_MAX_TRIALS):
        miss = target - loudness_at(gain_db, job)
        if abs(miss) < _CLOSE_ENOUGH_LU or not math.isfinite(miss) or (miss > 0 and gain_db >= most_db):
            break
        if step_db:
            lu_a_db = min(max((last_miss - miss) / step_db, 0.05), 1.0)
        step_db, last_miss = min(miss / lu_a_db, most_db - gain_db), miss
        gain_db += step_db
    return gain_db
