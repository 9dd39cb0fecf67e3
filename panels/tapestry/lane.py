"""A timeline template's members as bars, under the templates that can be dragged onto it."""

import math
from typing import Any

import bpy

from ...addon.host.tapestry.lane import Lane, lane_in, shown_timeline
from ..canvas import Canvas, ui_scale, with_alpha
from ..theme import ink_on, palette

_TICK_PIXELS = 80


def round_times(first_seconds: float, last_seconds: float, pixels: float) -> list[tuple[float, str]]:
    """The ticks of a time axis that is `pixels` wide, each with its label."""
    rough = (last_seconds - first_seconds) * _TICK_PIXELS * ui_scale() / pixels
    step = min(s for m in (1, 2, 5, 10) if (s := m * 10 ** math.floor(math.log10(rough))) >= rough)
    counts = range(math.ceil(first_seconds / step), math.floor(last_seconds / step) + 1)
    return [(count * step, f"{round(count * step, 4):g} s") for count in counts]


def paint_lane(lane: Lane, timeline: Any) -> Canvas:
    canvas, colours, scale, rows = Canvas(), palette(), ui_scale(), lane.rows
    canvas.rect(lane.frame, colours.ground)
    canvas.rect(rows, colours.raised)
    for seconds, text in round_times(0, lane.seconds, rows.width):
        x = lane.x_at(seconds)
        canvas.rect((x, rows.bottom, x + scale, rows.top), with_alpha(colours.faint, 0.3))
        canvas.label(text, (x, lane.frame.bottom, rows.right, rows.bottom), colours.faint, points=10)
    if 0 < timeline.length_seconds < lane.seconds:
        canvas.rect(rows._replace(left=lane.x_at(timeline.length_seconds)), with_alpha(colours.ground, 0.7))
    if not timeline.members:
        canvas.label(f"Drag a template from above onto '{timeline.name}'", rows, colours.faint, align=0.5)
    order = {name: at for at, name in enumerate(timeline.id_data.cuesmith.templates.entries.keys())}
    for bar in lane.bars:
        colour = colours.part(order.get(bar.template))
        canvas.drop_texts(bar.rect)
        canvas.rounded(bar.rect, colour, 3 * scale)
        if bar.member_index is not None:
            is_active = bar.member_index == timeline.active_member_index
            canvas.outline(bar.rect, colours.text if is_active else colours.ground, scale)
        canvas.label(bar.template, bar.rect.inset(4 * scale), ink_on(colour), points=10)
    return canvas


def draw_lane() -> None:
    if (lane := lane_in(bpy.context)) is not None:
        paint_lane(lane, shown_timeline(bpy.context)).draw()
