"""Finding the shot changes of a video: hard cuts, fades through black, and dissolves."""

import math
from collections.abc import Callable, Collection, Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..errors import CuesmithError, FileError
from ..job import Progress, no_progress
from ..suggest import did_you_mean
from .changes import Changes, measure_changes
from .containers import is_cut_short
from .dissolves import find_dissolves
from .video import open_video

KINDS = ("cut", "fade", "dissolve")
_CONTEXT_SECONDS = 3.0
"""Looked at on each side of a part of the video, to see a fade or a dissolve whole."""
_MISSING_SECONDS = 1.0

_NEIGHBOUR_FRAMES = 4
_MIN_CUT_DISTANCE = 12.0
_MIN_DARK_CUT_DISTANCE = 5.0
_MIN_COLOUR_SHIFT = 0.25
_STANDS_OUT = 2.5
_SAME_PICTURE_LIKENESS = 0.93

_BLACK, _DARK, _LIT = 4.0, 12.0, 20.0
_BLACK_NOISE = 1.0
_DIP_SECONDS = 0.25
"""Black that lasts no longer is the turning point of one transition, not a pause between two."""


class ShotChange(NamedTuple):
    frame: int
    """The first frame of the new shot, from 0."""
    seconds: float
    kind: str


def find_shot_changes(
    path: str | Path,
    *,
    kinds: Collection[str] = ("cut", "fade"),
    sensitivity: float = 1.0,
    mid_fade: bool = False,
    start_seconds: float = 0.0,
    end_seconds: float = math.inf,
    progress: Progress = no_progress,
    warn: Callable[[str], None] | None = None,
) -> list[ShotChange]:
    """The changes of these `kinds`, in order. A higher `sensitivity` finds fainter cuts, and false ones.

    A fade counts where the picture starts to come back or, with `mid_fade`, halfway through the dark.
    A file that is cut short is refused, unless there is a way to `warn`.
    """
    kinds = checked_options(kinds, sensitivity)
    with open_video(path) as video:
        if start_seconds > _CONTEXT_SECONDS:
            video.seek(start_seconds - _CONTEXT_SECONDS)
        else:
            video.advance()
        last_seconds = end_seconds + _CONTEXT_SECONDS
        changes = measure_changes(video, last_seconds, progress, keep_miniatures="dissolve" in kinds)
    if not changes.seconds:
        return []
    claimed_seconds = video.frame_count / video.frame_rate
    if changes.seconds[-1] + _MISSING_SECONDS < min(claimed_seconds, last_seconds):
        ending = f"The picture of '{path}' ends at {changes.seconds[-1]:.1f} s of {claimed_seconds:.1f} s."
        if warn is not None:
            warn(f"{ending} The file may be cut short or damaged.")
        elif is_cut_short(video.path):
            raise FileError(f"{ending} The file is cut short.")
    found = dict.fromkeys(_hard_cuts(changes, sensitivity), "cut")
    found |= dict.fromkeys(list(_fades(changes, found, mid_fade)), "fade")
    if "dissolve" in kinds:
        found |= dict.fromkeys(
            find_dissolves(changes.miniature_rows(), video.frame_rate, [*found]), "dissolve"
        )
    first_frame = round(changes.seconds[0] * video.frame_rate) if start_seconds > _CONTEXT_SECONDS else 0
    return [
        ShotChange(first_frame + frame, changes.seconds[frame], kind)
        for frame, kind in sorted(found.items())
        if kind in kinds and start_seconds <= changes.seconds[frame] <= end_seconds
    ]


def shot_changes_task(arguments: dict[str, Any], progress: Progress) -> list[ShotChange]:
    """`find_shot_changes` as a task for a child process."""
    return find_shot_changes(**arguments, progress=progress)


