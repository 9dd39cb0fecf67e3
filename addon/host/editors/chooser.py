"""Where RepChooser's buttons, parts and bars lie."""

from itertools import accumulate
from typing import Any, NamedTuple

from ...engine.expression.nodes import Counts
from ..pixels import Rect
from ..properties.view import MIN_CHOOSER_SIZE
from .plane import Plane, Spot, Window
from .viewport import Viewport

TITLE_PIXELS, FOOT_PIXELS, PART_PIXELS, AXIS_PIXELS, MARGIN_PIXELS = 28, 22, 23, 17, 8
_BUTTON_PIXELS, _ROOMY_PIXELS = 19, 440
_ROW_LABEL_PIXELS, _OPTION_LABEL_PIXELS, _TEMPO_LABEL_PIXELS = 34, 60, 52
_MIN_CELL, _MAX_ROW_PIXELS = (92, 22), 40
_MAX_CELLS = 14, 24
"""More would slow the redraw, and no eye compares so many."""
_MIN_MOTIF_PIXELS = 4

Action = tuple[Any, ...]
"""A verb, and what it needs."""


class Button(NamedTuple):
    rect: Rect
    action: Action
    face: str
    """Text, or in capitals the name of a sign."""
    tip: str
    is_on: bool = False
    is_enabled: bool = True


class PartRow(NamedTuple):
    unknown: int
    rect: Rect
    label_rect: Rect
    count_rect: Rect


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
        for target in (*self.buttons, *self.bars, *self.parts):
            if (target.cell if isinstance(target, Bar) else target.rect).contains(x, y):
                return target
        is_title = y > self.rect.top - TITLE_PIXELS * self.scale
        return "GRIP" if self.grip.contains(x, y) else "TITLE" if is_title else "GROUND"

    def cell_at(self, column: int, row: int) -> Rect:
        assert self.window
        columns, rows = self.window.columns, self.window.rows
        width = self.plot.width / len(columns)
        height = self.plot.height // len(rows)
        left = self.plot.left + (column - columns.start) * width
        bottom = self.plot.bottom + (row - rows.start) * height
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


def _title_buttons(
    rect: Rect, scale: float, plane: Plane | None, is_stale: bool, is_playing: bool
) -> list[Button]:
    wanted = [(20, ("close",), "CLOSE", "Close RepChooser (Esc)", False)]
    if plane:
        wanted += [
            (58, ("update",), "Update", "Render the chosen arrangement to the cue's strip (Enter)", is_stale),
            (
                52,
                ("listen",),
                "Stop" if is_playing else "Listen",
                "Hear the chosen arrangement (Space)",
                False,
            ),
            (42, ("best",), "Best", "Choose the arrangement that changes the tempo least (Home)", False),
        ]
    if rect.width < _ROOMY_PIXELS * scale:
        del wanted[3:]
    top, right, buttons = rect.top - round(4 * scale), rect.right - round(5 * scale), []
    bottom = top - round(20 * scale)
    for width, action, face, tip, is_on in wanted:
        buttons.append(
            Button(Rect(right - round(width * scale), bottom, right, top), action, face, tip, is_on)
        )
        right -= round((width + 4) * scale)
    if plane and len(plane.view.plan.sections) > 1:
        for by, face, tip in (
            (-1, "LEFT", "The section before ( [ )"),
            (1, "RIGHT", "The next section ( ] )"),
        ):
            left = rect.left + round((16 + 11 * by) * scale)
            is_there = 0 <= plane.view.section.index + by < len(plane.view.plan.sections)
            place = Rect(left, bottom, left + round(20 * scale), top)
            buttons.append(Button(place, ("section", by), face, tip, is_enabled=is_there))
    return buttons


def _part_buttons(plane: Plane, at: int, slots: list[Rect]) -> list[Button]:
    stance, unknown, count = plane.stance, plane.view.plan.unknowns[at], plane.centre[at]
    if at not in plane.space.axes:
        return []
    words = (
        ("The alternative before", "The next alternative") if unknown.options else ("One fewer", "One more")
    )
    keys = (" (Page Down)", " (Page Up)") if at == stance.third else ("", "")
    buttons = [
        Button(slots[0], ("step", at, -1), "MINUS", words[0] + keys[0], is_enabled=count > unknown.min),
        Button(slots[1], ("step", at, 1), "PLUS", words[1] + keys[1], is_enabled=count != unknown.max),
    ]
    if stance.across is not None:
        buttons += [
            Button(
                slots[2],
                ("turn", at, True),
                "ACROSS",
                "Vary this part from left to right",
                at == stance.across,
            ),
            Button(
                slots[3], ("turn", at, False), "UPWARD", "Vary this part from bottom to top", at == stance.up
            ),
        ]
    return buttons


