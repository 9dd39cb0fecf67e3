"""Writes a motif as the text that a musician would have typed for it."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby

from ..errors import CuesmithError, LimitError
from .lanes import Chord, Slot, lanes_of, slots_by_bar, voices_from_the_top
from .model import DEFAULT_VELOCITY, Metre, Motif, Note
from .notation_signs import ARTICULATION_BY_SIGN, MAX_EVENTS, VELOCITY_BY_DYNAMIC, usual_tuplet_span
from .notation_words import LETTER_BY_BEATS, beats_to_length, heading_for, pitch_to_word

_SIGN_BY_ARTICULATION = {name: sign for sign, name in ARTICULATION_BY_SIGN.items()}
_DYNAMIC_BY_VELOCITY = {velocity: name for name, velocity in VELOCITY_BY_DYNAMIC.items()}
_TUPLET_COUNTS = (3, 5, 7, 9, 11, 13)
_LINE_CHARACTERS = 90
_LEADING_DYNAMIC = re.compile(r"^(?:[pmfv0-9]+ )?")


def motif_to_text(motif: Motif, *, instrument: str | None = None, multiline: bool = False) -> str:
    """Text that `parse_motif` reads back to `motif`, with its notes sorted.

    Every voice names its instrument, unless that is `instrument`, which `parse_motif` must then be given too.
    The text is one line, for a Blender field, unless `multiline`.
    """
    for note in motif.notes:
        if not (
            note.start_beats >= 0 < note.length_beats and 0 <= note.pitch <= 127 and 1 <= note.velocity <= 127
        ):
            raise CuesmithError(
                f"Motif '{motif.name}' has a note that cannot be written: pitch {note.pitch:g}, velocity "
                f"{note.velocity}, {note.length_beats} beats long, at beat {note.start_beats}."
            )
    end_beats = max((note.start_beats + note.length_beats for note in motif.notes), default=Fraction(0))
    settings = [f"{motif.metre.count}/{motif.metre.unit}"] if motif.metre != Metre() else []
    if end_beats > motif.length_beats:
        settings.append(f"length {motif.length_beats}")
    lanes = [
        (heading_for(*key, instrument), lane)
        for key, notes in voices_from_the_top(
            motif.notes, key=lambda note: (note.voice, note.instrument)
        ).items()
        for lane in lanes_of(notes, key=lambda note: note.articulation == "legato")
    ]
    # Every bar of every lane takes at least one note or rest.
    if sum(_end_beats(lane) for _, lane in lanes) > MAX_EVENTS * motif.metre.bar_beats:
        raise LimitError(f"As text, this motif would pass the limit of {MAX_EVENTS:,} notes and rests.")
    lines = [" ".join(settings)] if settings else []
    for index, (heading, lane) in enumerate(lanes or [("", [])]):
        # One voice rests to the end, so that the motif keeps its length.
        lane_end = _end_beats(lane)
        if index == 0 and end_beats < motif.length_beats:
            lane_end = motif.length_beats
        bar_count = -(-lane_end // motif.metre.bar_beats)
        bar_ends = [min(motif.metre.bar_beats * (bar + 1), lane_end) for bar in range(bar_count)]
        bars = _LaneWriter().bars(slots_by_bar(lane, bar_ends))
        lines.append(f"{heading} {_wrapped(bars) if multiline else ' | '.join(bars)}".lstrip())
    return "\n".join(lines) + "\n" if multiline else "; ".join(lines)


def _end_beats(lane: list[Chord]) -> Fraction:
    return lane[-1][0].start_beats + lane[-1][0].length_beats if lane else Fraction(0)


def _wrapped(bars: list[str]) -> str:
    rows = [bars[0]]
    for bar in bars[1:]:
        if len(rows[-1]) + len(bar) > _LINE_CHARACTERS:
            rows.append(f"  | {bar}")
        else:
            rows[-1] += f" | {bar}"
    return "\n".join(rows)


def _is_legato(slot: Slot) -> bool:
    return bool(slot.notes) and slot.notes[0].articulation == "legato"


def _tuplet_at(slots: Sequence[Slot], first: int) -> tuple[int, int]:
    """The number of the tuplet that begins at `first` and how many slots it covers, or (1, 1) for none."""
    denominator = slots[first].length_beats.denominator
    count = denominator // (denominator & -denominator)
    if count in _TUPLET_COUNTS:
        total_beats = Fraction(0)
        for index in range(first, len(slots)):
            if slots[index].length_beats * count / usual_tuplet_span(count) not in LETTER_BY_BEATS:
                break
            total_beats += slots[index].length_beats
            if total_beats.denominator.bit_count() == 1:
                return count, index + 1 - first
    return 1, 1


class _LaneWriter:
    """Remembers the length and dynamic in force, so that only changes are written."""

    def __init__(self) -> None:
        self.written_beats: Fraction | None = None
        self.velocity = DEFAULT_VELOCITY
        self.next_velocities: Iterator[int] = iter(())

    def bars(self, slots_in_bars: list[list[Slot]]) -> list[str]:
        struck = [slot for slots in slots_in_bars for slot in slots if slot.notes and slot.is_first]
        self.next_velocities = iter([slot.notes[0].velocity for slot in struck[1:]])
        units: list[tuple[int, str, bool]] = []
        bar_number = 0
        for is_silent, run in groupby(
            slots_in_bars, key=lambda slots: len(slots) == 1 and not slots[0].notes
        ):
            # Empty bars in a row share one pair of bar lines.
            for slots in [[bar[0] for bar in run]] if is_silent else run:
                units += [(bar_number, *unit) for unit in self._units(slots)]
                bar_number += 1
        words = _slurred([unit[1:] for unit in units])
        return [
            " ".join(word for _, word in bar)
            for _, bar in groupby(zip(units, words, strict=True), key=lambda pair: pair[0][0])
        ]

    def _units(self, slots: list[Slot]) -> Iterator[tuple[str, bool]]:
        """Each note, run of equal notes or tuplet, and whether all of it is legato."""
        index = 0
        while index < len(slots):
            count, size = _tuplet_at(slots, index)
            if count > 1:
                scale = Fraction(count, usual_tuplet_span(count))
                inner = [(self._event(slot, scale), _is_legato(slot)) for slot in slots[index : index + size]]
                is_legato = all(flag for _, flag in inner)
                words = [word for word, _ in inner] if is_legato else _slurred(inner)
                yield f"{count}({' '.join(words)})", is_legato
            else:
                size = _repeats_at(slots, index)
                yield self._event(slots[index], times=size), _is_legato(slots[index])
            index += size

    def _event(self, slot: Slot, scale: Fraction = Fraction(1), *, times: int = 1) -> str:
        dynamic, marks = "", ""
        heads = [pitch_to_word(note.pitch, note.instrument) for note in slot.notes]
        if slot.notes and slot.is_first:
            dynamic = self._dynamic(slot.notes, times)
            own_marks = [self._marks(note) for note in slot.notes]
            if len(set(own_marks)) == 1:
                marks = own_marks[0]
            else:
                heads = [head + mark for head, mark in zip(heads, own_marks, strict=True)]
        head = f"[{' '.join(heads)}]" if len(heads) > 1 else heads[0] if heads else "r"
        written_beats = slot.length_beats * scale
        length = "" if written_beats == self.written_beats else f":{beats_to_length(written_beats)}"
        self.written_beats = written_beats
        tie = "~" if slot.notes and not slot.is_last else ""
        return f"{dynamic}{head}{length}{marks}{tie}{f'*{times}' if times > 1 else ''}"

    def _dynamic(self, chord: Sequence[Note], times: int) -> str:
        """A dynamic for a velocity that has a name or that lasts. Any other goes on the note."""
        following = [next(self.next_velocities, None) for _ in range(times)]
        velocity = chord[0].velocity
        if velocity == self.velocity or any(note.velocity != velocity for note in chord):
            return ""
        if velocity not in following and (
            velocity not in _DYNAMIC_BY_VELOCITY or following[0] not in (None, *_DYNAMIC_BY_VELOCITY)
        ):
            return ""
        self.velocity = velocity
        return _DYNAMIC_BY_VELOCITY.get(velocity, f"v{velocity}") + " "

    def _marks(self, note: Note) -> str:
        velocity = "" if note.velocity == self.velocity else f"@{note.velocity}"
        return _SIGN_BY_ARTICULATION.get(note.articulation, "") + velocity


def _repeats_at(slots: list[Slot], first: int) -> int:
    """How many equal slots to write as one. Two read better in full."""

    def look(slot: Slot) -> tuple:
        return (
            slot.length_beats,
            [note[2:] for note in slot.notes],
            not slot.notes or (slot.is_first and slot.is_last),
        )

    wanted = look(slots[first])
    end = first + 1
    while wanted[-1] and end < len(slots) and look(slots[end]) == wanted:
        end += 1
    return end - first if end - first > 2 else 1


def _slurred(units: Sequence[tuple[str, bool]]) -> list[str]:
    """The words, with brackets round each run of legato ones."""
    words = []
    for is_legato, run in groupby(units, key=lambda unit: unit[1]):
        run_words = [word for word, _ in run]
        if is_legato:
            run_words[0] = _LEADING_DYNAMIC.sub(r"\g<0>(", run_words[0])
            run_words[-1] += ")"
        words += run_words
    return words
