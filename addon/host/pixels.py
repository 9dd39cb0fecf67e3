"""Places and sizes in the pixels of a region, for whatever is drawn there or clicked."""

from typing import NamedTuple

import bpy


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


def uncovered_rect(area: bpy.types.Area, region: bpy.types.Region) -> Rect:
    """The part of a region that the sidebar, the toolbar and the channels do not lie over."""
    left, right = 0, region.width
    for other in area.regions:
        start, end = other.x - region.x, other.x + other.width - region.x
        if other.type in ("UI", "TOOLS", "CHANNELS") and other.width > 1 and end > left and start < right:
            left, right = (end, right) if start + end < region.width else (left, start)
    return Rect(left, 0, right, region.height)
