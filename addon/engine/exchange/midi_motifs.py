"""Cuts a MIDI song into motifs."""

import math
import re
from bisect import bisect_right
from collections.abc import Collection, Sequence
from fractions import Fraction
from statistics import median
from typing import NamedTuple

from ..audio.settings import VoiceSettings
from ..errors import CuesmithError
from ..score.model import Bar, Motif, Note
from ..text import plain_text
from ..timing.tempo import TempoCurve
from .midi_song import MidiSong, MidiVoice
from .quantise import quantised

_STRAY_BEATS = Fraction(1, 4)
"""Sequencers often end a track a few ticks past its last bar line. That makes no further bar."""
_MOST_SILENT_BARS = 4
"""More than these at the end are an end of track left behind, not a rest."""
_SILENT_DB = -80.0


class Excerpt(NamedTuple):
    """Part of a song, or all of it, ready to be a cue."""

    motifs: list[Motif]
    """No two alike, and not yet named."""
    order: list[int]
    """The motifs as they are played, by index."""
    tempo: TempoCurve
    seconds: float
    balance: list[VoiceSettings]


def song_excerpt(
    song: MidiSong,
    *,
    tracks: Collection[int | str] | None = None,
    first_bar: int = 1,
    last_bar: int | None = None,
    bars_per_motif: int | None = None,
    steps_beats: Sequence[Fraction] = (),
    pedal: bool = True,
    ignore_velocities: bool = False,
) -> Excerpt:
    """The chosen tracks and bars, counted from 1. A change of metre always starts another motif."""
    song.require_notes()
    if bars_per_motif is not None and bars_per_motif < 1:
        raise CuesmithError(f"A motif needs at least 1 bar, not {bars_per_motif}.")
    numbers = (
        None if tracks is None else {number for track in tracks for number in _track_numbers(song, track)}
    )
    notes: Sequence[Note] = song.piece(tracks=numbers, pedal=pedal).score.notes
    if steps_beats:
        notes = _without_doubles(quantised(notes, [bar.start_beats for bar in song.bars], steps_beats))
    bars = _bars_and_end(song, notes[-1].start_beats if notes else Fraction(0))
    bar_count = len(bars) - 1
    if not 1 <= first_bar <= min(bar_count if last_bar is None else last_bar, bar_count):
        wanted = f"bar {first_bar}" if last_bar is None else f"bars {first_bar} to {last_bar}"
        raise CuesmithError(f"'{song.name}' has bars 1 to {bar_count}, so there is nothing in {wanted}.")
    bars = bars[first_bar - 1 : None if last_bar is None else last_bar + 1]
    notes = _notes_between(notes, bars[0].start_beats, bars[-1].start_beats)
    if not notes:
        raise CuesmithError(f"'{song.name}' has no notes in the chosen tracks and bars.")
    if last_bar is None:
        last_sound_beats = max(note.start_beats + note.length_beats for note in notes)
        silent_bars = sum(bar.start_beats >= last_sound_beats for bar in bars[:-1])
        bars = bars[:-silent_bars] if silent_bars > _MOST_SILENT_BARS else bars
    motifs, order = _merged(_cut(notes, bars, bars_per_motif), ignore_velocities)
    start, end = (song.tempo.beats_to_seconds(float(bar.start_beats)) for bar in (bars[0], bars[-1]))
    heard = {note.voice for note in notes}
    balance = [_balance(voice) for voice in song.voices if voice.name in heard]
    return Excerpt(motifs, order, _tempo_between(song.tempo, start, end), end - start, balance)


def parse_tracks(text: str) -> list[str] | None:
    """Typed track numbers or names, such as "2, 3" or "Bass; Drums". None, for all, if there are none."""
    tracks: list[str] = []
    for part in re.split("[,;]", plain_text(text)):
        words = part.split()
        tracks += words if all(word.isdigit() for word in words) else [" ".join(words)]
    return tracks or None


