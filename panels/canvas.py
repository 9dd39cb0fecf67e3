"""Shapes and text for the drawn editors, in the pixels of a region."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any

import blf

from ..addon.host.pixels import Rect, ui_scale

__all__ = [
    "Canvas",
    "Colour",
    "Point",
    "Rect",
    "shortened",
    "text_width",
    "ui_scale",
    "with_alpha",
    "wrapped",
]

Colour = Sequence[float]
"""Red, green, blue and alpha, each 0 to 1."""
Point = tuple[float, float]
TEXT_POINTS = 11
_DISC_CORNERS = 16
_MIN_LETTERS, _MAX_LETTERS = 3, 200
_QUARTER_CIRCLE = [(math.cos(step * math.pi / 8), math.sin(step * math.pi / 8)) for step in range(5)]


def with_alpha(colour: Colour, alpha: float) -> Colour:
    return (*colour[:3], alpha)


def text_width(text: str, points: float = TEXT_POINTS) -> float:
    blf.size(0, points * ui_scale())
    return blf.dimensions(0, text)[0]


@lru_cache(maxsize=4096)
def _widths_of_starts(text: str, size: float) -> list[float]:
    blf.size(0, size)
    return [blf.dimensions(0, text[:count])[0] for count in range(len(text) + 1)]


def shortened(text: str, width: float, points: float = TEXT_POINTS) -> str:
    """`text`, cut with an ellipsis to `width` pixels. Nothing, if too little of it would be left to read."""
    size = points * ui_scale()
    widths = _widths_of_starts(text[:_MAX_LETTERS], size)
    if widths[-1] <= width and len(text) <= _MAX_LETTERS:
        return text
    count = bisect_right(widths, width - size) - 1
    return f"{text[:count].rstrip()}…" if count >= _MIN_LETTERS else ""


def wrapped(text: str, width: float, points: float = TEXT_POINTS) -> list[str]:
    """`text` as lines of at most `width` pixels, where its words allow."""
    lines = []
    for paragraph in text.splitlines():
        line = ""
        for word in paragraph.split():
            if line and text_width(f"{line} {word}", points) > width:
                lines.append(line)
                line = word
            else:
                line = f"{line} {word}" if line else word
        lines.append(line)
    return lines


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

    def rounded(self, rect: Sequence[float], colour: Colour, radius: float) -> None:
        left, bottom, right, top = rect
        radius = min(radius, (right - left) / 2, (top - bottom) / 2)
        left, bottom, right, top = left + radius, bottom + radius, right - radius, top - radius
        self.rect((left - radius, bottom, right + radius, top), colour)
        for (x0, y0), (x1, y1) in pairwise((radius * x, radius * y) for x, y in _QUARTER_CIRCLE):
            for edge, sign in ((top, 1), (bottom, -1)):
                near, far = edge + sign * y0, edge + sign * y1
                self._quad((left - x0, near), (right + x0, near), (right + x1, far), (left - x1, far), colour)

    def _fade(self, a: Point, b: Point, c: Point, d: Point, colour: Colour) -> None:
        """A quad that is clear at `c` and `d`. Regions are drawn with no anti-aliasing of their own."""
        clear = with_alpha(colour, 0.0)
        self.corners += (a, b, c, a, c, d)
        self.colours += (colour, colour, clear, colour, clear, clear)

    def smooth_line(self, points: Sequence[Point], colour: Colour, width: float = 1.0) -> None:
        half = max(width - 1, 0) / 2
        for (x0, y0), (x1, y1) in pairwise(points):
            length = math.hypot(x1 - x0, y1 - y0) or 1.0
            dx, dy = (y0 - y1) / length, (x1 - x0) / length
            a, b, c, d = (
                ((x0 + dx * out, y0 + dy * out), (x1 + dx * out, y1 + dy * out))
                for out in (-half - 1, -half, half, half + 1)
            )
            self._fade(*b, a[1], a[0], colour)
            self._quad(*b, c[1], c[0], colour)
            self._fade(*c, d[1], d[0], colour)

    def smooth_disc(self, x: float, y: float, radius: float, colour: Colour) -> None:
        corners = min(max(12, round(radius)), 64)
        rays = [
            (math.cos(math.tau * at / corners), math.sin(math.tau * at / corners)) for at in range(corners)
        ]
        inner, outer = (
            [(x + reach * dx, y + reach * dy) for dx, dy in rays] for reach in (radius - 0.5, radius + 0.5)
        )
        for at in range(corners):
            self.triangle((x, y), inner[at - 1], inner[at], colour)
            self._fade(inner[at - 1], inner[at], outer[at], outer[at - 1], colour)

    def drop_texts(self, rect: Sequence[float]) -> None:
        """Take out the texts that reach into `rect`. All text lies on top, so no shape can hide them."""
        left, bottom, right, top = rect
        rise = 0.7 * ui_scale()
        self.texts = [
            (text, x, y, colour, points)
            for text, x, y, colour, points in self.texts
            if not (bottom - points * rise < y < top and x < right and left < x + text_width(text, points))
        ]

    def label(
        self,
        text: str,
        rect: Sequence[float],
        colour: Colour,
        *,
        align: float = 0.0,
        points: float = TEXT_POINTS,
    ) -> None:
        """Text at half the height of `rect`, shortened to its width."""
        left, bottom, right, top = rect
        if text := shortened(text, right - left, points):
            baseline = (bottom + top) / 2 - 0.36 * points * ui_scale()
            self.text(text, left + align * (right - left), baseline, colour, align=align, points=points)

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
