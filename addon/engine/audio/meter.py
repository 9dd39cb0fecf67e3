"""Measures a finished file."""

import math
from typing import Any

from ..job import Progress
from .blocks import BLOCK_FRAMES, Blocks
from .files import open_audio, to_stereo
from .limiter import true_peak
from .loudness import integrated_loudness


def measure_file(arguments: dict[str, Any], progress: Progress) -> list[float]:
    """The task that gives the loudness in LUFS and the true peak in dBTP of `arguments["path"]`."""
    with open_audio(arguments["path"]) as file:

        def blocks(passes_done: int) -> Blocks:
            file.seek(0)
            for block in file.blocks(BLOCK_FRAMES, dtype="float32", always_2d=True):
                progress((passes_done + file.tell() / file.frames) / 2)
                yield to_stereo(block)

        loudness, peak = integrated_loudness(blocks(0), file.samplerate), true_peak(blocks(1))
    return [loudness, 20 * math.log10(peak) if peak else -math.inf]
