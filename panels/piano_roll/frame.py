"""The piano roll's head, keys, ruler and grid."""

import math
import textwrap

from ...addon.host.piano_roll.hints import row_name
from ...addon.host.piano_roll.layout import Roll, Target
from ...addon.host.piano_roll.stance import Stance
from ...addon.host.pixels import Rect
from ...addon.host.properties.view import SNAPS
from ..canvas import Canvas, text_width, with_alpha
from ..theme import Palette, ink_on, mixed

_BLACK_KEYS = (1, 3, 6, 8, 10)
_SMALL_POINTS = 9
_LEAST_LINE_GAP_PIXELS = 6
_LEAST_NUMBER_GAP_PIXELS = 30
_NAMED_ROW_PIXELS = 12
_LETTER_PIXELS = 6.5
_SNAP_NAMES = {snap[0]: snap[1] for snap in SNAPS}


def paint_frame(roll: Roll, colours: Palette, *, is_playing: bool = False) -> Canvas:
    canvas, scale = Canvas(), roll.scale
    canvas.rect(roll.frame, colours.ground)
    canvas.rect(roll.head, colours.raised)
    middle, top = (roll.head.left + roll.head.right) / 2, roll.head.top - scale
    canvas.rect((middle - 20 * scale, top - 2 * scale, middle + 20 * scale, top), colours.faint)
    title_right = min((rect.left for rect, _ in roll.buttons), default=roll.head.right)
    title = Rect(
        roll.head.left + 6 * scale, roll.head.bottom, title_right - 4 * scale, roll.head.top - 2 * scale
    )
    canvas.label(roll.motif.name or "Piano Roll", title, colours.text)
    for rect, target in roll.buttons:
        _paint_button(canvas, roll, rect, target, colours, is_playing)
    if roll.notice:
        lines = textwrap.wrap(roll.notice, int(roll.frame.width / scale / _LETTER_PIXELS) - 4)
        for index, line in enumerate(lines[: int(roll.grid.height / scale / 16)], 2):
            canvas.text(
                line, roll.frame.left + 12 * scale, roll.head.bottom - index * 16 * scale, colours.text
            )
    else:
        _paint_rows(canvas, roll, colours)
        _paint_beats(canvas, roll, colours)
    canvas.outline(roll.frame, mixed(colours.ground, colours.text, 0.25), scale)
    return canvas


def _paint_button(
    canvas: Canvas, roll: Roll, rect: Rect, target: Target, colours: Palette, is_playing: bool
) -> None:
    fill, ink = colours.button, colours.button_text
    if target.voice:
        own, text = colours.part(roll.voices.index(target.voice)), target.voice[0]
        fill = own if target.voice == roll.voice else mixed(colours.ground, own, 0.28)
        ink = ink_on(fill)
    else:
        words = {"CLOSE": "×", "PLAY": "Stop" if is_playing else "Play"}
        text = words.get(target.kind) or f"Grid {_SNAP_NAMES[str(roll.snap_beats)]}"
    canvas.rounded(rect, fill, 3 * roll.scale)
    canvas.label(text, rect.inset(2 * roll.scale), ink, align=0.5)


