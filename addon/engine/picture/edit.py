"""The frames of an edit, as a job names it.

    frame_rate     exact, as text
    frame_count
    lead_frames    how far into frame 0 the cue starts, below 1
    size           [width, height] of the scene
    _cuts          the frames at which another strip takes over
    _shots         in order: [{"first": frame, "count": frames, "placement": see frame.py, ...}]

A shot has "movie", "source_rate", "source_frames" and "upright"; or "images" and "source_frames", which
index them. Frames that are in no shot are black.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import groupby, pairwise
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from ..errors import FileError
from ..job import file_reference
from .colour_matrix import colour_correction
from .containers import is_cut_short
from .frame import Frame, Placement
from .images import read_image
from .video import Video, open_video

Taken = TypeVar("Taken")
Shot = Mapping[str, Any]

_BACKWARD_BATCH_FRAMES = 600
_SEEK_PAST_SECONDS = 5.0
"""A seek decodes from the key frame before, and those are commonly up to ten seconds apart."""
_COARSE_TICKS_A_SECOND = (600, 1000)  # QuickTime's and Matroska's
_FINE_TICKS_A_SECOND = 80000
_RATE_ERROR = 1.2e-7  # Blender gives a clip's rate in single precision
_BLACK = np.zeros((1, 1, 3), np.uint8)


def _earliest(stamp_seconds: float | None) -> float:
    """From when a frame shows. Blender rounds the time it wants to the file's clock, which OpenCV hides."""
    seconds = stamp_seconds or 0.0
    clocks = (
        ticks for ticks in _COARSE_TICKS_A_SECOND if abs(seconds * ticks - round(seconds * ticks)) < 1e-4
    )
    return seconds * (1 - _RATE_ERROR) - 0.5 / next(clocks, _FINE_TICKS_A_SECOND)


class _Player:
    """Shows the frame of a video that stands at any time."""

    def __init__(self, video: Video) -> None:
        self._video = video
        self._pixels: np.ndarray | None = None
        self._seconds = 0.0
        self._is_ahead = False
        """Whether the video stands on the frame after the one held."""
        self._longest_frame_seconds = 1.25 / video.frame_rate

    def pixels_at(self, seconds: float) -> np.ndarray:
        video = self._video
        is_far = self._is_ahead and seconds > (video.seconds or 0.0) + _SEEK_PAST_SECONDS
        if self._pixels is None or seconds < self._seconds or is_far:
            self._restart(seconds)
        # A frame is known to be the right one only once the next is decoded, and then it is gone.
        # So those that might be right are converted, and the others skipped.
        if not self._run_to(seconds, keep_within_seconds=self._longest_frame_seconds):
            self._longest_frame_seconds *= 2
            self._restart(seconds)
            self._run_to(seconds, keep_within_seconds=np.inf)
        assert self._pixels is not None
        # Past the end of a whole file the last frame holds, as where the sound is the longer stream.
        if not self._is_ahead and seconds > self._seconds + 2 / video.frame_rate and self._is_cut_short:
            raise FileError(f"'{video.path}' is cut short: it has no frame at {seconds:.1f} s.")
        return self._pixels

    @cached_property
    def _is_cut_short(self) -> bool:
        return is_cut_short(self._video.path)

    def _restart(self, seconds: float) -> None:
        video = self._video
        is_at_start = self._pixels is None and seconds < _SEEK_PAST_SECONDS
        if not (video.advance() if is_at_start else video.seek(seconds)):
            raise FileError(f"'{video.path}' has no frame that can be decoded.")
        self._pixels, self._seconds = video.pixels(), min(_earliest(video.seconds), seconds)
        self._is_ahead = video.advance()

    def _run_to(self, seconds: float, *, keep_within_seconds: float) -> bool:
        """False if the wanted frame was skipped, as it lasted longer than expected."""
        video, is_held = self._video, True
        while self._is_ahead and (start := _earliest(video.seconds)) <= seconds:
            is_held = seconds - start < keep_within_seconds
            if is_held:
                self._pixels, self._seconds = video.pixels(), start
            self._is_ahead = video.advance()
        return is_held