def _parts(plane: Plane, area: Rect, scale: float) -> tuple[list[PartRow], list[Button]]:
    unknowns, stance, height = plane.view.section.unknowns, plane.stance, round(PART_PIXELS * scale)
    most = max(1, int(area.height // height))
    stance.first_part = max(0, min(stance.first_part, len(unknowns) - most))
    rows, buttons, side = [], [], round(_BUTTON_PIXELS * scale)
    has_options = any(plane.view.plan.unknowns[at].options for at in unknowns)
    count_width, turns_width = round((54 if has_options else 32) * scale), 2 * side + round(7 * scale)
    plus = area.right - side - (turns_width if stance.across is not None else 0)
    minus = plus - count_width - side
    for number, at in enumerate(unknowns[stance.first_part :][:most]):
        row = Rect(area.left, area.top - (number + 1) * height, area.right, area.top - number * height)
        bottom = row.bottom + (height - side) // 2
        lefts = (minus, plus, area.right - 2 * side - 1, area.right - side)
        buttons += _part_buttons(
            plane, at, [Rect(left, bottom, left + side, bottom + side) for left in lefts]
        )
        label = row._replace(left=row.left + 17 * scale, right=minus - 3 * scale)
        rows.append(PartRow(at, row, label, row._replace(left=minus + side, right=plus)))
    top = area.top + round(AXIS_PIXELS * scale)
    for by, is_more in ((-1, stance.first_part > 0), (1, stance.first_part + most < len(unknowns))):
        if is_more:
            left = area.right - side * (3 - by) // 2
            place, face = Rect(left, area.top, left + side - 1, top), "UP" if by < 0 else "DOWN"
            buttons.append(Button(place, ("parts", by), face, "More parts (Wheel)"))
    return rows, buttons


def _bar(chooser: Chooser, plane: Plane, spot: Spot) -> Bar:
    plan, section, cell = plane.view.plan, plane.view.section, chooser.cell_at(*spot.place)
    left, per_beat = chooser.beat_axis(cell)
    parts, lengths = zip(*plan.part_beats(spot.counts, section.index) or [(None, 0)], strict=True)
    ends = [round(left + beats * per_beat) for beats in accumulate(map(float, lengths))]
    seams: list[float] = []
    if _passes(plane, spot.counts) * _MIN_MOTIF_PIXELS * chooser.scale * 2 < ends[-1] - left:
        ticks = list(accumulate(ticks for ticks, _ in plan.footprints(spot.counts, section.index)))
        if len(ticks) * _MIN_MOTIF_PIXELS * chooser.scale < ends[-1] - left:
            seams = [round(left + each / plan.ticks_per_beat * per_beat) for each in ticks[:-1]]
    return Bar(spot, cell, list(zip(parts, ends, strict=True)), seams)


def _passes(plane: Plane, counts: Counts) -> int:
    return sum(counts[at] for at in plane.view.section.unknowns)


def _scroll_buttons(window: Window, plot: Rect, scale: float) -> list[Button]:
    side = round(AXIS_PIXELS * scale)
    corners = {
        (-1, 0): ("LEFT", plot.left, plot.bottom - 2 * side),
        (1, 0): ("RIGHT", plot.right - side, plot.bottom - 2 * side),
        (0, 1): ("UP", plot.right - side, plot.top),
        (0, -1): ("DOWN", plot.right - 2 * side, plot.top),
    }
    return [
        Button(
            Rect(x, y, x + side - 1, y + side - 1),
            ("scroll", by),
            face,
            "More arrangements (Wheel, Ctrl Wheel)",
        )
        for by, (face, x, y) in corners.items()
        if by in window.more
    ]


def lay_out_chooser(
    rect: Rect,
    scale: float,
    plane: Plane | None,
    notice: str = "",
    *,
    is_stale: bool = False,
    is_playing: bool = False,
) -> Chooser:
    buttons = _title_buttons(rect, scale, plane, is_stale, is_playing)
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
    rows, part_buttons = _parts(plane, body._replace(right=split), scale)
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
    buttons += [*part_buttons, *_scroll_buttons(window, plot, scale)]
    chooser = Chooser(rect, scale, buttons, plane, "", title, tuple(rows), plot, window)
    return chooser._replace(bars=tuple(_bar(chooser, plane, spot) for spot in window.spots))
