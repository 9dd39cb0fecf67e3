"""Plays an audio loop as a note: stretched over the note's beats, along the tempo curve."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import FileError, LimitError
from ..score.model import DEFAULT_VELOCITY, TimedNote
from ..timing.tempo import TempoCurve
from .blocks import Sound, peak, soften_attack
from .files import open_audio, read_audio, resample, to_stereo
from .stretch import find_attacks, stretch

UNCHANGED_PITCH = 60
MAX_LOOP_SECONDS = 600
MAX_STRETCH = 8
MAX_SEMITONES = 24
_SHORTEST_SECONDS = 0.01
_ATTACK_RATIO = 8
_SEAM_SECONDS = 0.002
_FADE_IN_SECONDS = 0.0005
_FADE_OUT_SECONDS = 0.008


def loop_sounds(
    spec: dict[str, Any], notes: Sequence[TimedNote], tempo: TempoCurve | None, sample_rate: int
) -> Iterator[Sound]:
    """The sounds of `notes` on the loop motif `spec`. With no `tempo`, each is stretched evenly."""
    tempo = tempo or TempoCurve.constant(60)
    gains = {round(note.start_seconds * sample_rate): _gain_of(note) for note in notes}
    joined_starts = set()

    @lru_cache(maxsize=2)
    def recording(semitones: float) -> tuple[np.ndarray, list[int]]:
        samples = _read_loop(spec, semitones, sample_rate)
        return samples, find_attacks(samples, sample_rate)

    for note in notes:
        samples, attacks = recording(note.pitch - UNCHANGED_PITCH)
        start, gain = round(note.start_seconds * sample_rate), _gain_of(note)
        if not spec.get("follows_tempo", True):
            yield Sound(start, [_faded(samples.copy(), sample_rate)], gain)
            continue
        end = round((note.start_seconds + note.length_seconds) * sample_rate)
        # Rounding must leave no gap or overlap, as even one sample would click.
        end = next((frame for frame in (end, end - 1, end + 1) if frame in gains), end)
        if end <= start and note.kept_share < 1:
            continue
        *attack_seconds, whole_end_seconds = _times_of([*attacks, len(samples)], note, tempo)
        _check_stretch(spec["name"], len(samples) / sample_rate, whole_end_seconds - note.start_seconds)
        places = [round(seconds * sample_rate) for seconds in attack_seconds]
        places.append(end if note.kept_share == 1 else round(whole_end_seconds * sample_rate))
        played = stretch(samples, attacks, [0, *(place - start for place in places)], sample_rate)[
            : end - start
        ]
        if start not in joined_starts:
            soften_attack(played, _FADE_IN_SECONDS, sample_rate)
        if end in gains:
            joined_starts.add(end)
            seam = round(_SEAM_SECONDS * sample_rate)
            _close_seam(played[-seam:], samples[:seam] * (gains[end] / gain))
        else:
            soften_attack(played[::-1], _FADE_OUT_SECONDS, sample_rate)
        yield Sound(start, [played], gain)


def _times_of(frames: list[int], note: TimedNote, tempo: TempoCurve) -> list[float]:
    """When frames of a recording, of which the last is its end, sound if `note` is not cut short."""
    first_beats = tempo.seconds_to_beats(note.start_seconds)
    beats = (
        tempo.beats_between(note.start_seconds, note.start_seconds + note.length_seconds) / note.kept_share
    )
    return [tempo.beats_to_seconds(first_beats + beats * frame / frames[-1]) for frame in frames]


def _gain_of(note: TimedNote) -> float:
    return (note.velocity / DEFAULT_VELOCITY) ** 1.5


def loop_seconds(name: str, path: str | Path, start_seconds: float, seconds: float) -> float:
    """How long a part of a file really is. A length of 0 goes to the end."""
    with open_audio(path) as file:
        rest_seconds = file.frames / file.samplerate - start_seconds
    if rest_seconds < _SHORTEST_SECONDS:
        raise FileError(f"The loop '{name}' has no sound from {start_seconds:g} s on.")
    seconds = min(max(seconds, _SHORTEST_SECONDS), rest_seconds) if seconds else rest_seconds
    if seconds > MAX_LOOP_SECONDS:
        raise LimitError(f"The loop '{name}' is longer than the limit of {MAX_LOOP_SECONDS // 60} minutes.")
    return seconds


def _read_loop(spec: dict[str, Any], semitones: float, sample_rate: int) -> np.ndarray:
    name, path, start_seconds = spec["name"], spec["file"]["_path"], spec.get("start_seconds", 0.0)
    if abs(semitones) > MAX_SEMITONES:
        raise LimitError(f"The loop '{name}' is transposed past the limit of {MAX_SEMITONES} semitones.")
    seconds = loop_seconds(name, path, start_seconds, spec.get("seconds", 0.0))
    samples, file_rate = read_audio(path, start_seconds=start_seconds, seconds=seconds)
    samples = resample(to_stereo(samples), file_rate, sample_rate)
    speed = Fraction(2 ** (semitones / 12)).limit_denominator(500)
    return resample(samples, speed.numerator, speed.denominator)


def _check_stretch(name: str, own_seconds: float, played_seconds: float) -> None:
    if not 1 / MAX_STRETCH <= played_seconds / own_seconds <= MAX_STRETCH:
        raise LimitError(
            f"The loop '{name}' lasts {own_seconds:.3g} s and would have to last {played_seconds:.3g} s, "
            f"past the limit of {MAX_STRETCH} times. Check its length in beats."
        )


def _faded(samples: np.ndarray, sample_rate: int) -> np.ndarray:
    soften_attack(samples[::-1], _FADE_OUT_SECONDS, sample_rate)
    return soften_attack(samples, _FADE_IN_SECONDS, sample_rate)


def _close_seam(ending: np.ndarray, following: np.ndarray) -> None:
    """Lead the end of a loop that was not cut cleanly to where its start is. A clean one is left alone."""
    usual_step = np.abs(np.diff(ending, axis=0)).max(axis=0, initial=0)
    # Leading up to an attack would make it early.
    is_attack = peak(following) > _ATTACK_RATIO * peak(ending)
    step = (0 if is_attack else following[0]) - ending[-1]
    rise = np.sin(np.linspace(0, np.pi / 2, len(ending) + 1, dtype=np.float32)[1:, None]) ** 2
    ending += rise * np.where(np.abs(step) > 1.5 * usual_step, step, 0)
