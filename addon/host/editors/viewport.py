"""The timeline's own axes, as plain numbers."""

from typing import NamedTuple

import bpy

from ..pixels import Rect, ui_scale, uncovered_rect

_RULER_PIXELS = 28
"""The ruler for scrubbing, and the stripe of the cache under it."""
_SCROLL_BAR_PIXELS, _MARKER_PIXELS = 13, 42


class Viewport(NamedTuple):
    rect: Rect
    """Where Cuesmith may draw."""
    first_frame: float
    """At x = 0, which may lie left of `rect`."""
    pixels_per_frame: float
    scale: float

    @classmethod
    def of(cls, area: bpy.types.Area, region: bpy.types.Region, *, has_markers: bool) -> "Viewport":
        scale, (left, bottom, right, top) = ui_scale(), uncovered_rect(area, region)
        first, last = (region.view2d.region_to_view(x, 0)[0] for x in (0, region.width))
        margin = round(_SCROLL_BAR_PIXELS * scale)
        bottom += round(_MARKER_PIXELS * scale) if has_markers else margin
        rect = Rect(left, bottom, right - margin, top - round(_RULER_PIXELS * scale))
        return cls(rect, first, region.width / (last - first) if last > first else 1.0, scale)

    def x_at(self, frame: float) -> float:
        return (frame - self.first_frame) * self.pixels_per_frame

    def frame_at(self, x: float) -> float:
        return self.first_frame + x / self.pixels_per_frame
