"""Plays a sonogram. Oscillators and limits last the whole cue, so nothing breaks between pictures."""

from collections.abc import Iterator

import numpy as np

from ..errors import CuesmithError
from ..job import Progress
from .lists import parse_numbers
from .moving_bank import Modulation, MovingBank
from .scales import build_scale, stretched_indices
from .settings import RANGES, Layer, ScaleSettings
from .slew import Slew
from .sonogram import Sonogram
from .steady_bank import SteadyBank
from .waveforms import build_waveform


def panned_levels(levels: np.ndarray, pan: np.ndarray) -> np.ndarray:
    """(2, edges, rows) by the mixer's law of constant power. The pan is 0 at the left, 1 at the right."""
    angles = pan * np.float32(np.pi / 2)
    sides = np.empty((2, *levels.shape), np.float32)
    np.cos(angles, out=sides[0])
    np.sin(angles, out=sides[1])
    sides *= levels * np.float32(np.sqrt(2))
    return sides


class _Frequencies:
    """One scale, or a glide from it to a second."""

    def __init__(
        self,
        sonogram: Sonogram,
        hz: np.ndarray,
        glide: str,
        second: ScaleSettings,
        control: Layer | None,
        what: str,
    ) -> None:
        clock = sonogram.clock
        self._sonogram, self._hz = sonogram, hz
        self._rise_hz = None if glide == "none" else build_scale(second, rows=len(hz)).hz - hz
        self._control = sonogram.layers.open(control, what) if glide == "image" else None
        self._slew = Slew(
            clock.settings.pitch_rise_seconds, clock.settings.pitch_fall_seconds, clock.step_seconds
        )

    def at_edges(self, steps: slice, seconds: np.ndarray) -> np.ndarray:
        if self._rise_hz is None:
            return np.broadcast_to(self._hz, (len(seconds) + 1, len(self._hz)))
        if self._control is None:
            clock = self._sonogram.clock
            shares = np.arange(steps.start, steps.stop + 1)[:, None] * clock.step_seconds / clock.seconds
            return self._hz + self._rise_hz * np.minimum(shares, 1)
        shares = self._control.read(self._sonogram.control_places(seconds))[0]
        # Where the second scale is the lower one, a rising control is a falling pitch.
        is_falling = self._rise_hz < 0
        heights = self._slew.follow(np.where(is_falling, 1 - shares, shares))
        return self._hz + np.minimum(self._rise_hz, 0) + np.abs(self._rise_hz) * heights


class _Modulator:
    """Lesbros, section 2.4."""

    def __init__(self, sonogram: Sonogram) -> None:
        clock, rows = sonogram.clock, sonogram.scale.rows
        settings = clock.settings
        self._sonogram = sonogram
        self._picture = sonogram.layers.open(settings.modulator, "Modulator")
        indices = np.array(parse_numbers(settings.fm_indices, "FM indices"), np.float32)
        if not 0 <= indices.min() <= indices.max() <= RANGES["fm_index"][1]:
            raise CuesmithError(f"An FM index is from 0 to {RANGES['fm_index'][1]}.")
        self._indices = indices[stretched_indices(len(indices), rows)]
        self._slew = Slew(settings.rise_seconds, settings.fall_seconds, clock.step_seconds)
        self._frequencies = None
        if settings.fm_own_scale:
            hz = build_scale(settings.fm_scale, rows=rows).hz
            glide = settings.fm_glide, settings.fm_second_scale, settings.fm_frequency_control
            self._frequencies = _Frequencies(sonogram, hz, *glide, "Modulator's frequency control")

    def at_edges(self, steps: slice, seconds: np.ndarray, carrier_hz: np.ndarray) -> Modulation:
        depth = (
            self._slew.follow(self._picture.read(self._sonogram.control_places(seconds))[0]) * self._indices
        )
        if self._frequencies is None:
            return Modulation(carrier_hz * self._sonogram.clock.settings.fm_ratio, depth)
        return Modulation(self._frequencies.at_edges(steps, seconds), depth)


def _levels(sonogram: Sonogram, seconds: np.ndarray) -> Iterator[tuple[slice, np.ndarray]]:
    """The amplitudes at the edges of each block's steps, as (channels, edges, rows)."""
    settings, step_seconds = sonogram.clock.settings, sonogram.clock.step_seconds
    level_slew = Slew(settings.rise_seconds, settings.fall_seconds, step_seconds, from_zero=True)
    pan_slew = Slew(settings.pan_right_seconds, settings.pan_left_seconds, step_seconds)
    for steps, planes in sonogram.blocks(seconds):
        levels = level_slew.follow(planes[0])
        if len(planes) == 1:
            yield steps, levels[None]
            continue
        # A silent row jumps to its place. One that dies away stays where it was, as black has no colour.
        freedom = (levels[:-1] == 0) * np.float32(1e6)
        freedom += planes[0] > 0 if settings.stereo == "colour" else 1
        pan = pan_slew.follow(planes[1], freedom=freedom)
        yield steps, panned_levels(levels, pan)


def _first_phases(hz: np.ndarray, seed: int) -> np.ndarray:
    """In cycles. In step, thousands of rows would pile up into one click, so they are random.

    Rows of one frequency share theirs, or a note could cancel a harmonic of the note an octave below.
    """
    distinct, indices = np.unique(np.log2(hz).round(9), return_inverse=True)
    return np.random.default_rng(seed).random(len(distinct))[indices]


def play_sonogram(sonogram: Sonogram, seed: int, progress: Progress) -> Iterator[np.ndarray]:
    """Blocks of one channel or two, in which a white row has the amplitude 1."""
    clock, hz = sonogram.clock, sonogram.scale.hz
    settings = clock.settings
    phases = _first_phases(hz, seed)
    waveform = build_waveform(settings.waveform, settings.waveform_harmonics)
    seconds = clock.step_centres()
    if settings.glide == "none" and settings.modulator is None:
        steady = SteadyBank(hz, phases, waveform, clock.sample_rate, clock.step_samples)
        for steps, levels in _levels(sonogram, seconds):
            yield steady.play(levels)
            progress(steps.stop / clock.step_count)
        return
    glide = settings.glide, settings.second_scale, settings.frequency_control
    carrier = _Frequencies(sonogram, hz, *glide, "Frequency control")
    modulator = _Modulator(sonogram) if settings.modulator else None
    shape = build_waveform(settings.fm_waveform, settings.fm_waveform_harmonics)
    moving = MovingBank(phases, waveform, clock.sample_rate, clock.step_samples, modulator_waveform=shape)
    for steps, levels in _levels(sonogram, seconds):
        carrier_hz = carrier.at_edges(steps, seconds[steps])
        modulation = modulator.at_edges(steps, seconds[steps], carrier_hz) if modulator else None
        yield moving.play(levels, carrier_hz, modulation)
        progress(steps.stop / clock.step_count)