def checked_options(kinds: Any, sensitivity: Any) -> list[str]:
    """The kinds as a list. They may come as one text, joined by commas, and in any letter case."""
    words = kinds.split(",") if isinstance(kinds, str) else kinds if isinstance(kinds, Iterable) else [kinds]
    kinds = [word for word in (str(word).strip().lower() for word in words) if word]
    if not kinds:
        raise CuesmithError("Choose at least one kind of shot change: cut, fade or dissolve.")
    for kind in kinds:
        if kind not in KINDS:
            raise CuesmithError(
                f"A shot change is a cut, fade or dissolve, not '{kind}'.{did_you_mean(kind, KINDS)}"
            )
    if not isinstance(sensitivity, int | float) or not 0.25 <= sensitivity <= 4:
        raise CuesmithError(f"The sensitivity must lie between 0.25 and 4, not {sensitivity!r}.")
    return kinds


def _hard_cuts(changes: Changes, sensitivity: float) -> list[int]:
    distance, colour_shift = np.array(changes.distance), np.array(changes.colour_shift)
    for frame in np.flatnonzero(changes.interrupted_frames):
        flash = slice(frame - changes.interrupted_frames[frame], frame + 1)
        distance[flash] = colour_shift[flash] = 0
    brightness = np.array(changes.brightness)
    # Two night shots differ by few levels, however unlike they are.
    lighter = np.maximum(brightness, np.roll(brightness, 1))
    least_distance = np.clip(lighter / 4, _MIN_DARK_CUT_DISTANCE, _MIN_CUT_DISTANCE) / sensitivity
    ratio = 1 + (_STANDS_OUT - 1) / sensitivity
    # Fast action hides a cut from the distance, but not from the colours.
    recoloured = colour_shift > np.maximum(ratio * _usual(colour_shift), _MIN_COLOUR_SHIFT / sensitivity)
    stands_out = distance > np.where(recoloured, 1.0, ratio) * _usual(distance)
    is_relit = np.array(changes.likeness) > 1 - (1 - _SAME_PICTURE_LIKENESS) / sensitivity
    return np.flatnonzero((distance > least_distance) & stands_out & ~is_relit).tolist()


def _usual(values: np.ndarray) -> np.ndarray:
    """For each frame, the second largest value nearby. The largest may be the other end of a short shot."""
    windows = np.lib.stride_tricks.sliding_window_view(
        np.pad(values, _NEIGHBOUR_FRAMES), 2 * _NEIGHBOUR_FRAMES + 1
    )
    return np.sort(np.delete(windows, _NEIGHBOUR_FRAMES, axis=1), axis=1)[:, -2]


def _fades(changes: Changes, cuts: Collection[int], mid_fade: bool) -> Iterator[int]:
    brightness = np.array(changes.brightness)
    lit = np.flatnonzero(brightness >= _LIT)
    # Black before the first picture or after the last does not stand between two shots.
    for gap in np.flatnonzero(np.diff(lit) > 1):
        first = int(lit[gap]) + 1
        levels = brightness[first : lit[gap + 1]]
        if levels.min() > _BLACK:
            continue
        black = first + np.flatnonzero(levels <= levels.min() + _BLACK_NOISE)
        dark = first + np.flatnonzero(levels < _DARK)
        returns = int(black[-1]) + 1
        is_dip = changes.seconds[returns] - changes.seconds[black[0]] <= _DIP_SECONDS
        if returns in cuts or (is_dip and (int(black[0]) in cuts or _is_blink(changes, black[0], returns))):
            continue
        if is_dip:
            yield int(black[0] + returns) // 2
        else:
            yield int(dark[0] + dark[-1] + 2) // 2 if mid_fade else returns


def _is_blink(changes: Changes, first_black: int, returns: int) -> bool:
    """Whether black frames were dropped into a shot, with no fading on either side."""
    lit_around = min(changes.brightness[first_black - 1], changes.brightness[returns]) >= _LIT
    return lit_around and changes.interrupted_frames[returns] == returns - first_black