class Edit:
    def __init__(self, data: Mapping[str, Any]) -> None:
        self.frame_rate = float(Fraction(data["frame_rate"]))
        self.frame_count: int = data["frame_count"]
        self.size: Sequence[int] = data["size"]
        self._lead_frames: float = data.get("lead_frames", 0.0)
        self._shots: Sequence[Shot] = data.get("_shots", ())
        self._firsts = [shot["first"] for shot in self._shots]
        self.cut_seconds = self.seconds_of(np.array(data.get("_cuts", ())))

    def frames_at(self, seconds: np.ndarray) -> np.ndarray:
        frames = np.floor(seconds * self.frame_rate + self._lead_frames + 1e-6)
        return np.clip(frames, 0, self.frame_count - 1).astype(int)

    def seconds_of(self, frames: np.ndarray) -> np.ndarray:
        """When frames start, in the cue's time."""
        return np.maximum(frames - self._lead_frames, 0) / self.frame_rate

    def visit(self, frames: Sequence[int], take: Callable[[int, Frame], Taken]) -> Iterator[Taken]:
        """`take(place in frames, frame)` for each of `frames`, which never fall.

        A strip that plays backwards is decoded forwards, a batch at a time, so `take` should keep little.
        """
        for shot, group in groupby(range(len(frames)), lambda place: self._shot_at(frames[place])):
            if shot is None:
                yield from (take(place, Frame(_BLACK, self.size)) for place in group)
                continue
            sources = {place: shot["source_frames"][frames[place] - shot["first"]] for place in group}
            is_forwards = all(before <= after for before, after in pairwise(sources.values()))
            batch_frames = 1 if is_forwards else _BACKWARD_BATCH_FRAMES
            with self._opened(shot) as frame_of:
                for _, places in groupby(sources, lambda place: frames[place] // batch_frames):  # noqa: B023
                    taken = {
                        place: take(place, frame_of(sources[place]))
                        for place in sorted(places, key=sources.__getitem__)
                    }
                    yield from (taken.pop(place) for place in sorted(taken))

    def _shot_at(self, frame: int) -> Shot | None:
        index = bisect_right(self._firsts, frame) - 1
        return (
            self._shots[index]
            if index >= 0 and frame < self._firsts[index] + self._shots[index]["count"]
            else None
        )

    @contextmanager
    def _opened(self, shot: Shot) -> Iterator[Callable[[int], Frame]]:
        placement = Placement(**shot["placement"]) if "placement" in shot else None
        if "images" in shot:
            read = lru_cache(maxsize=1)(read_image)
            yield lambda index: Frame(read(shot["images"][index]), self.size, placement)
            return
        with open_video(shot["movie"]) as video:
            player, turn = _Player(video), video.rotation_degrees if shot["upright"] else 0
            correction = colour_correction(video.path)
            yield lambda index: Frame(
                player.pixels_at(index / shot["source_rate"]), self.size, placement, turn, correction
            )


def whole_video(path: str | Path, seconds: float | None = None) -> dict[str, Any]:
    """The edit that plays one video from end to end, in `seconds` if they are given."""
    with open_video(path) as video:
        count = video.frame_count
        if count == 0:
            while video.advance():
                count += 1
        if count == 0:
            raise FileError(f"'{path}' has no frame that can be decoded.")
    shot = {"first": 0, "count": count, "movie": str(path), "upright": True}
    return {
        "frame_rate": str(count / seconds if seconds else video.frame_rate),
        "frame_count": count,
        "size": [video.width, video.height],
        "strips": file_reference(path),
        "_shots": [shot | {"source_rate": video.frame_rate, "source_frames": range(count)}],
    }