def _paint_rows(canvas: Canvas, roll: Roll, colours: Palette) -> None:
    grid, scale = roll.grid, roll.scale
    light, dark = (mixed(colours.ground, colours.text, share) for share in (0.09, 0.03))
    left, right = roll.frame.left, grid.left - scale
    for row in range(roll.row_at(grid.bottom), roll.row_at(grid.top) + 1):
        pitch, low, high = roll.rows[row], round(roll.y_at(row)), round(roll.y_at(row + 1))
        bottom, top = max(low, grid.bottom), min(high, grid.top)
        if top <= bottom:
            continue
        is_dark = row % 2 == 1 if roll.has_drums else pitch % 12 in _BLACK_KEYS
        canvas.rect((grid.left, bottom, grid.right, top), dark if is_dark else light)
        key = dark if is_dark else light
        if not roll.has_drums:
            key = (0.8, 0.8, 0.8, 1.0)
            canvas.rect((left, bottom, right, top), key)
            if is_dark:
                canvas.rect((left, bottom, left + (right - left) / 2, top), (0.08, 0.08, 0.08, 1.0))
            elif pitch % 12 in (0, 5) and low >= grid.bottom:
                canvas.rect((left, low, grid.right, low + scale), with_alpha(colours.ground, 0.7))
        is_named = (
            roll.has_drums or pitch % 12 == 0 or (not is_dark and high - low >= _NAMED_ROW_PIXELS * scale)
        )
        if is_named and top - bottom >= 0.95 * (high - low):
            label = Rect(left + 3 * scale, low + scale, right - 3 * scale, high + scale)
            canvas.label(row_name(roll, pitch), label, ink_on(key), align=1.0, points=_SMALL_POINTS)
    canvas.rect(roll.lane, dark)
    label = roll.lane._replace(left=left, right=right - 3 * scale)
    canvas.label("velocity", label, colours.faint, align=1.0, points=_SMALL_POINTS)


def _paint_beats(canvas: Canvas, roll: Roll, colours: Palette) -> None:
    grid, scale, metre = roll.grid, roll.scale, roll.motif.metre
    beat_pixels = grid.width / roll.beats_shown / scale
    bars = max(1, 2 ** math.ceil(math.log2(_LEAST_NUMBER_GAP_PIXELS / beat_pixels / metre.bar_beats)))
    for step, alpha in ((roll.snap_beats, 0.04), (metre.pulse_beats, 0.09), (bars * metre.bar_beats, 0.28)):
        is_bar = alpha > 0.2
        if step * beat_pixels < _LEAST_LINE_GAP_PIXELS:
            continue
        for index in range(math.ceil(roll.first_beat / step), math.ceil(roll.beats_at(grid.right) / step)):
            x = round(roll.x_at(index * step))
            top = roll.head.bottom if is_bar else grid.top
            canvas.rect((x, roll.lane.bottom, x + scale, top), with_alpha(colours.text, alpha))
            if is_bar and index * step < roll.motif.length_beats:
                label = Rect(x + 4 * scale, grid.top, grid.right, top)
                canvas.label(str(index * bars + 1), label, colours.faint, points=_SMALL_POINTS)
    ruler = Rect(roll.frame.left, grid.top, grid.left - 4 * scale, roll.head.bottom)
    canvas.label(f"{metre.count}/{metre.unit}", ruler, colours.faint, align=1.0, points=_SMALL_POINTS)
    end = round(roll.x_at(roll.motif.length_beats))
    if end < grid.right:
        canvas.rect(
            (max(end, grid.left), roll.lane.bottom, grid.right, grid.top), with_alpha(colours.ground, 0.65)
        )
    if grid.left <= end < grid.right:
        canvas.rect((end, roll.lane.bottom, end + scale, roll.head.bottom), colours.accent)
        tip = (end - 8 * scale, (grid.top + roll.head.bottom) / 2)
        canvas.triangle((end, grid.top + scale), (end, roll.head.bottom - scale), tip, colours.accent)


def paint_passing(roll: Roll, stance: Stance, playhead_beats: float | None, colours: Palette) -> Canvas:
    """The selection box, the playhead, and the hint, which stands above the roll."""
    canvas, grid, scale = Canvas(), roll.grid, roll.scale
    if stance.box:
        canvas.rect(stance.box, with_alpha(colours.text, 0.1))
        canvas.outline(stance.box, colours.faint, scale)
    if playhead_beats is not None and grid.left <= (x := roll.x_at(playhead_beats)) < grid.right:
        canvas.rect((x, grid.bottom, x + 2 * scale, grid.top), colours.accent)
    if stance.hint and stance.draft is None:
        right = min(roll.frame.left + text_width(stance.hint) + 14 * scale, roll.frame.right)
        tip = Rect(roll.frame.left, roll.frame.top + 2 * scale, right, roll.frame.top + 22 * scale)
        canvas.rounded(tip, colours.ground, 3 * scale)
        canvas.label(stance.hint, tip.inset(6 * scale), colours.text)
    return canvas
