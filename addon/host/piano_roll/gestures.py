"""What presses, drags and keys do to the notes. Each gives a draft, which an operator stores."""

from collections.abc import Callable, Iterable
from fractions import Fraction

from ...engine.score.model import DEFAULT_VELOCITY, Motif, Note
from ..pixels import Rect
from .layout import Roll, Target
from .stance import Stance, voice_of

Drag = Callable[[float, float], None]
"""Called with the pointer's place at every move."""
_STILL_PIXELS = 3
_STEM_REACH_PIXELS = 6


def chosen_notes(roll: Roll, stance: Stance) -> list[Note]:
    """The selection, without what an undo or typing has taken away."""
    return [note for note in roll.motif.notes if note in stance.selected]


def _draft(roll: Roll, stance: Stance, removed: Iterable[Note], added: Iterable[Note]) -> None:
    """The added notes become the selection. One replaces any of its voice with the same start and pitch."""
    gone, new = set(removed), {(note.start_beats, note.pitch, voice_of(note)): note for note in added}
    others = (
        note
        for note in roll.motif.notes
        if note not in gone and (note.start_beats, note.pitch, voice_of(note)) not in new
    )
    stance.draft = roll.motif._replace(notes=tuple(sorted((*others, *new.values()))))
    stance.selected = frozenset(new.values())


def _steps(roll: Roll, beats: float) -> Fraction:
    return round(beats / roll.snap_beats) * roll.snap_beats


def move(
    roll: Roll, stance: Stance, notes: list[Note], beats: Fraction, rows: int, *, copy: bool = False
) -> None:
    """The notes keep their distances, and stop at the start and at the highest and lowest rows."""
    places = [roll.row_of(note) or 0 for note in notes]
    if not notes:
        return
    beats = max(beats, -min(note.start_beats for note in notes))
    rows = min(max(rows, -int(min(places))), int(len(roll.rows) - 1 - max(places)))
    moved = [
        note._replace(
            start_beats=note.start_beats + beats,
            pitch=roll.rows[int(place) + rows] if roll.has_drums else note.pitch + rows,
        )
        for note, place in zip(notes, places, strict=True)
    ]
    _draft(roll, stance, () if copy else notes, moved)


def resize(roll: Roll, stance: Stance, notes: list[Note], beats: Fraction) -> None:
    resized = [
        note._replace(length_beats=max(note.length_beats + beats, min(note.length_beats, roll.snap_beats)))
        for note in notes
    ]
    _draft(roll, stance, notes, resized)
    if resized:
        stance.last_length_beats = resized[0].length_beats


def louden(roll: Roll, stance: Stance, notes: list[Note], change: int) -> None:
    _draft(
        roll,
        stance,
        notes,
        [note._replace(velocity=min(max(note.velocity + change, 1), 127)) for note in notes],
    )


def delete(roll: Roll, stance: Stance, notes: list[Note]) -> None:
    _draft(roll, stance, notes, ())


