"""The filtered image that will sound, whole: for the preview, or as a file."""

import math
from typing import Any, NamedTuple

import numpy as np

from ..job import Job, Progress
from ..picture.images import check_image_name, write_image
from .clock import Clock
from .scales import build_scale
from .sonogram import Sonogram
from .trajectories import Trajectories

_EXPORT_COLUMNS_A_SECOND = 50
_MAX_EXPORT_VALUES = 2**25
_MAX_EXPORT_COLUMNS = 16384
_ROWS_A_SEMITONE = 4


class FilteredImage(NamedTuple):
    planes: np.ndarray
    """(planes, columns, rows): the level, and the pan if there is one."""
    pitches: np.ndarray
    """The note of each row, as a MIDI number."""
    harmonics: int = 1


def _of_sonogram(clock: Clock, seconds: np.ndarray, progress: Progress) -> FilteredImage:
    sonogram = Sonogram(clock)
    scale = sonogram.scale
    planes = np.empty((1 + (clock.settings.stereo != "mono"), len(seconds), scale.rows), np.float32)
    for part, block in sonogram.blocks(seconds):
        planes[:, part] = block
        progress(part.stop / len(seconds))
    return FilteredImage(planes, scale.note_pitches, scale.harmonics)


def _of_trajectories(clock: Clock, seconds: np.ndarray, progress: Progress) -> FilteredImage:
    voices = Trajectories(clock, seconds, progress).voices(seconds)
    low, high = math.floor(voices.pitches.min()) - 7, math.ceil(voices.pitches.max()) + 7
    pitches = np.linspace(low, high, (high - low) * _ROWS_A_SEMITONE + 1)
    planes = np.zeros((2, len(seconds), len(pitches)), np.float32)
    for levels, notes, pans in zip(voices.levels.T, voices.pitches.T, voices.pans.T, strict=True):
        times, rows = np.nonzero((np.abs(notes[:, None] - pitches) < 0.4) & (levels[:, None] > planes[0]))
        planes[:, times, rows] = levels[times], pans[times]
    return FilteredImage(planes[: 1 + (clock.settings.stereo != "mono")], pitches)


def filtered_image(job: Job, columns: int, progress: Progress) -> FilteredImage:
    clock = Clock(job)
    read = _of_trajectories if clock.settings.method == "trajectories" else _of_sonogram
    return read(clock, clock.column_centres(columns), progress)


def export_columns(job: Job) -> int:
    """Fifty a second, as in the paper, but no more than memory holds with ease."""
    clock = Clock(job)
    most = _MAX_EXPORT_VALUES // build_scale(clock.settings.scale).rows
    return max(min(round(clock.seconds * _EXPORT_COLUMNS_A_SECOND), most, _MAX_EXPORT_COLUMNS), 1)


def export_image(arguments: dict[str, Any], progress: Progress) -> None:
    """The task that writes the levels of `arguments["job"]`, a pixel a row, to "path" at "depth"."""
    check_image_name(arguments["path"], arguments["depth"])
    image = filtered_image(arguments["job"], export_columns(arguments["job"]), progress)
    write_image(arguments["path"], np.rot90(image.planes[0]), depth=arguments["depth"])
