"""The filtered image as a small picture with a pitch ruler, for the sidebar."""

import math
from typing import Any

import numpy as np

from ..job import Progress, job_seconds
from ..picture.images import write_image
from ..picture.opencv import cv2
from ..score.pitch import pitch_to_name
from .filtered import FilteredImage, filtered_image
from .scales import stretched_indices

_WIDTH, _HEIGHT = 320, 320
_RULER_WIDTH, _RULER_HEIGHT = 34, 18
PREVIEW_COLUMNS = _WIDTH - _RULER_WIDTH
_LABEL_GAP = 16
_TEXT = (cv2.FONT_HERSHEY_SIMPLEX, 0.42, (215, 215, 215), 1, cv2.LINE_AA)
# Blue, green and red at the left, the centre and the right of the stereo field.
_PAN_COLOURS = np.array([(0.2, 0.55, 1), (1, 1, 1), (1, 0.7, 0.25)])


def _coloured(image: FilteredImage, height: int) -> np.ndarray:
    planes, rows = image.planes, len(image.pitches)
    if rows > height:
        # The brightest row of each line stands for it, so that thin lines stay visible.
        starts = np.arange(height) * rows // height
        lasts = np.append(starts[1:], rows) - 1
        groups = np.minimum(starts[:, None] + np.arange(math.ceil(rows / height)), lasts[:, None])
        chosen = starts + planes[0][:, groups].argmax(axis=2)
        planes = np.take_along_axis(planes, chosen[None], axis=2)
    else:
        planes = planes[:, :, stretched_indices(rows, height)]
    # As the level is set for the loudest part, so is the brightness. The root is nearer to what is heard.
    levels = np.sqrt(planes[0] / max(planes[0].max(), 1e-3))
    pans = planes[1] if len(planes) > 1 else np.full_like(levels, 0.5)
    colours = np.stack([np.interp(pans, (0.2, 0.5, 0.8), channel) for channel in _PAN_COLOURS.T], axis=2)
    return np.rot90(colours * levels[..., None] * 255)


def pitch_marks(image: FilteredImage) -> list[tuple[float, str]]:
    """Heights from 0 to 1 with their notes: each C of a wide rising scale, or else any notes."""
    notes = image.pitches[:: image.harmonics]
    indices = list(range(len(notes)))
    if np.all(np.diff(notes) > 0) and notes[-1] - notes[0] >= 24:
        nearest = (int(np.abs(notes - pitch).argmin()) for pitch in range(-60, 156, 12))
        on_c = sorted({index for index in nearest if abs((notes[index] + 6) % 12 - 6) < 0.5})
        indices = on_c if len(on_c) > 1 else indices
    return [((index + 0.5) / len(notes), pitch_to_name(notes[index])) for index in indices]


def _time_marks(seconds: float) -> list[tuple[float, str]]:
    gaps = (0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600)
    gap = next(gap for gap in gaps if seconds / gap <= 5)
    times = (index * gap for index in range(math.ceil(seconds * 0.88 / gap)))
    return [(time / seconds, f"{time:.3g}s" if gap < 60 else f"{time / 60:g}m") for time in times]


def draw_preview(image: FilteredImage, seconds: float) -> np.ndarray:
    """Bytes in the order blue, green, red, top row first."""
    height = _HEIGHT - _RULER_HEIGHT
    canvas = np.full((_HEIGHT, _WIDTH, 3), 40, np.uint8)
    canvas[:height, _RULER_WIDTH:] = _coloured(image, height)
    last_y = _HEIGHT + _LABEL_GAP
    for share, name in pitch_marks(image):
        y = min(int((1 - share) * height), height - 1)
        text_y = min(max(y + 4, 11), height)
        if last_y - text_y >= _LABEL_GAP:
            line = canvas[y, _RULER_WIDTH - 3 :]
            np.maximum(line, 60, out=line)
            cv2.putText(canvas, name, (1, text_y), *_TEXT)
            last_y = text_y
    for share, label in _time_marks(seconds):
        x = _RULER_WIDTH + int(share * PREVIEW_COLUMNS)
        canvas[height : height + 6, x] = 160
        cv2.putText(canvas, label, (x + 2, _HEIGHT - 4), *_TEXT)
    return canvas


def write_preview(arguments: dict[str, Any], progress: Progress) -> bool:
    """The task that draws `arguments["job"]` into the PNG "path". Returns whether anything sounds."""
    job = arguments["job"]
    image = filtered_image(job, PREVIEW_COLUMNS, progress)
    write_image(arguments["path"], draw_preview(image, job_seconds(job)) / 255)
    return bool(image.planes[0].any())
