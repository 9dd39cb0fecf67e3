"""Paints the tempo curve."""

import math
from itertools import pairwise

from ...addon.engine.timing.tempo import TempoCurve
from ...addon.host.editors.tempo_lane import HEAD_PIXELS, Handle, Lane
from ..canvas import Canvas, Colour, Point, Rect, text_width, with_alpha
from ..theme import Palette, mixed

_KEYS = "Drag a point    Click the line: add    P: pin    X: delete"
_SMALL_POINTS = 10
_MIN_RULE_PIXELS, _MIN_STEP_PIXELS, _MIN_LABELLED_PIXELS = 20, 3, 100


def _path(lane: Lane, curve: TempoCurve) -> list[Point]:
    first, last = lane.seconds_at(lane.rect.left), lane.seconds_at(lane.rect.right)
    path = [(lane.rect.left, lane.y_at(curve.bpm_at(first)))]
    for seconds, bpm in curve.points:
        if first < seconds < last:
            place = lane.x_at(seconds), lane.y_at(bpm)
            if math.dist(place, path[-1]) >= _MIN_STEP_PIXELS:
                path.append(place)
    return [*path, (lane.rect.right, lane.y_at(curve.bpm_at(last)))]


def _rules(canvas: Canvas, lane: Lane, colours: Palette) -> None:
    rect, scale, line = lane.rect, lane.viewport.scale, max(1, round(lane.viewport.scale))
    least = _MIN_RULE_PIXELS * scale / lane.pixels_per_bpm
    step = next((step for step in (1, 2, 5, 10, 20, 50, 100, 200) if step >= least), 500)
    label_seconds = lane.seconds_at(rect.right - 24 * scale)
    crossings = [
        lane.y_at(curve.bpm_at(label_seconds)) for curve in (lane.tempos.wanted, lane.tempos.played) if curve
    ]
    for bpm in range(math.ceil(max(lane.low_bpm, 1) / step) * step, math.floor(lane.high_bpm) + 1, step):
        y = round(lane.y_at(bpm))
        canvas.rect((rect.left, y, rect.right, y + line), colours.raised)
        place = (rect.left, y + scale, rect.right - 16 * scale, y + 12 * scale)
        if rect.width > _MIN_LABELLED_PIXELS * scale and not any(
            y - scale < height < y + 12 * scale for height in crossings
        ):
            canvas.label(str(bpm), place, with_alpha(colours.faint, 0.8), align=1, points=9)
    picture, last_x = lane.tempos.picture, -math.inf
    for frame in (picture.start, *picture.hits.values(), picture.end):
        x = round(lane.viewport.x_at(frame))
        if rect.left <= x <= rect.right and x - last_x > _MIN_STEP_PIXELS * scale:
            canvas.rect(
                (x, rect.bottom, x + line, rect.top - HEAD_PIXELS * scale),
                mixed(colours.ground, colours.text, 0.22),
            )
            last_x = x


def _head(canvas: Canvas, lane: Lane, colours: Palette, *, has_hints: bool) -> None:
    scale, rect = lane.viewport.scale, lane.rect
    head = Rect(rect.left + 14 * scale, rect.top - HEAD_PIXELS * scale, rect.right - 8 * scale, rect.top)
    canvas.label("Tempo", head, colours.text)
    x, y = head.left + text_width("Tempo") + 14 * scale, round((head.bottom + head.top) / 2)
    legend = [("wanted", colours.parts[0]), *([("as played", colours.warning)] if lane.tempos.played else ())]
    for text, colour in legend:
        after = x + 17 * scale + text_width(text, _SMALL_POINTS)
        if after < head.right:
            canvas.rect((x, y - scale, x + 12 * scale, y + scale), colour)
            canvas.label(text, head._replace(left=x + 17 * scale), colours.faint, points=_SMALL_POINTS)
        x = after + 12 * scale
    if has_hints and x + text_width(_KEYS, _SMALL_POINTS) + 20 * scale < head.right:
        canvas.label(_KEYS, head, colours.faint, align=1, points=_SMALL_POINTS)


