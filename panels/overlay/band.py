"""Paints the cues along the top of the timeline."""

import math
from bisect import bisect_left, bisect_right

from ...addon.host.editors.band import (
    BEAT_PIXELS,
    HIT_PIXELS,
    MIN_MOTIF_PIXELS,
    MOTIF_PIXELS,
    TITLE_PIXELS,
    Band,
    CueBox,
)
from ...addon.host.editors.music import Music, Span
from ...addon.host.editors.outlines import HitMark, Outline
from ...addon.host.editors.viewport import Viewport
from ..canvas import Canvas, Colour, Rect, shortened, text_width, with_alpha
from ..theme import Palette, ink_on, mixed

_SMALL_POINTS = 10
_MIN_LABEL_PIXELS, _MIN_TICK_PIXELS, _MIN_DETAIL_PIXELS = 26, 8, 60
_LAYER_PIXELS, _MAX_LAYERS = 4, 2
_MIN_GAP_FRAMES = 0.5


def error_text(hit: HitMark) -> str:
    frames = round(abs(hit.error_frames or 0), 1)
    return f"{frames:g} fr {'late' if (hit.error_frames or 0) > 0 else 'early'}" if frames else ""


def gap_text(outline: Outline) -> str:
    if abs(outline.gap_frames) < _MIN_GAP_FRAMES:
        return ""
    seconds = outline.gap_frames / outline.picture.frame_rate
    return f"{abs(seconds):.2f} s too {'long' if seconds > 0 else 'short'}"


