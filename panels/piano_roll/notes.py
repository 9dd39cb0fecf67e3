"""The piano roll's notes and velocity stems."""

from ...addon.engine.score.model import Note
from ...addon.host.piano_roll.hints import row_name
from ...addon.host.piano_roll.layout import Roll
from ...addon.host.piano_roll.stance import voice_of
from ...addon.host.pixels import Rect
from ..canvas import Canvas, with_alpha
from ..theme import Palette, ink_on, mixed

_NAMED_NOTE_PIXELS = (26, 9.5)
_NAME_POINTS = 9
_OTHER_VOICE_ALPHA = 0.2


def paint_notes(roll: Roll, selected: frozenset[Note], colours: Palette) -> Canvas:
    """The active voice is solid, and brighter where louder. Marks show its notes that are out of view."""
    canvas, grid, lane, scale = Canvas(), roll.grid, roll.lane, roll.scale
    for whole, note in roll.boxes:
        own, is_active = colours.part(roll.voices.index(voice_of(note))), voice_of(note) == roll.voice
        left, right = round(max(whole.left, grid.left)), round(min(whole.right - scale, grid.right))
        rect = Rect(left, round(max(whole.bottom, grid.bottom)), right, round(min(whole.top, grid.top)))
        if not is_active:
            if rect.height > 0:
                canvas.rect(rect, with_alpha(own, _OTHER_VOICE_ALPHA))
            continue
        is_selected = note in selected
        if whole.left >= grid.left:
            top, ink = lane.bottom + lane.height * note.velocity / 127, colours.text if is_selected else own
            canvas.rect((left, lane.bottom, left + 2 * scale, top), ink)
            canvas.rect((left, top - 2 * scale, min(left + 6 * scale, grid.right), top), ink)
        if rect.height <= 0:
            edge = grid.top - 2 * scale if whole.top > grid.top else grid.bottom
            canvas.rect((left, edge, right, edge + 2 * scale), own)
            continue
        fill = mixed(
            mixed(own, colours.ground, 0.3), mixed(own, (1.0, 1.0, 1.0, 1.0), 0.3), note.velocity / 127
        )
        fill = mixed(fill, colours.text, 0.55) if is_selected else fill
        canvas.rect(rect, fill)
        canvas.outline(rect, colours.text if is_selected else mixed(own, colours.ground, 0.7), scale)
        is_roomy = (
            rect.width >= _NAMED_NOTE_PIXELS[0] * scale
            and min(whole.height, rect.height + 1) >= _NAMED_NOTE_PIXELS[1] * scale
        )
        if is_roomy and not roll.has_drums:
            label = rect._replace(left=left + 3 * scale)
            canvas.label(row_name(roll, note.pitch), label, ink_on(fill), points=_NAME_POINTS)
    return canvas