def _tag(canvas: Canvas, lane: Lane, text: str, place: Point, side: int, ink: Colour, ground: Colour) -> None:
    """A label above (`side` 1) or below a point, clear of the curve. Beside it where there is no room."""
    scale, rect, (x, y) = lane.viewport.scale, lane.rect, place
    width, half, gap = text_width(text, _SMALL_POINTS) + 10 * scale, 7.5 * scale, 9 * scale
    if rect.bottom < y + side * (gap + 2 * half) < rect.top - HEAD_PIXELS * scale / 2:
        left, y = (
            min(max(x - width / 2, rect.left + 2 * scale), rect.right - width - 2 * scale),
            y + side * (gap + half),
        )
    else:
        left = x + gap if x < (rect.left + rect.right) / 2 else x - gap - width
    box = Rect(round(left), round(y - half), round(left + width) + 1, round(y + half))
    if rect.left <= box.left and box.right <= rect.right:
        canvas.drop_texts(box)
        canvas.rounded(box, ground, 3 * scale)
        canvas.label(text, box, ink, align=0.5, points=_SMALL_POINTS)


def _handle(canvas: Canvas, lane: Lane, handle: Handle, colours: Palette) -> None:
    (x, y), scale = lane.place_of(handle), lane.viewport.scale
    colour = colours.accent_text if handle.is_active else colours.parts[0]
    for radius, fill in ((6 * scale, colours.ground), (4.5 * scale, colour)):
        if handle.is_pinned:
            canvas.rect((x - radius, y - radius, x + radius, y + radius), fill)
        else:
            canvas.smooth_disc(x, y, radius, fill)


def paint_lane(lane: Lane, colours: Palette, *, has_hints: bool = True) -> Canvas:
    canvas, scale, tempos, rect = Canvas(), lane.viewport.scale, lane.tempos, lane.rect
    canvas.rounded(rect.inset(-1), mixed(colours.ground, colours.text, 0.2), 4 * scale)
    canvas.rounded(rect, colours.ground, 3 * scale)
    _rules(canvas, lane, colours)
    _head(canvas, lane, colours, has_hints=has_hints)
    wanted, shade = _path(lane, tempos.wanted), with_alpha(colours.parts[0], 0.1)
    for (x0, y0), (x1, y1) in pairwise(wanted):
        canvas.triangle((x0, rect.bottom), (x0, y0), (x1, y1), shade)
        canvas.triangle((x0, rect.bottom), (x1, y1), (x1, rect.bottom), shade)
    if tempos.played:
        canvas.smooth_line(_path(lane, tempos.played), colours.warning, 1.4 * scale)
    canvas.smooth_line(wanted, colours.parts[0], 2 * scale)
    hint, active = lane.hint_place, lane.place_of(tempos.active)
    if rect.contains(*active):
        if hint:
            canvas.smooth_line([active, hint], with_alpha(colours.green, 0.6), scale)
            canvas.smooth_disc(*hint, 5 * scale, colours.green)
            canvas.smooth_disc(*hint, 3.4 * scale, colours.ground)
        _tags(canvas, lane, active, hint, colours)
    for handle in tempos.handles:
        if rect.contains(*lane.place_of(handle)):
            _handle(canvas, lane, handle, colours)
    return canvas


def _tags(canvas: Canvas, lane: Lane, active: Point, hint: Point | None, colours: Palette) -> None:
    tempos, side = lane.tempos, -1 if hint and hint[1] > active[1] else 1
    notes = ", pinned" * tempos.active.is_pinned + ", fits exactly" * tempos.is_exact
    ink = colours.green if tempos.is_exact else colours.text
    _tag(canvas, lane, f"{tempos.active.bpm:.1f} bpm{notes}", active, side, ink, colours.raised)
    if hint:
        _tag(canvas, lane, f"{tempos.exact_bpm:.1f} fits exactly", hint, -side, colours.green, colours.raised)
