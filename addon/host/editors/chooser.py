"""Where RepChooser's buttons, parts and bars lie."""

from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from ...engine.expression.nodes import Counts
from ..pixels import Rect
from ..properties.view import MIN_CHOOSER_SIZE
from .chooser_controls import AXIS_PIXELS, Button, PartRow, part_rows, scroll_buttons, title_buttons
from .plane import Plane, Spot, Window
from .viewport import Viewport

TITLE_PIXELS, FOOT_PIXELS, MARGIN_PIXELS = 28, 22, 8
_ROW_LABEL_PIXELS, _OPTION_LABEL_PIXELS, _TEMPO_LABEL_PIXELS = 34, 60, 52
_MIN_CELL, _MAX_ROW_PIXELS = (92, 22), 40
_MAX_CELLS = 14, 24
"""More would slow the redraw, and no eye compares so many."""
_MIN_MOTIF_PIXELS = 4


class Bar(NamedTuple):
    spot: Spot
    cell: Rect
    segments: list[tuple[int | None, float]]
    """Each part, and the x at which it ends."""
    seams: list[float]
    """The x between motifs, where there is room to show them."""


class Chooser(NamedTuple):
    rect: Rect
    scale: float
    buttons: list[Button]
    plane: Plane | None = None
    notice: str = ""
    """Shown in place of the bars."""
    title_rect: Rect = Rect(0, 0, 0, 0)
    parts: tuple[PartRow, ...] = ()
    plot: Rect = Rect(0, 0, 0, 0)
    window: Window | None = None
    bars: tuple[Bar, ...] = ()

    @property
    def grip(self) -> Rect:
        size = 14 * self.scale
        return Rect(self.rect.right - size, self.rect.bottom, self.rect.right, self.rect.bottom + size)

    def target_at(self, x: float, y: float) -> "Button | Bar | PartRow | str | None":
        """Elsewhere in the frame it is GRIP, TITLE or GROUND."""
        if not self.rect.contains(x, y):
            return None
        targets: list[Button | Bar | PartRow] = [*self.buttons, *self.bars, *self.parts]
        for target in targets:
            if (target.cell if isinstance(target, Bar) else target.rect).contains(x, y):
                return target
        is_title = y > self.rect.top - TITLE_PIXELS * self.scale
        return "GRIP" if self.grip.contains(x, y) else "TITLE" if is_title else "GROUND"

    def cell_at(self, column: int, row: int) -> Rect:
        assert self.window
        columns, rows = self.window.columns, self.window.rows
        width = self.plot.width / len(columns)
        height = self.plot.height // len(rows)
        left = self.plot.left + columns.index(column) * width
        bottom = self.plot.bottom + rows.index(row) * height
        return Rect(round(left), bottom, round(left + width), bottom + height)

    @property
    def tempo_label_width(self) -> int:
        """Long bars have their tempo written after them."""
        has_room = (
            self.window and self.plot.width / len(self.window.columns) > 3 * _TEMPO_LABEL_PIXELS * self.scale
        )
        return round(_TEMPO_LABEL_PIXELS * self.scale) if has_room else 0

    def beat_axis(self, cell: Rect) -> tuple[float, float]:
        """The x of a bar's start, and its pixels a beat."""
        assert self.plane
        space, inset = self.plane.space, round(5 * self.scale)
        return cell.left + inset, (cell.width - 2 * inset - self.tempo_label_width) / (
            max(space.high_beats, space.target_beats) or 1
        )


def chooser_rect(viewport: Viewport, top: float, size: tuple[int, int], offset: tuple[int, int]) -> Rect:
    """At the right, under `top` if there is room, and never out of the timeline."""
    area, scale = viewport.rect, viewport.scale
    least_width, least_height = (pixels * scale for pixels in MIN_CHOOSER_SIZE)
    top = min(top + offset[1] * scale, area.top)
    width = round(max(min(size[0] * scale, area.width), least_width))
    height = round(max(min(size[1] * scale, top - area.bottom), least_height))
    right = round(max(min(area.right + offset[0] * scale, area.right), area.left + width))
    top = round(min(max(top, area.bottom + height), area.top))
    return Rect(right - width, top - height, right, top)


def _bar(chooser: Chooser, plane: Plane, spot: Spot) -> Bar:
    plan, section, cell = plane.view.plan, plane.view.section, chooser.cell_at(*spot.place)
    left, per_beat = chooser.beat_axis(cell)
    parts, lengths = zip(*plan.part_beats(spot.counts, section.index) or [(None, Fraction(0))], strict=True)
    ends = [round(left + beats * per_beat) for beats in accumulate(map(float, lengths))]
    seams: list[float] = []
    if _passes(plane, spot.counts) * _MIN_MOTIF_PIXELS * chooser.scale * 2 < ends[-1] - left:
        ticks = list(accumulate(ticks for ticks, _ in plan.footprints(spot.counts, section.index)))
        if len(ticks) * _MIN_MOTIF_PIXELS * chooser.scale < ends[-1] - left:
            seams = [round(left + each / plan.ticks_per_beat * per_beat) for each in ticks[:-1]]
    return Bar(spot, cell, list(zip(parts, ends, strict=True)), seams)


def _passes(plane: Plane, counts: Counts) -> int:
    return sum(counts[at] for at in plane.view.section.unknowns)


def lay_out_chooser(
    rect: Rect,
    scale: float,
    plane: Plane | None,
    notice: str = "",
    *,
    is_stale: bool = False,
    is_playing: bool = False,
) -> Chooser:
    buttons = title_buttons(rect, scale, plane, is_stale, is_playing)
    margin, axis = round(MARGIN_PIXELS * scale), round(AXIS_PIXELS * scale)
    edges = [button.rect for button in buttons]
    title = Rect(
        max([rect.left, *(edge.right for edge in edges if edge.left < rect.left + 40 * scale)]) + margin,
        rect.top - round(TITLE_PIXELS * scale),
        min(edge.left for edge in edges if edge.left > rect.left + 40 * scale) - margin,
        rect.top,
    )
    body = Rect(
        rect.left + margin, rect.bottom + round(FOOT_PIXELS * scale), rect.right - margin, title.bottom
    )
    if plane is None or not plane.view.best:
        return Chooser(rect, scale, buttons, plane, plane.space.reason if plane else notice, title, plot=body)
    body = body._replace(top=body.top - axis - round(3 * scale))
    split = body.left + round(min(max(0.34 * body.width, 175 * scale), 300 * scale))
    rows, part_buttons = part_rows(plane, body._replace(right=split), scale)
    across, up = plane.stance.across, plane.stance.up
    has_options = up is not None and plane.view.plan.unknowns[up].options
    left = split + margin + round((_OPTION_LABEL_PIXELS if has_options else _ROW_LABEL_PIXELS) * scale)
    plot = body._replace(left=left, bottom=body.bottom + (margin if across is None else 2 * axis))
    window = plane.window(
        *(
            max(1, min(int(pixels // (least * scale)), most))
            for pixels, least, most in zip((plot.width, plot.height), _MIN_CELL, _MAX_CELLS, strict=True)
        )
    )
    row_height = min(plot.height // len(window.rows), round(_MAX_ROW_PIXELS * scale))
    plot = plot._replace(bottom=plot.top - len(window.rows) * row_height)
    buttons += [*part_buttons, *scroll_buttons(window, plot, scale)]
    chooser = Chooser(rect, scale, buttons, plane, "", title, tuple(rows), plot, window)
    return chooser._replace(bars=tuple(_bar(chooser, plane, spot) for spot in window.spots))
