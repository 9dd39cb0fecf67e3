"""Where everything in the piano roll is, and what lies under a point."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from ...engine.audio.catalog import is_drum_kit
from ...engine.score.drums import DRUM_KEY_BY_NAME
from ...engine.score.model import Motif, Note
from ..pixels import Rect
from .stance import Stance, VoiceKey, voice_of

HEAD_PIXELS = 26
_EDGE_PIXELS = 4
_RULER_PIXELS = 16
_KEYS_PIXELS = 62
_VELOCITY_PIXELS = 44
_HANDLE_PIXELS = 7
_LEAST_NOTE_PIXELS = 3
_ROW_PIXELS = (4, 22)
_LEAST_FITTED_ROW_PIXELS = 10
_LEAST_DRUM_ROW_PIXELS = 13
_MOST_BARS_FITTED = 16
_BUTTONS = (("CLOSE", 24), ("PLAY", 44), ("SNAP", 74))
_CHIP_PIXELS = 84
_TITLE_PIXELS = 130
_USUAL_DRUMS = ("kick", "rim", "snare", "clap", "floortom", "hat", "midtom", "openhat", "crash", "ride")
_MIDDLE_C = 60


class Target(NamedTuple):
    kind: str
    """A button's name, or EDGE, VOICE, END, KEY, NOTE, NOTE_END, GRID, VELOCITY or FRAME."""
    note: Note | None = None
    voice: VoiceKey | None = None


