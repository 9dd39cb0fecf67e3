"""The light on whatever is under the pointer, and its tooltip."""

from typing import Any

from ...addon.host.editors.band import BandTarget
from ...addon.host.editors.chooser import Bar
from ...addon.host.editors.chooser_controls import Button, PartRow
from ...addon.host.editors.music import Span
from ...addon.host.editors.outlines import HitMark
from ...addon.host.editors.plane import Plane
from ...addon.host.editors.screen import Screen
from ...addon.host.editors.tempo_lane import Lane, LaneTarget
from ..canvas import Canvas, Rect, text_width, with_alpha, wrapped
from ..theme import Palette, mixed
from .band import error_text, gap_text

_WIDTH_PIXELS, _LINE_PIXELS, _PAD_PIXELS = 380, 16, 7
_MAX_LINES = 8


def _bar_lines(bar: Bar, plane: Plane) -> list[str]:
    view, (_, counts, beats) = plane.view, bar.spot
    percent = round(100 * view.choices.tempo_change(beats), 1)
    change = (
        f"{abs(percent):g}% {'faster' if percent > 0 else 'slower'} than wanted" if percent else "as wanted"
    )
    axes = (at for at in (plane.stance.across, plane.stance.up) if at is not None)
    return [
        f"{view.choices.bpm_needed(beats):.1f} bpm, {change}",
        *(f"{view.wording.part(at)}:  {view.wording.count(at, counts[at])}" for at in axes),
        "It misses an exact hit."
        if counts in plane.stance.refused
        else f"{float(beats):g} beats. Space to listen.",
    ]


def _band_lines(target: BandTarget) -> list[str]:
    outline, detail = target.box.outline, target.detail
    if isinstance(detail, Span):
        return [
            detail.label,
            f"{detail.end_seconds - detail.start_seconds:.2f} s. Double-click for RepChooser.",
        ]
    if isinstance(detail, HitMark):
        answer = [] if detail.error_frames is None else [f"The music is {error_text(detail) or 'on it'}."]
        return [
            f"{detail.name}, frame {detail.frame:g}",
            *([outline.problem] if detail.is_in_conflict else answer),
        ]
    lines = [f"{outline.name}: {outline.note or 'in sync'}", outline.problem]
    lines += (f"{change[0].upper()}{change[1:]}." for change in outline.changes)
    return [*lines, gap_text(outline) and f"The music is {gap_text(outline)}."]


def _lane_lines(target: LaneTarget, lane: Lane) -> list[str]:
    if target.kind == "HINT":
        return [
            f"{lane.tempos.exact_bpm:.2f} bpm",
            "At this tempo the music lasts as long as the picture. Click to use it.",
        ]
    if target.handle is None:
        return ["Click to add a tempo point"] if target.kind == "CURVE" else []
    if target.handle.point_index is None:
        return [f"{target.handle.bpm:.2f} bpm", "Drag up or down to change the whole cue's tempo."]
    return [
        f"{target.handle.bpm:.2f} bpm at {target.handle.seconds:.2f} s",
        "Drag to move it. Right-click for more.",
    ]


def describe(screen: Screen, target: Any, x: float, y: float) -> tuple[Rect, list[str]]:
    """The place that a target's tooltip must keep clear of, and its lines."""
    plane, reach = screen.chooser and screen.chooser.plane, 8 * screen.band.viewport.scale
    around = Rect(x - reach, y - reach, x + reach, y + reach)
    if isinstance(target, Button):
        return target.rect, [target.tip]
    if isinstance(target, Bar) and plane:
        return target.cell, _bar_lines(target, plane)
    if isinstance(target, PartRow) and plane:
        return target.rect, [plane.view.plan.unknowns[target.unknown].label]
    if isinstance(target, BandTarget):
        return around._replace(bottom=target.box.rect.bottom), _band_lines(target)
    if isinstance(target, LaneTarget) and screen.lane:
        return around._replace(bottom=screen.lane.rect.bottom), _lane_lines(target, screen.lane)
    return around, ["Drag to resize"] * (target == "GRIP")


def paint_hover(screen: Screen, target: Any, x: float, y: float, colours: Palette) -> Canvas:
    canvas, (area, *_, scale) = Canvas(), screen.band.viewport
    clear, paragraphs = describe(screen, target, x, y)
    if isinstance(target, Bar) or (isinstance(target, Button) and target.is_enabled):
        canvas.rect(clear, with_alpha(colours.text, 0.14))
    elif isinstance(target, LaneTarget) and target.handle and (lane := screen.lane):
        place = lane.hint_place if target.kind == "HINT" and lane.hint_place else lane.place_of(target.handle)
        canvas.smooth_disc(*place, 9 * scale, with_alpha(colours.text, 0.25))
    pad, step = round(_PAD_PIXELS * scale), round(_LINE_PIXELS * scale)
    most = min(_WIDTH_PIXELS * scale, area.width - 2 * pad)
    lines = [
        (line, colours.faint if number else colours.text)
        for number, paragraph in enumerate(paragraphs)
        for line in wrapped(paragraph, most)
    ][:_MAX_LINES]
    if not lines:
        return canvas
    width, height = (
        min(max(text_width(line) for line, _ in lines), most) + 2 * pad + 1,
        len(lines) * step + pad,
    )
    left = round(max(min(clear.left + pad, area.right - width), area.left))
    top = clear.bottom - pad if clear.bottom - pad - height > area.bottom else clear.top + pad + height
    if isinstance(target, Bar) and (chooser := screen.chooser) and chooser.parts:
        # Beside the plane, so that it hides none of the bars being compared.
        left = round(max(chooser.parts[0].rect.right + pad - width, area.left))
        top = min((clear.bottom + clear.top + height) / 2, chooser.parts[-1].rect.bottom - pad)
        top = max(top, chooser.rect.bottom + pad + height)
    box = Rect(left, round(top - height), round(left + width), round(top))
    canvas.rounded(box.inset(-max(1, round(scale))), mixed(colours.ground, colours.text, 0.35), 5 * scale)
    canvas.rounded(box, colours.ground, 4 * scale)
    for number, (line, colour) in enumerate(lines):
        line_top = box.top - pad / 2 - number * step
        canvas.label(line, (left + pad, line_top - step, box.right - pad + 1, line_top), colour)
    return canvas