class _BoxPainter:
    def __init__(self, canvas: Canvas, viewport: Viewport, box: CueBox, colours: Palette) -> None:
        self.canvas, self.viewport, self.colours, self.outline = canvas, viewport, colours, box.outline
        self.scale, self.line = viewport.scale, max(1, round(viewport.scale))
        left, bottom, right, top = box.rect
        self.rect = Rect(
            max(left, viewport.rect.left), bottom, min(right - self.line, viewport.rect.right), top
        )
        self.title_bottom = top - round(TITLE_PIXELS * self.scale)
        self.origin = viewport.x_at(self.outline.music_frame)
        self.per_second = viewport.pixels_per_frame * self.outline.picture.frame_rate

    def seconds_in_view(self) -> tuple[float, float]:
        left, right = self.rect.left - self.origin, self.rect.right - self.origin
        return left / self.per_second, right / self.per_second

    def _badge_text(self) -> str:
        """As much as leaves room for some of the name."""
        outline, pads = self.outline, 10 * self.scale
        room = self.rect.width - min(text_width(outline.name) + pads, 0.4 * self.rect.width) - pads
        texts = f"{outline.note}, {gap_text(outline)}".rstrip(", "), outline.note
        return next((each for each in texts if text_width(each, _SMALL_POINTS) < room), "")

    def title(self) -> None:
        canvas, colours, outline = self.canvas, self.colours, self.outline
        left, bottom, right, top = self.rect
        alarm = colours.red if outline.problem else colours.warning
        ground = colours.accent if outline.is_active else colours.button
        canvas.rect((left, bottom, right, self.title_bottom), with_alpha(colours.raised, 0.85))
        canvas.rect((left, self.title_bottom, right, top), ground)
        pad, note = 5 * self.scale, outline.note
        if note:
            text = self._badge_text() if right - left > _MIN_DETAIL_PIXELS * self.scale else ""
            width = text_width(text, _SMALL_POINTS) + 2 * pad if text else min(pad, right - left)
            badge = (right - width, self.title_bottom, right, top)
            canvas.rect(badge, alarm)
            if text:
                canvas.label(text, badge, ink_on(alarm), align=0.5, points=_SMALL_POINTS)
            right = badge[0]
        if right - left > _MIN_LABEL_PIXELS * self.scale:
            ink = colours.accent_text if outline.is_active else colours.button_text
            canvas.label(outline.name, (left + pad, self.title_bottom, right - pad / 2, top), ink)
            summary = outline.tempo if note else f"{outline.tempo}, {gap_text(outline)}".strip(", ")
            if summary and right - left > 2 * _MIN_DETAIL_PIXELS * self.scale:
                after = left + text_width(outline.name) + 3 * pad
                if text_width(summary, _SMALL_POINTS) < right - pad - after:
                    place = (after, self.title_bottom, right, top)
                    canvas.label(summary, place, with_alpha(ink, 0.7), points=_SMALL_POINTS)

    def spans(self, spans: list[Span], bottom: float, top: float, *, is_main: bool = True) -> None:
        colours, (first, last) = self.colours, self.seconds_in_view()
        start = max(0, bisect_left(spans, (first,)) - 1)
        for start_seconds, end_seconds, label, part in spans[start : bisect_left(spans, (last,))]:
            left = max(round(self.origin + start_seconds * self.per_second), self.rect.left)
            right = min(round(self.origin + end_seconds * self.per_second) - self.line, self.rect.right)
            if right >= left:
                colour = colours.part(part)
                if not (is_main and self.outline.is_active):
                    colour = mixed(colour, colours.ground, 0.25)
                self.canvas.rect((left, bottom, max(right, left + 1), top), colour)
                if is_main and right - left > _MIN_LABEL_PIXELS * self.scale:
                    place = (left + 4 * self.scale, bottom, right - self.scale, top)
                    self.canvas.label(label, place, ink_on(colour), points=_SMALL_POINTS)

    def in_view(self, times: list[float]) -> list[float]:
        """Their x, or none where they would crowd."""
        first, last = self.seconds_in_view()
        shown = times[bisect_left(times, first) : bisect_right(times, last)]
        if len(shown) * _MIN_TICK_PIXELS * self.scale > self.rect.width:
            return []
        return [round(self.origin + seconds * self.per_second) for seconds in shown]

    def music(self, music: Music, *, has_bar_lines: bool) -> None:
        top = self.title_bottom - self.line
        bottom = floor = self.title_bottom - round(MOTIF_PIXELS * self.scale)
        pixels = music.seconds * self.per_second / self.scale
        if pixels < _MIN_DETAIL_PIXELS or not music.layers:
            self.spans([music.whole], bottom, top)
            return
        has_motifs = len(music.layers[0]) * 2 * MIN_MOTIF_PIXELS < pixels
        for layer in music.layers[1 : 1 + _MAX_LAYERS] if has_motifs else ():
            if len(layer) * MIN_MOTIF_PIXELS < pixels:
                height = round(_LAYER_PIXELS * self.scale)
                self.spans(layer, bottom, bottom + height - self.line, is_main=False)
                bottom += height
        self.spans(music.layers[0] if has_motifs else music.parts, bottom, top)
        bars, depth = self.in_view(music.bars), BEAT_PIXELS * self.scale
        for x in bars:
            self.canvas.rect((x, floor - depth, x + self.line, floor), self.colours.text)
            if has_bar_lines and self.outline.is_active:
                down = (x, self.viewport.rect.bottom, x + self.line, self.rect.bottom)
                self.canvas.rect(down, with_alpha(self.colours.text, 0.22))
        if len(music.bars) * 2 * _MIN_TICK_PIXELS < pixels:
            for x in self.in_view(music.beats):
                self.canvas.rect((x, floor - round(depth * 0.6), x + self.line, floor), self.colours.faint)

    def _hit_colour(self, hit: HitMark) -> Colour:
        if hit.is_in_conflict:
            return self.colours.red
        if hit.error_frames is None:
            return self.colours.faint
        return self.colours.green if hit.is_met else self.colours.warning

    def hits(self) -> None:
        canvas, area, bottom = self.canvas, self.viewport.rect, self.rect.bottom
        top = bottom + HIT_PIXELS * self.scale
        middle, size, last_x, was_met = (bottom + top) / 2, 4.5 * self.scale, -math.inf, True
        places = [(round(self.viewport.x_at(hit.frame)), hit) for hit in self.outline.hits]
        for (x, hit), (next_x, _) in zip(places, [*places[1:], (self.rect.right + size, None)], strict=True):
            # Of hits that crowd together, one that is missed is never hidden by one that is met.
            if not area.left <= x <= area.right or (x - last_x < 2 * size and (hit.is_met or not was_met)):
                continue
            last_x, was_met, colour = x, hit.is_met, self._hit_colour(hit)
            canvas.triangle((x - size, middle - size), (x + size, middle - size), (x, middle + size), colour)
            room = min(next_x, area.right) - x - 2.5 * size
            if room > _MIN_LABEL_PIXELS * self.scale:
                canvas.rect((x - self.line // 2, middle, x + (self.line + 1) // 2, self.title_bottom), colour)
                error = "conflict" if hit.is_in_conflict else error_text(hit)
                text = f"{hit.name}  {error}".rstrip()
                if error and shortened(text, room, _SMALL_POINTS) != text:
                    text = error
                place = (x + 1.5 * size, bottom, x + 1.5 * size + room, top)
                canvas.label(text, place, colour if error else self.colours.text, points=_SMALL_POINTS)

    def gap(self) -> None:
        """Between the end of the music and the end of the picture."""
        outline, area, top = self.outline, self.viewport.rect, self.title_bottom - self.line
        ends = sorted(self.viewport.x_at(outline.picture.end + frames) for frames in (0, outline.gap_frames))
        left, right = max(ends[0], area.left), min(max(ends[1], ends[0] + 2 * self.scale), area.right)
        if right <= left:
            return
        bottom = top - round(MOTIF_PIXELS * self.scale) + self.line
        music_end = self.origin + outline.music.seconds * self.per_second if outline.music else None
        # The motifs may be those of the next render, which has no gap.
        is_stripe = (
            music_end is None
            or abs(music_end - self.viewport.x_at(outline.picture.end)) < abs(ends[1] - ends[0]) / 2
        )
        if is_stripe:
            top = bottom if outline.music else self.title_bottom + 3 * self.scale
            bottom = top - (BEAT_PIXELS if outline.music else 3) * self.scale
        self.canvas.rect((left, bottom, right, top), mixed(self.colours.ground, self.colours.red, 0.55))
        self.canvas.outline((left, bottom, right, top), self.colours.red, self.line)
        if not is_stripe and right - left > _MIN_LABEL_PIXELS * self.scale / 2:
            place, text = (left, bottom, right, top), gap_text(outline)
            self.canvas.drop_texts(place)
            if text_width(text, _SMALL_POINTS) + 6 * self.scale < right - left:
                self.canvas.label(text, place, self.colours.text, align=0.5, points=_SMALL_POINTS)

    def section(self, music: Music, number: int) -> None:
        """Frames the section that RepChooser shows."""
        edges = [0.0, *music.section_ends][min(number, len(music.section_ends)) - 1 :][:2]
        left, right = (
            min(max(self.origin + each * self.per_second, self.rect.left), self.rect.right) for each in edges
        )
        bottom = self.title_bottom - round(MOTIF_PIXELS * self.scale) - self.line
        if right > left:
            self.canvas.outline((left, bottom, right, self.title_bottom), self.colours.accent_text, self.line)


def paint_band(band: Band, colours: Palette, *, has_bar_lines: bool = False, section: int = 0) -> Canvas:
    """`section` is the number, from 1, of the active cue's section to mark."""
    canvas = Canvas()
    painters = [_BoxPainter(canvas, band.viewport, box, colours) for box in band.boxes]
    for painter in painters:
        outline = painter.outline
        if painter.rect.width <= 0:
            continue
        painter.title()
        if outline.music:
            painter.music(outline.music, has_bar_lines=has_bar_lines)
            if section and outline.is_active and len(outline.music.section_ends) > 1:
                painter.section(outline.music, section)
        if outline.hits:
            painter.hits()
    for painter in painters:
        if abs(painter.outline.gap_frames) >= _MIN_GAP_FRAMES:
            painter.gap()
    return canvas