def duplicate(roll: Roll, stance: Stance, notes: list[Note]) -> None:
    """The copies follow the originals."""
    if notes:
        span = max(note.start_beats + note.length_beats for note in notes) - notes[0].start_beats
        move(roll, stance, notes, -(-span // roll.snap_beats) * roll.snap_beats, 0, copy=True)


def note_at(roll: Roll, stance: Stance, x: float, y: float) -> Note:
    """The note that a click would add. It is as loud as the nearest of its voice."""
    start = max(Fraction(roll.beats_at(x)) // roll.snap_beats, 0) * roll.snap_beats
    own = (note for note in roll.motif.notes if voice_of(note) == roll.voice)
    nearest = min(own, key=lambda note: abs(note.start_beats - start), default=None)
    length = roll.snap_beats if roll.has_drums else stance.last_length_beats
    return Note(
        start,
        length,
        roll.rows[roll.row_at(y)],
        nearest.velocity if nearest else DEFAULT_VELOCITY,
        *roll.voice,
    )


def press(
    roll: Roll, stance: Stance, target: Target, x: float, y: float, *, extend: bool = False
) -> Drag | None:
    """Begin what a press on `target` does. `extend` adds to the selection."""
    if target.note and (extend or not roll.is_editable):
        stance.pick_voice(voice_of(target.note))
        stance.selected ^= {target.note}
        return None
    if not roll.is_editable:
        return None
    if target.kind == "VELOCITY":
        return _paint_velocities(roll, stance, x, y)
    if target.kind == "END":
        return _after_a_move(roll, x, y, lambda to_x, to_y: _set_end(roll, stance, to_x))
    if target.kind == "GRID":
        return _select_in_box(roll, stance, x, y) if extend else _add(roll, stance, x, y)
    if target.note is None:
        return None
    if target.note not in stance.selected:
        stance.selected = frozenset([target.note])
    notes, stance.last_length_beats = chosen_notes(roll, stance), target.note.length_beats

    def drag(to_x: float, to_y: float) -> None:
        beats = _steps(roll, roll.beats_at(to_x) - roll.beats_at(x))
        if target.kind == "NOTE_END":
            resize(roll, stance, notes, beats)
        else:
            move(roll, stance, notes, beats, roll.row_at(to_y) - roll.row_at(y))

    return _after_a_move(roll, x, y, drag)


def _after_a_move(roll: Roll, x: float, y: float, drag: Drag) -> Drag:
    """A hand that shakes during a click must change nothing."""
    has_moved = False

    def guarded(to_x: float, to_y: float) -> None:
        nonlocal has_moved
        has_moved |= max(abs(to_x - x), abs(to_y - y)) > _STILL_PIXELS * roll.scale
        if has_moved:
            drag(to_x, to_y)

    return guarded


def _add(roll: Roll, stance: Stance, x: float, y: float) -> Drag:
    note = note_at(roll, stance, x, y)
    _draft(roll, stance, (), [note])

    def drag(to_x: float, to_y: float) -> None:
        steps = (Fraction(roll.beats_at(to_x)) - note.start_beats) // roll.snap_beats + 1
        stance.last_length_beats = max(steps, 1) * roll.snap_beats
        drawn = note._replace(length_beats=stance.last_length_beats, pitch=roll.rows[roll.row_at(to_y)])
        _draft(roll, stance, (), [drawn])

    return _after_a_move(roll, x, y, drag)


def _select_in_box(roll: Roll, stance: Stance, x: float, y: float) -> Drag:
    before = stance.selected

    def drag(to_x: float, to_y: float) -> None:
        box = stance.box = Rect(min(x, to_x), min(y, to_y), max(x, to_x), max(y, to_y))
        stance.selected = before.union(
            note
            for rect, note in roll.boxes
            if voice_of(note) == roll.voice
            and (
                rect.left < box.right
                and box.left < rect.right
                and rect.bottom < box.top
                and box.bottom < rect.top
            )
        )

    return drag


def _set_end(roll: Roll, stance: Stance, x: float) -> None:
    """The end stops short of no note."""
    last_start = max((note.start_beats for note in roll.motif.notes), default=Fraction(0))
    least = (last_start // roll.snap_beats + 1) * roll.snap_beats
    stance.draft = roll.motif._replace(length_beats=max(_steps(roll, roll.beats_at(x)), least))


def _paint_velocities(roll: Roll, stance: Stance, x: float, y: float) -> Drag:
    """Every stem that the pointer passes takes its height. With a selection, only its stems do."""
    chosen = chosen_notes(roll, stance)
    stems = [(rect.left, note) for rect, note in roll.boxes if voice_of(note) == roll.voice]
    reach = _STEM_REACH_PIXELS * roll.scale
    if any(abs(stem - x) <= reach for stem, note in stems if note in chosen):
        stems = [(stem, note) for stem, note in stems if note in chosen]
    painted: dict[Note, Note] = {}
    last_x = x

    def drag(to_x: float, to_y: float) -> None:
        nonlocal last_x
        low, high, last_x = min(last_x, to_x) - reach, max(last_x, to_x) + reach, to_x
        painted.update(
            {
                note: note._replace(velocity=roll.velocity_at(to_y))
                for stem, note in stems
                if low <= stem <= high
            }
        )
        notes = tuple(sorted(painted.get(note, note) for note in roll.motif.notes))
        stance.draft = Motif(roll.motif.name, roll.motif.length_beats, notes, roll.motif.metre)
        stance.selected = frozenset(painted.get(note, note) for note in chosen)

    drag(x, y)
    return drag


def scroll(roll: Roll, stance: Stance, right_pixels: float, up_pixels: float) -> None:
    stance.first_beat = roll.first_beat + right_pixels * roll.beats_shown / roll.grid.width
    stance.middle_row = roll.bottom_row + roll.rows_shown * (0.5 + up_pixels / roll.grid.height)


def zoom(roll: Roll, stance: Stance, x: float, factor: float) -> None:
    """The beat under `x` stays there."""
    stance.beats_shown = max(roll.beats_shown * factor, 1.0)
    stance.first_beat = roll.beats_at(x) - (x - roll.grid.left) / roll.grid.width * stance.beats_shown


def zoom_rows(roll: Roll, stance: Stance, factor: float) -> None:
    if not roll.has_drums:
        stance.rows_shown = roll.rows_shown * factor
