"""How much each frame of a video differs from those before it, measured on thumbnails.

Brightness and distances are in levels, from 0 to 255.
"""

import math
from collections import deque
from dataclasses import dataclass, field

import numpy as np

from ..errors import FileError
from ..job import Progress
from .opencv import cv2
from .video import Video

FLASH_FRAMES = 3
"""A picture that comes back after this many frames was only interrupted."""
_SAMPLED_SIZE = (128, 72)
_THUMBNAIL_SIZE = (64, 36)
MINIATURE_SIZE = (16, 9)
_PAN_SHARE = 0.19
_SLIGHT_DISTANCE = 3.0
"""Below this a change cannot be a cut, and is not looked into."""
_FLAT_DEVIATION = 3.0


@dataclass
class Changes:
    """One entry a frame in each list."""

    seconds: list[float] = field(default_factory=list)
    brightness: list[float] = field(default_factory=list)
    distance: list[float] = field(default_factory=list)
    """From the frame before, once a pan has been allowed for."""
    colour_shift: list[float] = field(default_factory=list)
    """The share of the pixels that changed colour, wherever they are."""
    likeness: list[float] = field(default_factory=list)
    """To the frame before; see `likeness`."""
    interrupted_frames: list[int] = field(default_factory=list)
    """How many frames ago the picture that this one resumes was interrupted, or 0."""
    miniatures: bytearray = field(default_factory=bytearray)

    def miniature_rows(self) -> np.ndarray:
        return np.frombuffer(self.miniatures, np.uint8).reshape(len(self.seconds), -1)


def measure_changes(
    video: Video, end_seconds: float, progress: Progress, *, keep_miniatures: bool
) -> Changes:
    """From the video's current frame on. Only miniatures, 432 bytes a frame, make memory grow much."""
    changes = Changes()
    recent: deque[np.ndarray] = deque(maxlen=FLASH_FRAMES + 1)
    first_seconds = video.seconds or 0.0
    span_seconds = min(end_seconds, video.frame_count / video.frame_rate or math.inf) - first_seconds
    while video.seconds is not None and video.seconds <= end_seconds:
        # Averaging every pixel of a large frame would cost more than decoding it.
        sampled = cv2.resize(video.pixels(), _SAMPLED_SIZE, interpolation=cv2.INTER_LINEAR)
        thumbnail = cv2.resize(sampled, _THUMBNAIL_SIZE, interpolation=cv2.INTER_AREA)
        changes.seconds.append(video.seconds)
        changes.brightness.append(sum(cv2.mean(thumbnail)) / 3)
        _compare(changes, thumbnail, recent)
        recent.appendleft(thumbnail)
        if keep_miniatures:
            changes.miniatures += cv2.resize(
                thumbnail, MINIATURE_SIZE, interpolation=cv2.INTER_AREA
            ).tobytes()
        progress(min((video.seconds - first_seconds) / max(span_seconds, 1e-3), 1.0))
        if not video.advance():
            break
    if video.seconds is None:
        raise FileError(f"'{video.path}' has no frame that can be decoded.")
    return changes


def likeness(first: np.ndarray, second: np.ndarray) -> float:
    """The correlation of two pictures: 1 if only the light differs, and 0 if either is blank."""
    first, second = (picture.ravel().astype(np.float32) for picture in (first, second))
    first, second = first - first.mean(), second - second.mean()
    energies = float(first @ first), float(second @ second)
    if min(energies) < _FLAT_DEVIATION**2 * first.size:
        return 0.0
    return float(first @ second) / math.sqrt(energies[0] * energies[1])


def _compare(changes: Changes, thumbnail: np.ndarray, recent: deque[np.ndarray]) -> None:
    distance = _distance(thumbnail, recent[0]) if recent else 0.0
    alike, colour_shift, interrupted = 1.0, 0.0, 0
    if distance > _SLIGHT_DISTANCE:
        distance = min(distance, distance_after_pan(thumbnail, recent[0]))
        alike = likeness(thumbnail, recent[0])
        colour_shift = cv2.norm(_colour_shares(thumbnail), _colour_shares(recent[0]), cv2.NORM_L1) / 2
    if distance > 2 * _SLIGHT_DISTANCE:
        resumed = (
            gap for gap in range(1, len(recent)) if distance_after_pan(thumbnail, recent[gap]) < distance / 3
        )
        interrupted = next(resumed, 0)
    changes.distance.append(distance)
    changes.colour_shift.append(colour_shift)
    changes.likeness.append(alike)
    changes.interrupted_frames.append(interrupted)


def _distance(first: np.ndarray, second: np.ndarray) -> float:
    return cv2.norm(first, second, cv2.NORM_L1) / first.size


def distance_after_pan(thumbnail: np.ndarray, earlier: np.ndarray) -> float:
    """The distance between the parts that overlap, when the two are slid to where they fit best."""
    green, earlier_green = cv2.extractChannel(thumbnail, 1), cv2.extractChannel(earlier, 1)
    rows, columns = (round(size * _PAN_SHARE) for size in green.shape)
    middle = green[rows:-rows, columns:-columns]
    column, row = cv2.minMaxLoc(cv2.matchTemplate(earlier_green, middle, cv2.TM_SQDIFF))[2]
    down, right = row - rows, column - columns
    return _distance(_overlap(thumbnail, -down, -right), _overlap(earlier, down, right))


def _overlap(picture: np.ndarray, down: int, right: int) -> np.ndarray:
    height, width = picture.shape[:2]
    return picture[max(down, 0) : height + min(down, 0), max(right, 0) : width + min(right, 0)]


def _colour_shares(thumbnail: np.ndarray) -> np.ndarray:
    counts = cv2.calcHist([thumbnail], [0, 1, 2], None, [6, 6, 6], [0, 256] * 3)
    return counts.ravel() / (thumbnail.size // 3)