def _track_numbers(song: MidiSong, track: int | str) -> set[int]:
    """The tracks with notes that a number or a name means."""
    names = {voice.track: song.track_label(voice.track) for voice in song.voices}
    wanted = plain_text(str(track)).strip().casefold()
    numbers = {number for number in names if str(number) == wanted}
    numbers = numbers or {number for number, name in names.items() if plain_text(name).casefold() == wanted}
    if not numbers:
        listed = ", ".join(f"{number} ({name})" for number, name in names.items())
        raise CuesmithError(f"'{song.name}' has no track {track!r} with notes. Choose from {listed}.")
    return numbers


def _without_doubles(notes: list[Note]) -> list[Note]:
    """Of the strokes of one key that now start together, the loudest."""
    by_loudness = sorted(notes, key=lambda note: note.velocity)
    return sorted({(note.start_beats, note.pitch, note.voice): note for note in by_loudness}.values())


def _bars_and_end(song: MidiSong, last_start_beats: Fraction) -> list[Bar]:
    """The song's bars, and one more that starts where the last of them ends."""
    bars = list(song.bars)
    while bars[-1].start_beats <= max(last_start_beats, song.length_beats - _STRAY_BEATS):
        bars.append(Bar(bars[-1].start_beats + bars[-1].metre.bar_beats, bars[-1].metre))
    return bars


def _notes_between(notes: Sequence[Note], start_beats: Fraction, end_beats: Fraction) -> list[Note]:
    """Those that start in the span, and what is left of early ones that sound mostly after its start."""
    inside = []
    for note in notes:
        early_beats = max(start_beats - note.start_beats, Fraction(0))
        if note.start_beats < end_beats and early_beats < note.length_beats / 2:
            inside.append(
                note._replace(
                    start_beats=note.start_beats + early_beats, length_beats=note.length_beats - early_beats
                )
            )
    return sorted(inside)


def _cut(notes: list[Note], bars: list[Bar], bars_per_motif: int | None) -> list[Motif]:
    firsts = [0]
    for index in range(1, len(bars) - 1):
        before, bar = bars[index - 1 : index + 1]
        is_regular = bar == (before.start_beats + before.metre.bar_beats, before.metre)
        if not is_regular or index - firsts[-1] == bars_per_motif:
            firsts.append(index)
    starts = [bars[index].start_beats for index in firsts]
    groups: list[list[Note]] = [[] for _ in starts]
    for note in notes:
        index = bisect_right(starts, note.start_beats) - 1
        groups[index].append(note._replace(start_beats=note.start_beats - starts[index]))
    ends = [*starts[1:], bars[-1].start_beats]
    return [
        Motif("", end - start, tuple(group), bars[first].metre)
        for first, start, end, group in zip(firsts, starts, ends, groups, strict=True)
    ]


def _merged(sections: list[Motif], ignore_velocities: bool) -> tuple[list[Motif], list[int]]:
    index_by_look: dict[Motif, int] = {}
    motifs: list[Motif] = []
    order = []
    for section in sections:
        look = section
        if ignore_velocities:
            look = section._replace(notes=tuple(sorted(note._replace(velocity=0) for note in section.notes)))
        order.append(index_by_look.setdefault(look, len(motifs)))
        if order[-1] == len(motifs):
            motifs.append(section)
    return motifs, order


def _tempo_between(tempo: TempoCurve, start: float, end: float) -> TempoCurve:
    # A change on the first bar line can lie a rounding error to either side of it.
    margin = 1e-6
    inside = [
        (seconds - start, bpm) for seconds, bpm in tempo.points if start + margin < seconds < end - margin
    ]
    return TempoCurve([(0.0, tempo.bpm_at(start + margin)), *inside])


def _balance(voice: MidiVoice) -> VoiceSettings:
    """The level and pan that the voice's controllers give most of its notes."""

    def usual(kind: str, initial: float) -> float:
        changes = [change for change in voice.changes if change.kind == kind]
        ticks, values = [change.tick for change in changes], [initial, *(change.value for change in changes)]
        return median(values[bisect_right(ticks, stroke.down_tick)] for stroke in voice.strokes)

    gain = usual("gain", 1.0)
    return VoiceSettings(voice.name, 20 * math.log10(gain) if gain else _SILENT_DB, usual("pan", 0.0))
