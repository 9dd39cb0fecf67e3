"""A source picture as it lies in the scene's frame: turned upright, cropped, scaled, moved and flipped."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .opencv import cv2

_MAX_SIDE = 32766  # the most that OpenCV's remap takes


class Placement(NamedTuple):
    """In the terms of a strip's Transform and Crop panels: pixels and radians, with y upwards."""

    scale: Sequence[float] = (1.0, 1.0)
    offset: Sequence[float] = (0.0, 0.0)
    rotation: float = 0.0
    origin: Sequence[float] = (0.5, 0.5)
    flip: Sequence[bool] = (False, False)
    crop: Sequence[int] = (0, 0, 0, 0)
    """Left, right, bottom, top."""

    def to_source(self, canvas_size: Sequence[int], source_size: Sequence[int]) -> np.ndarray:
        """The matrix from (across, up, 1) in shares of the frame to pixels from the crop's lower left."""
        canvas, source = np.array(canvas_size), np.array(source_size)
        cosine, sine = math.cos(self.rotation), math.sin(self.rotation)
        scale = np.where(np.abs(self.scale) < 1e-6, 1e-6, self.scale)
        undo = np.array([[cosine, sine], [-sine, cosine]]) / scale[:, None]
        pivot = source * self.origin
        corner = np.where(self.flip, canvas, 0) - (canvas - source) / 2 - self.offset - pivot
        across_and_up = undo * np.where(self.flip, -canvas, canvas)
        return np.column_stack([across_and_up, undo @ corner + pivot - self.crop[::2]])

    def covers(self, canvas_size: Sequence[int], source_size: Sequence[int]) -> bool:
        """Whether nothing of the frame is left bare."""
        corners = self.to_source(canvas_size, source_size) @ [[0, 0, 1, 1], [0, 1, 0, 1], [1, 1, 1, 1]]
        size = np.subtract(source_size, [sum(self.crop[:2]), sum(self.crop[2:])])
        return bool((corners > -0.5).all() and (corners < size[:, None] + 0.5).all())


class Frame:
    """Nothing is copied or warped until it is asked for, as most readers want few of the pixels."""

    def __init__(
        self,
        pixels: np.ndarray,
        canvas_size: Sequence[int],
        placement: Placement | None = None,
        turn_degrees: int = 0,
        correction: np.ndarray | None = None,
    ) -> None:
        """`turn_degrees` clockwise make `pixels` upright, and the matrix `correction` gives their colours.

        With no placement they fill the frame.
        """
        self.canvas_size = canvas_size
        self._correction = correction
        turns = turn_degrees // 90
        upright = np.rot90(pixels, -turns)
        height, width = upright.shape[:2]
        placement = placement or Placement(scale=(canvas_size[0] / width, canvas_size[1] / height))
        left, right, bottom, top = placement.crop
        cropped = upright[top : max(height - bottom, 0), left : max(width - right, 0)]
        self._pixels = np.rot90(cropped, turns) if cropped.size else np.zeros_like(pixels[:1, :1])
        height, width = cropped.shape[:2]
        x, y = placement.to_source(canvas_size, upright.shape[1::-1])
        y = np.array([0, 0, height]) - y
        for _ in range(turns):
            x, y, width, height = y, np.array([0, 0, width]) - x, height, width
        # OpenCV counts from the centre of the first pixel.
        self._matrix = np.array([x, y]) - [0, 0, 0.5]

    def sample(self, across: np.ndarray, up: np.ndarray) -> np.ndarray:
        """The pixels at places from 0 to 1, which broadcast to two dimensions. Bare places are black."""
        x, y = (
            (across * np.float32(a) + (up * np.float32(b) + np.float32(c))).astype(np.float32, copy=False)
            for a, b, c in self._matrix
        )
        return self._coloured(cv2.remap(self._pixels[:_MAX_SIDE, :_MAX_SIDE], x, y, cv2.INTER_NEAREST))

    def picture(self, max_width: int | None = None) -> np.ndarray:
        """The whole frame, squeezed to `max_width` if it is wider."""
        width, height = self.canvas_size
        from_pixels = [[1 / width, 0, 0.5 / width], [0, -1 / height, 1 - 0.5 / height], [0, 0, 1]]
        matrix, pixels = self._matrix @ from_pixels, self._pixels
        if pixels.shape[:2] != (height, width) or not np.allclose(matrix, np.eye(2, 3), atol=1e-5):
            flags = cv2.INTER_NEAREST | cv2.WARP_INVERSE_MAP
            pixels = cv2.warpAffine(pixels[:_MAX_SIDE, :_MAX_SIDE], matrix, (width, height), flags=flags)
        if max_width is not None and width > max_width:
            pixels = cv2.resize(pixels, (max_width, height), interpolation=cv2.INTER_AREA)
        return self._coloured(pixels)

    def _coloured(self, pixels: np.ndarray) -> np.ndarray:
        return np.atleast_3d(pixels) if self._correction is None else cv2.transform(pixels, self._correction)
