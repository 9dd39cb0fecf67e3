"""Writes the measures of one part."""

import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple
from xml.etree.ElementTree import Element

from ...score.lanes import Chord, slots_by_bar
from ...score.model import Note
from ...score.notation_signs import usual_tuplet_span
from ..bars import WrittenBar
from .directions import DIRECTIONS_A_BEAT, Direction, add_direction, dynamic_directions
from .elements import add, add_fields
from .layout import LANES_A_STAFF, Part
from .rhythm import Value, bar_values, beams
from .spelling import accidentals, drum_place, spelled

_ARTICULATIONS = {"staccato": "staccato", "tenuto": "tenuto", "accent": "accent", "marcato": "strong-accent"}
_CLEF_LINES = {"G": 2, "F": 4}
_FORTE_VELOCITY = 90
"""MusicXML gives loudness as a percentage of this."""


class _Lane(NamedTuple):
    staff: int
    number: int
    """The voice's, from 1, with room for all lanes of the staves above."""
    values: list[list[Value]]
    """By bar."""
    slurs: dict[Fraction, str]


def drum_id(part_id: str, key: int) -> str:
    return f"{part_id}-D{key}"


def _slurs(lane: list[Chord]) -> Iterator[tuple[Fraction, str]]:
    """The starts of the chords on which slurs start and stop."""
    for is_legato, run in groupby(lane, key=lambda chord: chord[0].articulation == "legato"):
        starts = [chord[0].start_beats for chord in run]
        if is_legato and len(starts) > 1:
            yield from ((starts[0], "start"), (starts[-1], "stop"))


