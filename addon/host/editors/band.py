"""The band along the top of the timeline: a box for each cue, in rows where cues overlap."""

import math
from bisect import bisect_right
from typing import NamedTuple

from ..pixels import Rect
from .music import Span
from .outlines import HitMark, Outline
from .viewport import Viewport

TITLE_PIXELS, MOTIF_PIXELS, BEAT_PIXELS, HIT_PIXELS = 17, 24, 6, 15
MIN_MOTIF_PIXELS = 5
_ROW_GAP_PIXELS = 2
_MAX_HEIGHT_SHARE = 0.4
_PICK_PIXELS = 6


class CueBox(NamedTuple):
    outline: Outline
    rect: Rect
    """It may reach far out of the region."""

    def music_seconds(self, viewport: Viewport, x: float) -> float:
        return (viewport.frame_at(x) - self.outline.music_frame) / self.outline.picture.frame_rate

    def section_at(self, viewport: Viewport, x: float) -> int:
        """Counting from 0."""
        if self.outline.music is None:
            return 0
        return bisect_right(self.outline.music.section_ends[:-1], self.music_seconds(viewport, x))


class BandTarget(NamedTuple):
    """What lies under the pointer."""

    box: CueBox
    detail: HitMark | Span | None


class Band(NamedTuple):
    viewport: Viewport
    boxes: list[CueBox]
    bottom: float

    def target_at(self, x: float, y: float) -> BandTarget | None:
        viewport = self.viewport
        if not (viewport.rect.contains(x, y) and y >= self.bottom):
            return None
        box = next((box for box in reversed(self.boxes) if box.rect.contains(x, y)), None)
        if box is None:
            return None
        outline, depth = box.outline, (box.rect.top - y) / viewport.scale
        if depth < TITLE_PIXELS:
            return BandTarget(box, None)
        if outline.music and depth < TITLE_PIXELS + MOTIF_PIXELS:
            seconds, spans = box.music_seconds(viewport, x), (outline.music.layers or [[]])[0]
            return BandTarget(box, next((each for each in spans if each[0] <= seconds < each[1]), None))
        hit = min(outline.hits, key=lambda hit: abs(viewport.x_at(hit.frame) - x), default=None)
        is_near = hit and abs(viewport.x_at(hit.frame) - x) <= _PICK_PIXELS * viewport.scale
        return BandTarget(box, hit if is_near else None)


def _height_pixels(outline: Outline) -> int:
    return TITLE_PIXELS + (MOTIF_PIXELS + BEAT_PIXELS) * bool(outline.music) + HIT_PIXELS * bool(outline.hits)


def in_rows(outlines: list[Outline]) -> list[tuple[int, list[Outline]]]:
    """Rows in which no cues overlap, each with its height. Cues with motifs take the upper ones."""
    rows: list[list[Outline]] = []
    for outline in sorted(outlines, key=lambda each: (each.music is None, each.picture.start)):
        start, end = outline.picture[:2]
        for row in rows:
            if all(end <= other.picture.start or other.picture.end <= start for other in reversed(row)):
                row.append(outline)
                break
        else:
            rows.append([outline])
    return [(max(map(_height_pixels, row)), row) for row in rows]


def lay_out_band(viewport: Viewport, rows: list[tuple[int, list[Outline]]]) -> Band:
    """Rows that would take too much of the timeline are left out, unless they hold the active cue."""
    area, scale, boxes = viewport.rect, viewport.scale, []
    top, lowest = area.top, area.top - _MAX_HEIGHT_SHARE * area.height
    for height, row in rows:
        bottom = top - math.ceil(height * scale)
        if bottom < lowest and top < area.top and not any(outline.is_active for outline in row):
            continue
        for outline in row:
            left, right = viewport.x_at(outline.picture.start), viewport.x_at(outline.picture.end)
            if (
                left < area.right
                and area.left < right + max(outline.gap_frames, 0) * viewport.pixels_per_frame
            ):
                boxes.append(
                    CueBox(outline, Rect(round(left), bottom, max(round(right), round(left) + 2), top))
                )
        top = bottom - round(_ROW_GAP_PIXELS * scale)
    return Band(viewport, boxes, top)
