"""Mobiles that travel over the moving picture and sing what they find (Lesbros, section 4.2)."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..errors import CuesmithError
from ..job import Progress
from ..picture.frame import Frame
from ..picture.opencv import cv2
from .clock import Clock
from .colour import filtered_colours, planes_of
from .mobiles import places_on_frames
from .moving_bank import Modulation, MovingBank
from .settings import Settings
from .slew import Slew
from .synthesis import panned_levels
from .waveforms import build_waveform

_BLOCK_STEPS = 512
_READING_SHARE = 0.9
_CHANGE_GAIN = 4
# A sunflower's seeds cover a disc evenly.
_SEEDS = np.arange(48) + 0.5
_DISC = np.sqrt(_SEEDS / len(_SEEDS)) * np.exp(1j * _SEEDS * np.pi * (3 - np.sqrt(5)))


class Voices(NamedTuple):
    """Each is (times, mobiles)."""

    levels: np.ndarray
    pitches: np.ndarray
    depths: np.ndarray
    pans: np.ndarray


class Trajectories:
    def __init__(self, clock: Clock, seconds: np.ndarray, progress: Progress) -> None:
        """Reads the frames that sound at `seconds`."""
        self._clock, edit = clock, clock.edit
        self._mobiles = clock.settings.trajectories
        if not self._mobiles:
            raise CuesmithError("Add a trajectory, or choose another method.")
        self._frame_seconds = edit.seconds_of(np.arange(edit.frame_count + 1))
        self._places = places_on_frames(clock)
        self._harmony = clock.harmony(min(mobile.low_pitch for mobile in self._mobiles))
        self._frames = clock.frames_read(seconds)
        colours = np.empty((len(self._frames), len(self._mobiles), 3), np.float32)
        for place, colour in enumerate(edit.visit(self._frames.tolist(), self._mean_colours)):
            colours[place] = colour
            progress(place / len(colours))
        hue, saturation, _ = cv2.split(cv2.cvtColor(colours, cv2.COLOR_BGR2HSV))
        brightness = planes_of(colours, Settings(intensity=clock.settings.intensity))[0]
        self._seen = {
            **dict(zip(("blue", "green", "red"), cv2.split(colours), strict=True)),
            "constant": np.ones_like(hue),
            "brightness": brightness,
            "hue": hue / 360,
            "saturation": saturation,
            "change": np.minimum(
                np.abs(np.diff(brightness, axis=0, prepend=brightness[:1])) * _CHANGE_GAIN, 1
            ),
        }

    def _mean_colours(self, place: int, frame: Frame) -> np.ndarray:
        width, height = frame.canvas_size
        across, up = self._places[self._frames[place]].T[..., None]
        offsets = np.array([[mobile.radius] for mobile in self._mobiles]) * _DISC
        places = np.clip([across + offsets.real * height / width, up + offsets.imag], 1e-4, 1 - 1e-4)
        return filtered_colours(frame.sample(*places), self._clock.settings).mean(axis=1)

    def _sensed(self, setting: str, seconds: np.ndarray) -> np.ndarray:
        """What each mobile's `setting` chooses, from 0 to 1."""
        frames = np.searchsorted(self._frames, self._clock.frames_at(seconds))
        values = np.empty((len(seconds), len(self._mobiles)))
        for index, mobile in enumerate(self._mobiles):
            sense = getattr(mobile, setting)
            if sense in self._seen:
                values[:, index] = self._seen[sense][frames, index]
            else:
                values[:, index] = self._place(seconds, index, axis=int(sense == "height"))
        return values

    def _place(self, seconds: np.ndarray, index: int, *, axis: int) -> np.ndarray:
        frames = self._clock.edit.frames_at(seconds)
        shares = np.minimum((seconds - self._frame_seconds[frames]) * self._clock.edit.frame_rate, 1)
        return (
            self._places[frames, index, axis] * (1 - shares) + self._places[frames + 1, index, axis] * shares
        )

    def voices(self, seconds: np.ndarray) -> Voices:
        held, envelope = self._clock.held(seconds), self._clock.envelope(seconds)
        low, high = np.array([(mobile.low_pitch, mobile.high_pitch) for mobile in self._mobiles]).T
        levels = self._sensed("amplitude_from", held) * (1 if envelope is None else envelope)
        pitches = low + (high - low) * self._sensed("pitch_from", held)
        if self._harmony is not None:
            tuned = self._harmony.nearest(held, pitches)
            levels, pitches = levels * np.isfinite(tuned), np.where(np.isfinite(tuned), tuned, pitches)
        depths = self._sensed("fm_from", held) * (1 if envelope is None else np.sqrt(envelope))
        pans = np.stack([self._place(seconds, index, axis=0) for index in range(len(low))], axis=1)
        return Voices(levels, pitches, depths, pans)


def play_trajectories(clock: Clock, progress: Progress) -> Iterator[np.ndarray]:
    """Blocks of one channel or two, with a voice for each mobile."""
    settings, step_seconds = clock.settings, clock.step_seconds
    seconds = clock.step_centres()
    trajectories = Trajectories(clock, seconds, lambda share: progress(share * _READING_SHARE))
    ratios, indices = np.array([(mobile.fm_ratio, mobile.fm_index) for mobile in settings.trajectories]).T
    waveform = build_waveform(settings.waveform, settings.waveform_harmonics)
    bank = MovingBank(np.zeros(len(ratios)), waveform, clock.sample_rate, clock.step_samples)
    level_slew = Slew(settings.rise_seconds, settings.fall_seconds, step_seconds, from_zero=True)
    depth_slew = Slew(settings.rise_seconds, settings.fall_seconds, step_seconds)
    pitch_slew = Slew(settings.pitch_rise_seconds, settings.pitch_fall_seconds, step_seconds)
    pan_slew = Slew(settings.pan_right_seconds, settings.pan_left_seconds, step_seconds)
    for start in range(0, len(seconds), _BLOCK_STEPS):
        voices = trajectories.voices(seconds[start : start + _BLOCK_STEPS])
        levels = level_slew.follow(voices.levels)
        sides = (
            levels[None] if settings.stereo == "mono" else panned_levels(levels, pan_slew.follow(voices.pans))
        )
        # The limits on pitch are the times to move an octave.
        hz = 440 * 2 ** pitch_slew.follow((voices.pitches - 69) / 12).astype(np.float64)
        yield bank.play(sides, hz, Modulation(hz * ratios, depth_slew.follow(voices.depths) * indices))
        progress(_READING_SHARE + (1 - _READING_SHARE) * start / len(seconds))