@dataclass(frozen=True, eq=False)
class Roll:
    frame: Rect
    scale: float
    snap_beats: Fraction
    motif: Motif
    voices: tuple[VoiceKey, ...] = ()
    voice: VoiceKey = ("", "")
    rows: Sequence[int] = range(128)
    """The pitch of each row, from the lowest."""
    bottom_row: float = 0.0
    rows_shown: float = 12.0
    first_beat: float = 0.0
    beats_shown: float = 4.0
    notice: str = ""
    """Shown in place of the notes."""
    is_editable: bool = True

    @property
    def has_drums(self) -> bool:
        return is_drum_kit(self.voice[1])

    @cached_property
    def head(self) -> Rect:
        return self.frame._replace(bottom=self.frame.top - HEAD_PIXELS * self.scale)

    @cached_property
    def grid(self) -> Rect:
        return _grid_rect(self.frame, self.scale)

    @property
    def lane(self) -> Rect:
        """Of the velocities."""
        return self.grid._replace(
            bottom=self.frame.bottom + 3 * self.scale, top=self.grid.bottom - 4 * self.scale
        )

    @cached_property
    def buttons(self) -> list[tuple[Rect, Target]]:
        """From the right of the head, and then a chip for each voice."""
        bottom, top, gap = self.head.bottom + 3 * self.scale, self.head.top - 5 * self.scale, 3 * self.scale
        found, right = [], self.head.right - gap
        for name, width in _BUTTONS[: 1 if self.notice else None]:
            found.append((Rect(right - width * self.scale, bottom, right, top), Target(name)))
            right -= width * self.scale + gap
        left = self.head.left + min(_TITLE_PIXELS * self.scale, (right - self.head.left) / 4)
        step = min(_CHIP_PIXELS * self.scale, (right - left - gap) / max(1, len(self.voices)))
        for index, voice in enumerate(self.voices):
            chip = Rect(left + index * step, bottom, left + (index + 1) * step - min(gap, step / 4), top)
            found.append((chip, Target("VOICE", voice=voice)))
        return found

    def x_at(self, beats: Fraction | float) -> float:
        return self.grid.left + (float(beats) - self.first_beat) * self.grid.width / self.beats_shown

    def beats_at(self, x: float) -> float:
        return self.first_beat + (x - self.grid.left) * self.beats_shown / self.grid.width

    def y_at(self, row: float) -> float:
        """Of the row's lower edge."""
        return self.grid.bottom + (row - self.bottom_row) * self.grid.height / self.rows_shown

    def row_at(self, y: float) -> int:
        row = self.bottom_row + (y - self.grid.bottom) * self.rows_shown / self.grid.height
        return min(max(int(row // 1), 0), len(self.rows) - 1)

    def row_of(self, note: Note) -> float | None:
        """None for a note that this view has no row for. Drums show alone."""
        if self.has_drums:
            return self.rows.index(round(note.pitch)) if voice_of(note) == self.voice else None
        return None if is_drum_kit(note.instrument) else note.pitch

    def velocity_at(self, y: float) -> int:
        return min(max(round(127 * (y - self.lane.bottom) / self.lane.height), 1), 127)

    @cached_property
    def boxes(self) -> list[tuple[Rect, Note]]:
        """The notes in the visible stretch of time, whole, with those of the active voice last."""
        return sorted(self._boxes(), key=lambda box: voice_of(box[1]) == self.voice)

    def _boxes(self) -> Iterator[tuple[Rect, Note]]:
        for note in self.motif.notes:
            left = self.x_at(note.start_beats)
            right = max(
                left + float(note.length_beats) * self.grid.width / self.beats_shown,
                left + _LEAST_NOTE_PIXELS * self.scale,
            )
            if left < self.grid.right and right > self.grid.left and (row := self.row_of(note)) is not None:
                yield Rect(left, self.y_at(row), right, self.y_at(row + 1)), note

    def target_at(self, x: float, y: float) -> Target | None:
        if not self.frame.contains(x, y):
            return None
        if y >= self.frame.top - _EDGE_PIXELS * self.scale:
            return Target("EDGE")
        if y >= self.head.bottom or self.notice:
            return next((target for rect, target in self.buttons if rect.contains(x, y)), Target("FRAME"))
        if y > self.grid.top:
            is_on_end = abs(x - self.x_at(self.motif.length_beats)) <= _HANDLE_PIXELS * self.scale
            return Target("END" if is_on_end else "FRAME")
        if y < self.grid.bottom:
            return Target("VELOCITY" if x >= self.grid.left else "FRAME")
        if x < self.grid.left:
            return Target("KEY")
        for rect, note in reversed(self.boxes):
            # Another voice's notes must not stand in the way of drawing.
            if rect.contains(x, y) and (voice_of(note) == self.voice or not self.is_editable):
                is_on_end = x > rect.right - min(_HANDLE_PIXELS * self.scale, rect.width / 3)
                return Target("NOTE_END" if is_on_end else "NOTE", note)
        under = (note for rect, note in reversed(self.boxes) if rect.contains(x, y))
        return Target("GRID", voice=next(map(voice_of, under), None))


def _grid_rect(frame: Rect, scale: float) -> Rect:
    lane = min(_VELOCITY_PIXELS * scale, frame.height / 6)
    top = frame.top - (HEAD_PIXELS + _RULER_PIXELS) * scale
    return Rect(frame.left + _KEYS_PIXELS * scale, frame.bottom + lane, frame.right - scale, top)


def lay_out_roll(
    frame: Rect,
    scale: float,
    snap_beats: Fraction,
    motif: Motif,
    stance: Stance,
    instrument: str,
    *,
    is_editable: bool = True,
) -> Roll:
    """Settles the voice and the view of `stance` where they are open. `instrument` is for a silent motif."""
    by_voice: dict[VoiceKey, list[float]] = {}
    for note in motif.notes:
        by_voice.setdefault(voice_of(note), []).append(note.pitch)
    if stance.voice is None:
        highest = sorted(by_voice, key=lambda voice: (is_drum_kit(voice[1]), -max(by_voice[voice])))
        stance.voice = highest[0] if highest else (instrument, instrument)
    own, has_drums = by_voice.setdefault(stance.voice, []), is_drum_kit(stance.voice[1])
    rows: Sequence[int] = range(128)
    if has_drums != bool(stance.drum_rows):
        stance.refit()
    if has_drums:
        usual = (DRUM_KEY_BY_NAME[name] for name in _USUAL_DRUMS)
        rows = stance.drum_rows = tuple(sorted({*usual, *stance.drum_rows, *map(round, own)}))
    height = _grid_rect(frame, scale).height / scale
    if stance.middle_row is None or stance.rows_shown is None:
        pitched = [pitch for voice in by_voice if not is_drum_kit(voice[1]) for pitch in by_voice[voice]]
        stance.middle_row, stance.rows_shown = _fitted_rows(own, pitched, height)
    least, most = height / _ROW_PIXELS[1], height / (_LEAST_DRUM_ROW_PIXELS if has_drums else _ROW_PIXELS[0])
    rows_shown = min(len(rows), most if has_drums else min(max(stance.rows_shown, least), most))
    stance.middle_row = min(max(stance.middle_row, rows_shown / 2), len(rows) - rows_shown / 2)
    if has_drums and stance.rows_shown != rows_shown:
        stance.middle_row, stance.rows_shown = rows_shown / 2, rows_shown
    bar_beats = float(motif.metre.bar_beats)
    whole_beats = float(motif.length_beats) + max(1.0, min(bar_beats, float(motif.length_beats) / 8))
    beats_shown = min(stance.beats_shown or _MOST_BARS_FITTED * bar_beats, whole_beats)
    stance.first_beat = max(min(stance.first_beat, whole_beats - beats_shown), 0.0)
    voices = tuple(sorted(by_voice, key=lambda voice: (is_drum_kit(voice[1]), voice)))
    view = (stance.middle_row - rows_shown / 2, rows_shown, stance.first_beat, beats_shown)
    return Roll(
        frame,
        scale,
        snap_beats,
        stance.draft or motif,
        voices,
        stance.voice,
        rows,
        *view,
        is_editable=is_editable,
    )


def _fitted_rows(own: list[float], everything: list[float], height: float) -> tuple[float, float]:
    """The middle row and how many show: all voices if they fit, or else what is near the active one."""
    most = height / _LEAST_FITTED_ROW_PIXELS
    low, high = min(everything, default=_MIDDLE_C) - 3, max(everything, default=_MIDDLE_C + 7) + 4
    if high - low <= most or not own:
        return (low + high) / 2, high - low
    middle = (min(own) + max(own) + 1) / 2
    most = max(most, max(own) - min(own) + 3)
    return min(max(middle, low + most / 2), high - most / 2), most
