"""What stands above and below the staff: tempo marks, the names of hits, and dynamics."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby
from statistics import fmean
from typing import Literal, NamedTuple
from xml.etree.ElementTree import Element

from ...score.model import Note, Piece
from ...score.notation_signs import VELOCITY_BY_DYNAMIC
from ..bars import WrittenBar, bar_index_at
from .elements import add, add_fields

_NOTICEABLE = 0.02
"""The share by which a tempo must change to be worth a mark."""
_DRIFTING = 0.002
_MOST_DYNAMICS_A_BAR = 2
_LOOSE_VELOCITY = 12
DIRECTIONS_A_BEAT = 4


class Direction(NamedTuple):
    kind: Literal["metronome", "words", "hit", "dynamic"]
    text: str
    offset_beats: Fraction = Fraction(0)
    playback_bpm: str = ""


def conductor_directions(piece: Piece, bars: Sequence[WrittenBar]) -> dict[int, list[Direction]]:
    """By bar. Each bar plays back at its mean tempo, so that every bar line keeps its clock time."""
    directions: dict[int, list[Direction]] = defaultdict(list)
    to_seconds = piece.tempo.beats_to_seconds
    tempos = [
        60 * length / (to_seconds(float(start + length)) - to_seconds(float(start)))
        for start, length, _ in bars
    ]
    shown, last_course, playback = 0.0, 0, ""
    for index, (bpm, next_bpm) in enumerate(zip(tempos, [*tempos[1:], tempos[-1]], strict=True)):
        opening_bpm = piece.tempo.bpm_at(to_seconds(float(bars[index].start_beats)) + 1e-6)
        is_moving = abs(next_bpm / bpm - 1) > _DRIFTING and abs(bpm / opening_bpm - 1) > _DRIFTING / 2
        course = is_moving * (1 if bpm > opening_bpm else -1)
        has_settled = last_course and not course
        is_new = (course != last_course or not course) and abs(shown / opening_bpm - 1) > _NOTICEABLE
        if has_settled or is_new:
            shown = opening_bpm
            directions[index].append(Direction("metronome", f"{round(shown, 1):g}"))
        if course and course != last_course:
            directions[index].append(Direction("words", "accel." if course > 0 else "rit."))
        if playback != f"{bpm:.4f}" or directions[index]:
            playback = f"{bpm:.4f}"
            # Programs print a tempo that stands alone, so it rides on a mark, if need be an empty one.
            carrier, *others = directions[index] or [Direction("words", "")]
            directions[index] = [carrier._replace(playback_bpm=playback), *others]
        last_course = course
    for name, seconds in piece.markers:
        beats = piece.tempo.seconds_to_beats(seconds) + 0.5 / DIRECTIONS_A_BEAT
        index = bar_index_at(bars, beats)
        steps = int(
            min(max(beats - bars[index].start_beats, 0), float(bars[index].length_beats)) * DIRECTIONS_A_BEAT
        )
        directions[index].append(Direction("hit", name, Fraction(steps, DIRECTIONS_A_BEAT)))
    return directions


def dynamic_directions(notes: Sequence[Note], bars: Sequence[WrittenBar]) -> dict[int, list[Direction]]:
    """By bar, for sorted notes. A bar whose loudness wavers, as in a performance, gets one mark at most."""
    directions: dict[int, list[Direction]] = defaultdict(list)
    starts = [bar.start_beats for bar in bars]
    shown = ""
    for index, in_bar in groupby(notes, key=lambda note: bisect_right(starts, note.start_beats) - 1):
        chords = [
            (start - starts[index], fmean(note.velocity for note in chord))
            for start, chord in groupby(in_bar, key=lambda note: note.start_beats)
        ]
        if len(list(groupby(_nearest_dynamic(velocity) for _, velocity in chords))) > _MOST_DYNAMICS_A_BAR:
            chords = [(chords[0][0], fmean(velocity for _, velocity in chords))]
        for offset_beats, velocity in chords:
            is_far = not shown or abs(velocity - VELOCITY_BY_DYNAMIC[shown]) > _LOOSE_VELOCITY
            if is_far and _nearest_dynamic(velocity) != shown:
                shown = _nearest_dynamic(velocity)
                directions[index].append(Direction("dynamic", shown, offset_beats))
    return directions


def _nearest_dynamic(velocity: float) -> str:
    return min(VELOCITY_BY_DYNAMIC, key=lambda name: abs(VELOCITY_BY_DYNAMIC[name] - velocity))


def add_direction(measure: Element, direction: Direction, offset_divisions: int, staff: int) -> None:
    """Add it at the measure's present position, or that far after it."""
    kind, text, _, playback_bpm = direction
    element = add(measure, "direction", placement="below" if kind == "dynamic" else "above")
    content = add(element, "direction-type")
    if kind == "dynamic":
        add(add(content, "dynamics"), text)
    elif kind == "metronome":
        add_fields(content, "metronome", {"beat-unit": "quarter", "per-minute": text})
    else:
        add(
            content,
            "words",
            text,
            **({"enclosure": "rectangle"} if kind == "hit" else {"font_style": "italic"}),
        )
    if offset_divisions:
        add(element, "offset", offset_divisions, sound="yes")
    add(element, "staff", staff)
    if playback_bpm:
        add(element, "sound", tempo=playback_bpm)
