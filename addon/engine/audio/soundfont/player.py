"""Plays notes from a SoundFont on whichever engine this computer has."""

from collections.abc import Iterator, Sequence

from ...score.model import TimedNote
from ..bending import bent_sounds
from ..blocks import BLOCK_FRAMES, Sound, even_blocks, overlap_add, resample_blocks, silence
from ..controls import Control, steps_of
from ..tones import ToneCache
from . import fluid
from .font import Preset, SoundFont
from .portable import PortablePlayer

_COMMON_RATE = 48000


def sampled_sounds(
    font: SoundFont,
    preset: Preset,
    notes: Sequence[TimedNote],
    controls: Sequence[Control],
    sample_rate: int,
    cache: ToneCache,
) -> Iterator[Sound]:
    """The dry sound of `notes`, which are in order of their starts."""
    calls = fluid.library()
    if calls is None:
        player = PortablePlayer(font, preset, steps_of(controls, "modulation"), sample_rate, cache)
        return bent_sounds(player.sounds, notes, steps_of(controls, "bend"), sample_rate)
    if sample_rate in fluid.SAMPLE_RATES:
        return fluid.fluid_sounds(calls, font, preset, notes, controls, sample_rate)
    return _resampled(fluid.fluid_sounds(calls, font, preset, notes, controls, _COMMON_RATE), sample_rate)


def _resampled(sounds: Iterator[Sound], sample_rate: int) -> Iterator[Sound]:
    blocks = (silence() if block is None else block for block in overlap_add(sounds))
    for index, block in enumerate(even_blocks(resample_blocks(blocks, _COMMON_RATE, sample_rate))):
        if block.any():
            yield Sound(index * BLOCK_FRAMES, [block])
