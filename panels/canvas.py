"""Shapes and text for the drawn editors, in the pixels of a region."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import blf
import bpy

Colour = Sequence[float]
"""Red, green, blue and alpha, each 0 to 1."""
Point = tuple[float, float]
TEXT_POINTS = 11
_DISC_CORNERS = 16


class Rect(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    def contains(self, x: float, y: float) -> bool:
        return self.left <= x <= self.right and self.bottom <= y <= self.top

    def inset(self, pixels: float) -> "Rect":
        return Rect(self.left + pixels, self.bottom + pixels, self.right - pixels, self.top - pixels)


def ui_scale() -> float:
    """Multiply every size in pixels by this."""
    return bpy.context.preferences.system.ui_scale or 1.0


def with_alpha(colour: Colour, alpha: float) -> Colour:
    return (*colour[:3], alpha)


def text_width(text: str, points: float = TEXT_POINTS) -> float:
    blf.size(0, points * ui_scale())
    return blf.dimensions(0, text)[0]


class Canvas:
    """Gathers shapes, and draws them in one batch with the text on top. Keep it to draw it again cheaply.

    Only `draw` needs a window, so layouts can be tested without one.
    """

    def __init__(self) -> None:
        self.corners: list[Point] = []
        self.colours: list[Colour] = []
        self.texts: list[tuple[str, float, float, Colour, float]] = []
        self._batch: Any = None

    def triangle(self, first: Point, second: Point, third: Point, colour: Colour) -> None:
        self.corners += (first, second, third)
        self.colours += (colour,) * 3

    def _quad(self, a: Point, b: Point, c: Point, d: Point, colour: Colour) -> None:
        self.corners += (a, b, c, a, c, d)
        self.colours += (colour,) * 6

    def rect(self, rect: Sequence[float], colour: Colour) -> None:
        left, bottom, right, top = rect
        self._quad((left, bottom), (right, bottom), (right, top), (left, top), colour)

    def outline(self, rect: Sequence[float], colour: Colour, width: float = 1.0) -> None:
        left, bottom, right, top = rect
        self.rect((left, bottom, right, bottom + width), colour)
        self.rect((left, top - width, right, top), colour)
        self.rect((left, bottom + width, left + width, top - width), colour)
        self.rect((right - width, bottom + width, right, top - width), colour)

    def line(self, points: Sequence[Point], colour: Colour, width: float = 1.0) -> None:
        for (x0, y0), (x1, y1) in pairwise(points):
            length = math.hypot(x1 - x0, y1 - y0) or 1.0
            dx, dy = (y0 - y1) / length * width / 2, (x1 - x0) / length * width / 2
            self._quad((x0 + dx, y0 + dy), (x0 - dx, y0 - dy), (x1 - dx, y1 - dy), (x1 + dx, y1 + dy), colour)

    def disc(self, x: float, y: float, radius: float, colour: Colour) -> None:
        angles = (math.tau * corner / _DISC_CORNERS for corner in range(_DISC_CORNERS + 1))
        for first, second in pairwise((x + radius * math.cos(a), y + radius * math.sin(a)) for a in angles):
            self.triangle((x, y), first, second, colour)

    def text(
        self,
        text: str,
        x: float,
        y: float,
        colour: Colour,
        *,
        align: float = 0.0,
        points: float = TEXT_POINTS,
    ) -> None:
        """`y` is the baseline. `align` 0 starts the text at `x`, 0.5 centres it there, 1 ends it there."""
        self.texts.append(
            (text, round(x - align * text_width(text, points) if align else x), round(y), colour, points)
        )

    def draw(self) -> None:
        import gpu
        from gpu_extras.batch import batch_for_shader

        if self.corners:
            shader = gpu.shader.from_builtin("SMOOTH_COLOR")
            if self._batch is None:
                self._batch = batch_for_shader(shader, "TRIS", {"pos": self.corners, "color": self.colours})
            gpu.state.blend_set("ALPHA")
            self._batch.draw(shader)
            gpu.state.blend_set("NONE")
        scale = ui_scale()
        for text, x, y, colour, points in self.texts:
            blf.size(0, points * scale)
            blf.color(0, *colour)
            blf.position(0, x, y, 0)
            blf.draw(0, text)
