"""Spells the lengths in a bar as note values that show its metre: with dots, ties, tuplets and beams."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby, pairwise
from typing import NamedTuple

from ...score.lanes import Slot
from ...score.model import Metre, Note
from ...score.notation_signs import usual_tuplet_span
from ..bars import WrittenBar

_TYPES = ("breve", "whole", "half", "quarter", "eighth", "16th", "32nd", "64th", "128th", "256th", "512th")
_QUARTER = _TYPES.index("quarter")
_TYPE_AND_DOTS = {
    Fraction(8, 2**index) * (2 - Fraction(1, 2**dots)): (index, dots)
    for index in range(len(_TYPES))
    for dots in range(2)
}
_LONGEST_FIRST = sorted(_TYPE_AND_DOTS, reverse=True)


class Tuplet(NamedTuple):
    start: Fraction
    end: Fraction
    parts: int

    @property
    def written_per_beat(self) -> Fraction:
        return Fraction(self.parts, usual_tuplet_span(self.parts))


class Value(NamedTuple):
    """One written note, chord or rest. Its times count from its bar line."""

    slot: Slot
    start: Fraction
    end: Fraction
    tuplet: Tuplet | None
    is_first: bool
    is_last: bool
    """Of the values that are tied together."""

    @property
    def written_beats(self) -> Fraction:
        return (self.end - self.start) * (self.tuplet.written_per_beat if self.tuplet else 1)

    @property
    def type_name(self) -> str:
        return _TYPES[_TYPE_AND_DOTS[self.written_beats][0]]

    @property
    def dots(self) -> int:
        return _TYPE_AND_DOTS[self.written_beats][1]

    @property
    def flags(self) -> int:
        return max(_TYPE_AND_DOTS[self.written_beats][0] - _QUARTER, 0) if self.slot.notes else 0


def _odd_part(number: int) -> int:
    return number // (number & -number)


def is_writable(offsets: list[Fraction]) -> bool:
    """Whether the starts and ends within a beat make a rhythm that a player could read."""
    parts = math.lcm(*(offset.denominator for offset in offsets))
    count = _odd_part(parts)
    return count <= 15 and parts <= (64 if count == 1 else 48)


def with_plain_ends(notes: Sequence[Note]) -> Iterator[Note]:
    """A sequencer's note that lasts 80% of a beat is no quintuplet. Only starts can show one."""
    parts_by_beat: dict[tuple[str, int], int] = {}
    for note in notes:
        beat = note.voice, note.start_beats // 1
        parts_by_beat[beat] = math.lcm(parts_by_beat.get(beat, 1), note.start_beats.denominator)
    for note in notes:
        parts, end = note.start_beats.denominator, note.start_beats + note.length_beats
        if math.lcm(3, parts, parts_by_beat.get((note.voice, end // 1), 1)) % _odd_part(end.denominator):
            parts = max(parts, 4) if _odd_part(parts) == 1 else parts
            note = note._replace(length_beats=Fraction(max(round(note.length_beats * parts), 1), parts))
        yield note


def bar_values(slots: Sequence[Slot], bar: WrittenBar) -> list[Value]:
    """The values that fill a bar. Each of its beats must be writable."""
    edges = [slot.start_beats - bar.start_beats for slot in slots] + [bar.length_beats]
    tuplets = list(_tuplets(Fraction(0), bar.length_beats, edges, bar.metre))
    tuplet_edges = {edge for tuplet in tuplets for edge in tuplet[:2]}
    values = []
    for slot, (start, end) in zip(slots, pairwise(edges), strict=True):
        for left, right in pairwise(
            sorted({start, end, *(edge for edge in tuplet_edges if start < edge < end)})
        ):
            tuplet = next((tuplet for tuplet in tuplets if tuplet.start <= left < tuplet.end), None)
            if tuplet:
                spans = _tuplet_spans(left, right, tuplet)
            else:
                spans = _plain_spans(
                    left, right, _cuts(Fraction(0), bar.length_beats, bar.metre), bar.metre, slot
                )
            values += [
                Value(
                    slot, *span, tuplet, slot.is_first and span[0] == start, slot.is_last and span[1] == end
                )
                for span in spans
            ]
    return values


def _cuts(start: Fraction, end: Fraction, metre: Metre) -> list[Fraction]:
    """The edges of the parts into which the metre divides a span: 2+2+3 for 7/8, 3+3 for 6/8."""
    unit = Fraction(4, metre.unit)
    count = int((end - start) / unit)
    if count <= 1 or count.bit_count() == 1 or (metre.is_compound and count == 12):
        return [start, (start + end) / 2, end]
    size = 1 if count == 3 else 3 if metre.is_compound else 2
    return [*(start + unit * size * index for index in range(count // size)), end]


def _tuplets(start: Fraction, end: Fraction, edges: list[Fraction], metre: Metre) -> Iterator[Tuplet]:
    """The longest spans that the edges inside them divide evenly into 3, 5, 7 and so on."""
    inside = [edge for edge in edges if start < edge < end]
    if all(_odd_part(edge.denominator) == 1 for edge in inside):
        return
    parts = math.lcm(*(((edge - start) / (end - start)).denominator for edge in inside))
    if parts % 2 and _odd_part((end - start).numerator) == 1 and end - start <= 8:
        yield Tuplet(start, end, parts)
        return
    for left, right in pairwise(_cuts(start, end, metre)):
        yield from _tuplets(left, right, inside, metre)


def _tuplet_spans(start: Fraction, end: Fraction, tuplet: Tuplet) -> Iterator[tuple[Fraction, Fraction]]:
    while start < end:
        written_beats = (end - start) * tuplet.written_per_beat
        longest = next(beats for beats in _LONGEST_FIRST if beats <= written_beats) / tuplet.written_per_beat
        yield start, start + longest
        start += longest


def _plain_spans(
    start: Fraction, end: Fraction, cuts: list[Fraction], metre: Metre, slot: Slot
) -> Iterator[tuple[Fraction, Fraction]]:
    while (start, end) != (cuts[0], cuts[-1]) and not any(start < cut < end for cut in cuts):
        cuts = _cuts(*next(pair for pair in pairwise(cuts) if end <= pair[1]), metre)
    # A note may cross a cut where the eye still finds the pulse: from an edge, or centred as a syncopation.
    margins = (start - cuts[0], cuts[-1] - end)
    is_duple = not metre.is_compound or cuts[-1] - cuts[0] <= metre.pulse_beats
    may_cross = slot.notes and is_duple and (0 in margins or margins[0] == margins[1])
    if end - start in _TYPE_AND_DOTS and (may_cross or (start in cuts and end in cuts)):
        yield start, end
        return
    middle = next(cut for cut in cuts if cut > start)
    yield from _plain_spans(start, middle, cuts, metre, slot)
    yield from _plain_spans(middle, end, cuts, metre, slot)


def beams(values: Sequence[Value], metre: Metre) -> list[list[str]]:
    """For each value, what each of its beams does there. Beams join the short notes of one pulse."""
    pulse_beats = (
        max(metre.pulse_beats, Fraction(1)) if metre.count != 3 or metre.unit < 8 else metre.bar_beats
    )
    states: list[list[str]] = []
    for _, run in groupby(values, key=lambda value: (value.start // pulse_beats, bool(value.flags))):
        flags = [value.flags for value in run]
        for before, own, after in zip([0, *flags], flags, [*flags[1:], 0], strict=False):
            levels = range(1, own + 1) if len(flags) > 1 else ()
            hook = "backward hook" if before else "forward hook"
            states.append(
                [
                    [hook, "begin", "end", "continue"][2 * (before >= level) + (after >= level)]
                    for level in levels
                ]
            )
    return states
