"""Pictures and formulas, fitted to a scale's rows and read a column at a time.

A place runs from 0 at the left edge to 1 at the right. Places come as (columns, 1), or as (columns, rows)
where each row reads a place of its own.
"""

from typing import Protocol

import numpy as np

from ..errors import CuesmithError
from ..picture.images import read_image
from ..picture.opencv import cv2
from .colour import CONTOUR_REACH, planes_of, with_contours
from .formula import Formula
from .scales import Scale, stretched_indices
from .settings import Layer, Settings


class Readable(Protocol):
    def read(self, places: np.ndarray) -> np.ndarray:
        """The planes of `colour.planes_of` as (planes, columns, rows), in an array of its own."""


class Picture:
    def __init__(
        self, pixels: np.ndarray, settings: Settings, rows: int, *, max_columns: int, smooth: bool = False
    ) -> None:
        """Columns past `max_columns` are averaged in, not skipped. `smooth` interpolates between them."""
        planes = planes_of(pixels, settings)
        _, height, width = planes.shape
        if settings.contours:
            above = np.maximum(np.arange(height) - max(round(height * CONTOUR_REACH), 1), 0)
            planes[0] = with_contours(planes[0], planes[0, above], settings.contours)
        size = min(width, max_columns), min(height, rows)
        if size != (width, height):
            planes = _shrunk(planes, size)
        self._planes = np.empty((len(planes), *size), np.float32)
        for plane, columns in zip(planes, self._planes, strict=True):
            cv2.rotate(plane, cv2.ROTATE_90_CLOCKWISE, columns)
        self._rows = stretched_indices(size[1], rows)
        self._smooth = smooth

    def read(self, places: np.ndarray) -> np.ndarray:
        width = self._planes.shape[1]
        if not self._smooth:
            return self._columns(places * width)
        places = np.clip(places * width - 0.5, 0, width - 1)
        left = self._columns(places)
        return left + (self._columns(places + 1) - left) * (places % 1).astype(np.float32)

    def _columns(self, columns: np.ndarray) -> np.ndarray:
        count, width, height = self._planes.shape
        columns = np.clip(columns.astype(np.intp), 0, width - 1)
        if columns.shape[1] > 1:
            return self._planes.reshape(count, -1).take(columns * height + self._rows, axis=1)
        planes = self._planes.take(columns[:, 0], axis=1)
        return planes if height == len(self._rows) else planes.take(self._rows, axis=2, mode="wrap")


def _shrunk(planes: np.ndarray, size: tuple[int, int]) -> np.ndarray:
    levels = cv2.resize(planes[0], size, interpolation=cv2.INTER_AREA)
    if len(planes) == 1:
        return levels[None]
    # Each pixel's pan counts by its level, or the dark around a thin line would pull it to the centre.
    leaning = cv2.resize((planes[1] - 0.5) * planes[0], size, interpolation=cv2.INTER_AREA)
    return np.stack([levels, leaning / (levels + np.float32(1e-9)) + np.float32(0.5)])


class FormulaPicture:
    def __init__(self, formula: Formula, settings: Settings, scale: Scale, seconds: float) -> None:
        self._formula, self._settings, self._scale, self._seconds = formula, settings, scale, seconds

    def read(self, places: np.ndarray) -> np.ndarray:
        scale, settings = self._scale, self._settings
        row = np.arange(scale.rows, dtype=np.float64)
        y = row / max(scale.rows - 1, 1)
        levels = self._formula.levels(
            {
                "x": lambda: places,
                "y": lambda: y,
                "t": lambda: places * self._seconds,
                "r": lambda: np.hypot(2 * places - 1, 2 * y - 1),
                "theta": lambda: np.arctan2(2 * y - 1, 2 * places - 1),
                "row": lambda: row,
                "hz": lambda: scale.hz,
                "pitch": lambda: scale.note_pitches.round(3),
                "note": lambda: row // scale.harmonics,
                "harmonic": lambda: row % scale.harmonics + 1,
            }
        )
        planes = planes_of(np.broadcast_to(levels, (len(places), scale.rows))[..., None], settings)
        if settings.contours:
            above = np.minimum(row + max(round(scale.rows * CONTOUR_REACH), 1), scale.rows - 1).astype(int)
            planes[0] = with_contours(planes[0], planes[0][:, above], settings.contours)
        return planes


class Layers:
    """Opens the pictures of one sonograph."""

    def __init__(self, scale: Scale, seconds: float, max_columns: int) -> None:
        self._scale, self._seconds, self._max_columns = scale, seconds, max_columns

    def open(
        self, layer: Layer | None, what: str, *, filters: Settings | None = None, smooth: bool = False
    ) -> Readable:
        if layer is None:
            raise CuesmithError(f"{what}: choose an image or type a formula.")
        settings = filters or Settings(intensity=layer.get("intensity", "luminance"))
        if "formula" in layer:
            return FormulaPicture(Formula(layer["formula"], what), settings, self._scale, self._seconds)
        pixels = read_image(layer["file"]["_path"])
        max_columns = len(pixels[0]) if smooth else self._max_columns
        return Picture(pixels, settings, self._scale.rows, max_columns=max_columns, smooth=smooth)