class PartWriter:
    def __init__(self, part: Part, part_id: str, bars: Sequence[WrittenBar], fifths: int) -> None:
        self._part, self._id, self._bars, self._fifths = part, part_id, bars, fifths
        self._is_drums = part.staves[0].clef == "percussion"
        self._lanes = [
            _Lane(number, (number - 1) * LANES_A_STAFF + index + 1, self._values(lane), dict(_slurs(lane)))
            for number, staff in enumerate(part.staves, 1)
            for index, lane in enumerate(staff.lanes)
        ]
        self._divisions = math.lcm(
            DIRECTIONS_A_BEAT,
            *{bar.length_beats.denominator for bar in bars},
            *{value.end.denominator for lane in self._lanes for values in lane.values for value in values},
        )

    def _values(self, lane: list[Chord]) -> list[list[Value]]:
        """No values for a bar in which the lane is silent."""
        slots_in_bars = slots_by_bar(lane, [bar.start_beats + bar.length_beats for bar in self._bars])
        return [
            bar_values(slots, bar) if len(slots) > 1 or slots[0].notes else []
            for slots, bar in zip(slots_in_bars, self._bars, strict=True)
        ]

    def _duration(self, beats: Fraction) -> int:
        return round(beats * self._divisions)

    def write(self, score: Element, conductor: Mapping[int, list[Direction]]) -> None:
        element = add(score, "part", id=self._id)
        dynamics = [dynamic_directions(staff.notes, self._bars) for staff in self._part.staves]
        for index in range(len(self._bars)):
            measure = add(element, "measure", number=index + 1)
            self._add_attributes(measure, index)
            upper = dynamics[0].get(index, [])
            self._add_staff(measure, index, 1, [*conductor.get(index, ()), *upper])
            for staff, marks in enumerate(dynamics[1:], 2):
                own = [
                    mark for mark in marks.get(index, ()) if mark.text not in (other.text for other in upper)
                ]
                self._add_staff(measure, index, staff, own)
        add_fields(measure, "barline", {"bar-style": "light-heavy"}, location="right")

    def _add_attributes(self, measure: Element, index: int) -> None:
        metre = self._bars[index].metre
        if index and metre == self._bars[index - 1].metre:
            return
        attributes = add(measure, "attributes")
        if index == 0:
            add(attributes, "divisions", self._divisions)
            add_fields(attributes, "key", {"fifths": 0 if self._is_drums else self._fifths})
        add_fields(attributes, "time", {"beats": metre.count, "beat-type": metre.unit})
        if index == 0:
            add(attributes, "staves", len(self._part.staves))
            for number, staff in enumerate(self._part.staves, 1):
                add_fields(
                    attributes,
                    "clef",
                    {"sign": staff.clef, "line": _CLEF_LINES.get(staff.clef)},
                    number=number,
                )

    def _add_staff(self, measure: Element, index: int, staff: int, waiting: list[Direction]) -> None:
        bar = self._bars[index]
        lanes = [lane for lane in self._lanes if lane.staff == staff and lane.values[index]]
        struck = (
            note
            for lane in lanes
            for value in lane.values[index]
            if value.is_first
            for note in value.slot.notes
        )
        signs = {} if self._is_drums else accidentals(struck, self._fifths)
        if not lanes:
            self._begin_lane(measure, bar)
            self._add_directions(measure, waiting, staff, Fraction(0), None)
            rest = add(measure, "note")
            add(rest, "rest", measure="yes")
            add(rest, "duration", self._duration(bar.length_beats))
            add(rest, "voice", (staff - 1) * LANES_A_STAFF + 1)
            add(rest, "staff", staff)
        for lane in lanes:
            self._begin_lane(measure, bar)
            for value, states in zip(lane.values[index], beams(lane.values[index], bar.metre), strict=True):
                end = value.end if value.end < bar.length_beats else None
                self._add_directions(measure, waiting, staff, value.start, end)
                self._add_value(measure, value, lane, states, signs)

    def _begin_lane(self, measure: Element, bar: WrittenBar) -> None:
        if measure.find("note") is not None:
            add_fields(measure, "backup", {"duration": self._duration(bar.length_beats)})

    def _add_directions(
        self, measure: Element, waiting: list[Direction], staff: int, start: Fraction, end: Fraction | None
    ) -> None:
        """Take out and add those that fall before `end`, or all that are left."""
        for direction in [direction for direction in waiting if end is None or direction.offset_beats < end]:
            waiting.remove(direction)
            add_direction(measure, direction, self._duration(direction.offset_beats - start), staff)

    def _add_value(
        self, measure: Element, value: Value, lane: _Lane, states: list[str], signs: Mapping[tuple, str]
    ) -> None:
        ties = [kind for kind, is_end in (("stop", value.is_first), ("start", value.is_last)) if not is_end]
        for position, note in enumerate(value.slot.notes or [None]):
            element = add(measure, "note")
            if position:
                add(element, "chord")
            self._add_head(element, note)
            add(element, "duration", self._duration(value.end - value.start))
            for tie in ties if note else ():
                add(element, "tie", type=tie)
            if note and self._is_drums:
                add(element, "instrument", id=drum_id(self._id, round(note.pitch)))
            add(element, "voice", lane.number)
            _add_length(
                element, value, signs.get((note.start_beats, note.pitch)) if note and value.is_first else None
            )
            if note and self._is_drums and (notehead := drum_place(round(note.pitch))[2]):
                add(element, "notehead", notehead)
            add(element, "staff", lane.staff)
            for level, state in enumerate(() if position else states, 1):
                add(element, "beam", state, number=level)
            notations = add(element, "notations")
            for tie in ties if note else ():
                add(notations, "tied", type=tie)
            if not position:
                _add_chord_marks(notations, value, lane)
            if not len(notations):
                element.remove(notations)

    def _add_head(self, element: Element, note: Note | None) -> None:
        if note is None:
            add(element, "rest")
            return
        element.set("dynamics", f"{100 * note.velocity / _FORTE_VELOCITY:.2f}")
        if self._is_drums:
            letter, octave, _ = drum_place(round(note.pitch))
            add_fields(element, "unpitched", {"display-step": letter, "display-octave": octave})
        else:
            letter, alteration, octave = spelled(note.pitch, self._fifths)
            alter = f"{alteration:g}" if alteration else None
            add_fields(element, "pitch", {"step": letter, "alter": alter, "octave": octave})


def _add_length(element: Element, value: Value, accidental: str | None) -> None:
    add(element, "type", value.type_name)
    for _ in range(value.dots):
        add(element, "dot")
    if accidental:
        add(element, "accidental", accidental)
    if value.tuplet:
        count = value.tuplet.parts
        add_fields(
            element, "time-modification", {"actual-notes": count, "normal-notes": usual_tuplet_span(count)}
        )


def _add_chord_marks(notations: Element, value: Value, lane: _Lane) -> None:
    for name in sorted({note.articulation for note in value.slot.notes} & set(_ARTICULATIONS)):
        if value.is_last if name == "staccato" else value.is_first:
            add(add(notations, "articulations"), _ARTICULATIONS[name])
    slur = lane.slurs.get(value.slot.notes[0].start_beats) if value.slot.notes else None
    if slur and (value.is_first if slur == "start" else value.is_last):
        add(notations, "slur", type=slur, number=lane.number)
    if value.tuplet and value.start == value.tuplet.start:
        add(notations, "tuplet", type="start")
    if value.tuplet and value.end == value.tuplet.end:
        add(notations, "tuplet", type="stop")
