"""Which samples of a preset answer a key, and how. Generator numbers are those of the specification."""

import math
from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

from ...errors import LimitError
from .font import INSTRUMENT_GENERATOR, SAMPLE_GENERATOR, Preset, Sample, SoundFont, Zone

_SHORTEST_TIMECENTS = -12000
MAX_REGIONS = 2**16
_WHOLE_RANGE = 127 << 8
_RELEASE_TIMECENTS = (-7200, 8000)


class Generator(IntEnum):
    VIBRATO_CENTS = 6
    PITCH_ENVELOPE_CENTS = 7
    DELAY = 33
    ATTACK = 34
    RELEASE = 38
    KEY_RANGE = 43
    VELOCITY_RANGE = 44
    ATTENUATION = 48
    COARSE_TUNE = 51
    FINE_TUNE = 52
    LOOP_MODE = 54
    SCALE_TUNING = 56
    EXCLUSIVE_CLASS = 57
    ROOT_KEY = 58


class Region(NamedTuple):
    """A zone of an instrument, with the zone of the preset that leads to it."""

    layer: Zone
    zone: Zone

    @property
    def sample_index(self) -> int:
        return self.zone[SAMPLE_GENERATOR]

    def amount(self, generator: int, default: int = 0) -> int:
        return _signed(self.zone.get(generator, default)) + _signed(self.layer.get(generator, 0))

    def plus(self, generator: int, amount: int) -> "Region":
        total = _signed(self.layer.get(generator, 0)) + amount
        return self._replace(layer=self.layer | {generator: min(max(total, -(2**15)), 2**15 - 1)})

    def prompt(self) -> "Region":
        """Without the shortest delay and attack, which the portable engine would draw out to 3 ms."""
        region = self
        for generator in (Generator.DELAY, Generator.ATTACK):
            if self.amount(generator, _SHORTEST_TIMECENTS) <= _SHORTEST_TIMECENTS:
                region = region.plus(generator, _SHORTEST_TIMECENTS)
        return region

    def covers(self, generator: int, value: int) -> bool:
        """Whether `value` lies in the region's range of keys or of velocities."""
        ranges = (zone.get(generator, _WHOLE_RANGE) for zone in self)
        return all(bounds & 255 <= value <= bounds >> 8 for bounds in ranges)

    @property
    def release_seconds(self) -> float:
        """How long it takes to fall by 96 dB once the key is up."""
        shortest, longest = _RELEASE_TIMECENTS
        return 2 ** (min(max(self.amount(Generator.RELEASE, _SHORTEST_TIMECENTS), shortest), longest) / 1200)

    def longest_seconds(self, sample: Sample, frames: int, key: int) -> float:
        """A time by which a sample of `frames` has run out on `key`, if it does."""
        if self.zone.get(Generator.LOOP_MODE, 0) & 1:
            return math.inf
        root_key = (
            self.zone[Generator.ROOT_KEY] if self.zone.get(Generator.ROOT_KEY, 128) < 128 else sample.root_key
        )
        cents = (key - root_key) * self.amount(Generator.SCALE_TUNING, 100) + 100 * self.amount(
            Generator.COARSE_TUNE
        )
        cents += self.amount(Generator.FINE_TUNE) + min(self.amount(Generator.PITCH_ENVELOPE_CENTS), 0)
        delay_seconds = 2 ** (self.amount(Generator.DELAY, _SHORTEST_TIMECENTS) / 1200)
        return delay_seconds + 1.1 * 2 ** min(-cents / 1200, 16) * frames / sample.sample_rate


def _signed(amount: int) -> int:
    return amount - 2**16 if amount >= 2**15 else amount


class Keyboard:
    """The regions of a preset."""

    def __init__(self, font: SoundFont, preset: Preset) -> None:
        self.regions: list[Region] = []
        self._by_key: dict[int, list[int]] = {}
        for layer in font.preset_zones(preset):
            self.regions += [
                Region(layer, zone) for zone in font.instrument_zones(layer[INSTRUMENT_GENERATOR])
            ]
            if len(self.regions) > MAX_REGIONS:
                raise LimitError(
                    f"The preset '{preset.name}' has more than the limit of {MAX_REGIONS} zones."
                )

    def answering(self, key: int, velocity: int) -> tuple[int, ...]:
        """The indices of the regions that sound for a note."""
        if key not in self._by_key:
            self._by_key[key] = self._covering(range(len(self.regions)), Generator.KEY_RANGE, key)
        return tuple(self._covering(self._by_key[key], Generator.VELOCITY_RANGE, velocity))

    def _covering(self, numbers: Iterable[int], generator: int, value: int) -> list[int]:
        return [number for number in numbers if self.regions[number].covers(generator, value)]
