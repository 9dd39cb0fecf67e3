"""A sonograph's time: its steps, its passes over the picture, its pulses and its chords."""

import math
from functools import cached_property
from itertools import pairwise

import numpy as np

from ..errors import CuesmithError, LimitError
from ..job import Job, job_seconds
from ..picture.edit import Edit
from ..timing.tempo import TempoCurve
from .harmony import Harmony
from .progression import typed_changes
from .settings import read_settings
from .warp import cell_starts

MAX_HOURS = 3
_STEPS_A_SECOND = 187.5
_SUMMARY_COLUMNS_A_SECOND = 50  # as in the paper
_MAX_PULSES_A_SECOND = 50


class Clock:
    def __init__(self, job: Job) -> None:
        self.settings = read_settings(job["source"])
        self.seconds = job_seconds(job)
        if self.seconds > MAX_HOURS * 3600:
            raise LimitError(f"A sonograph lasts at most {MAX_HOURS} hours.")
        self.sample_rate: int = job["sample_rate"]
        self.sample_count = max(round(self.seconds * self.sample_rate), 1)
        self.step_samples = 2 ** round(math.log2(self.sample_rate / _STEPS_A_SECOND))
        self.step_seconds = self.step_samples / self.sample_rate
        self.step_count = -(-self.sample_count // self.step_samples)
        self._hits = {hit["name"]: job_seconds(hit) for hit in reversed(job.get("hits", ()))}
        score = self.settings.score if self.settings.harmony == "cue" else None
        self._tempo = TempoCurve((score or {}).get("_tempo", self.settings.tempo))
        self._offset_seconds = score["offset_seconds"] if score else 0.0

    @cached_property
    def edit(self) -> Edit:
        if self.settings.edit is None:
            raise CuesmithError(f"The method '{self.settings.method}' needs a video, not a still image.")
        return Edit(self.settings.edit)

    def step_centres(self) -> np.ndarray:
        return (np.arange(self.step_count) + 0.5) * self.step_seconds

    def column_centres(self, count: int) -> np.ndarray:
        return (np.arange(count) + 0.5) * self.seconds / count

    def _beats_at(self, seconds: float) -> float:
        return self._tempo.seconds_to_beats(seconds - self._offset_seconds)

    def _seconds_at(self, beats: float) -> float:
        return self._tempo.beats_to_seconds(beats) + self._offset_seconds

    @cached_property
    def pass_edges(self) -> np.ndarray:
        """When each pass over a picture starts, and the last one ends. Only a chain has several."""
        settings = self.settings
        if settings.method != "chain":
            return np.array([0.0, self.seconds])
        if not settings.follow_cuts:
            count = math.ceil(self.seconds / settings.interval_seconds - 1e-6)
            return np.arange(max(count, 1) + 1) * settings.interval_seconds
        cuts = {round(cut, 9) for cut in (*self.edit.cut_seconds, *self._hits.values())}
        edges = [0.0, *sorted(cut for cut in cuts if 0 < cut < self.seconds - 1e-6), self.seconds]
        shots = (
            np.linspace(start, end, max(round((end - start) / settings.interval_seconds), 1), endpoint=False)
            for start, end in pairwise(edges)
        )
        return np.concatenate([*shots, [self.seconds]])

    def passes_at(self, seconds: np.ndarray) -> np.ndarray:
        return np.searchsorted(self.pass_edges[1:-1], seconds, side="right")

    def frames_at(self, seconds: np.ndarray) -> np.ndarray:
        """The frame of the edit that sounds at each time."""
        if self.settings.method == "chain":
            passes = self.passes_at(seconds)
            seconds = self.pass_edges[passes]
            if self.settings.follow_cuts:  # a shot's first frame is often still black or in a dissolve
                seconds = (seconds + self.pass_edges[passes + 1]) / 2
        return self.edit.frames_at(seconds)

    def frames_read(self, seconds: np.ndarray) -> np.ndarray:
        """The frames, each once and in order, that the sound at these times depends on."""
        return np.unique(self.frames_at(self.held(seconds)))

    @cached_property
    def pulses(self) -> np.ndarray | None:
        """When each pulse starts, or None for sound that flows."""
        settings = self.settings
        if settings.pulse == "none":
            return None
        if settings.pulse == "cells":
            starts = self.pass_edges[:-1, None] + np.diff(self.pass_edges)[:, None] * cell_starts(settings)
            return np.unique(starts[starts < self.seconds])
        first, last = (self._beats_at(at) * settings.pulses_per_beat for at in (0.0, self.seconds))
        if last - first > _MAX_PULSES_A_SECOND * self.seconds + 1:
            raise LimitError(
                f"The tempo gives more than the limit of {_MAX_PULSES_A_SECOND} pulses a second."
            )
        numbers = range(math.floor(first + 1e-6), max(math.ceil(last - 1e-6), math.floor(first + 1e-6) + 1))
        return np.array([self._seconds_at(number / settings.pulses_per_beat) for number in numbers])

    def held(self, seconds: np.ndarray) -> np.ndarray:
        """For each time, the time at which the picture was last read. It is never earlier than the cue."""
        if self.pulses is not None:
            return np.maximum(self._pulse_starts(seconds), 0) + self.step_seconds / 2
        if self.settings.method != "summary":
            return seconds
        edit = self.edit
        rate = edit.frame_rate * max(round(_SUMMARY_COLUMNS_A_SECOND / edit.frame_rate), 1)
        starts = edit.seconds_of(edit.frames_at(seconds))
        return starts + np.floor((seconds - starts) * rate + 1e-4) / rate

    def _pulse_starts(self, seconds: np.ndarray) -> np.ndarray:
        assert self.pulses is not None
        return self.pulses[np.maximum(np.searchsorted(self.pulses, seconds, side="right") - 1, 0)]

    def envelope(self, seconds: np.ndarray) -> np.ndarray | None:
        """The level of the pulses, as (times, 1). Each falls by 40 dB in the decay time."""
        if self.pulses is None:
            return None
        ages = (seconds - self._pulse_starts(seconds)) / self.settings.pulse_decay_seconds
        return (0.01 ** np.minimum(ages, 4)).astype(np.float32)[:, None]

    def harmony(self, bottom_pitch: float) -> Harmony | None:
        settings = self.settings
        if settings.harmony == "none":
            return None
        if settings.harmony == "cue":
            if settings.score is None:
                raise CuesmithError("Choose the cue that gives the harmony.")
            changes = [
                (start + self._offset_seconds, classes) for start, classes in settings.score["_chords"]
            ]
            return Harmony(changes, settings.crossfade_seconds)

        def after_length(start_seconds: float, length: float) -> float:
            return self._seconds_at(self._beats_at(start_seconds) + length * settings.chord_beats)

        changes = typed_changes(
            settings.chords,
            self.seconds,
            hits=self._hits,
            bottom_pitch=round(bottom_pitch),
            after_length=after_length if settings.chord_beats else None,
        )
        return Harmony(changes, settings.crossfade_seconds)
