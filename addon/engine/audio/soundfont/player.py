"""Plays notes from a SoundFont on whichever engine this computer has."""

from collections.abc import Iterator, Sequence

from ...score.model import TimedNote
from ..blocks import BLOCK_FRAMES, Sound, SparseBlocks, even_blocks, overlap_add, resample_blocks, silence
from ..controls import Control
from . import fluid, portable
from .font import Preset, SoundFont


def sampled_blocks(
    font: SoundFont, preset: Preset, notes: Sequence[TimedNote], controls: Sequence[Control], sample_rate: int
) -> SparseBlocks:
    """The dry sound of `notes`, which are in order of their starts."""
    calls = fluid.library()
    if calls is None:
        engine_rate = portable.SAMPLE_RATE
        sounds = portable.portable_sounds(font, preset, notes, controls)
    else:
        engine_rate = sample_rate if sample_rate in fluid.SAMPLE_RATES else portable.SAMPLE_RATE
        sounds = fluid.fluid_sounds(calls, font, preset, notes, controls, engine_rate)
    if engine_rate == sample_rate:
        return overlap_add(sounds)
    return overlap_add(_resampled(sounds, engine_rate, sample_rate))


def _resampled(sounds: Iterator[Sound], from_rate: int, to_rate: int) -> Iterator[Sound]:
    blocks = (silence() if block is None else block for block in overlap_add(sounds))
    for index, block in enumerate(even_blocks(resample_blocks(blocks, from_rate, to_rate))):
        if block.any():
            yield Sound(index * BLOCK_FRAMES, [block])
