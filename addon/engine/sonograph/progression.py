"""Chords over time: typed, or taken from a score."""

import re
from collections.abc import Callable, Iterable, Mapping
from itertools import cycle, pairwise
from typing import NamedTuple

from ..errors import CuesmithError, LimitError, TextError
from ..score.chords import MODES, parse_chord, parse_mode
from ..score.model import DRUMS, Piece
from ..suggest import did_you_mean
from ..syntax.source import Source
from ..text import parse_number, plain_text

MAX_CHANGES = 100_000

Change = tuple[float, list[int]]
"""From this second on, these pitch classes sound."""

_MODE_NAMES = "|".join(mode.replace(" ", r"[\s_-]+") for mode in sorted(MODES, key=len, reverse=True))
_ITEM = re.compile(
    r"""@(?:"(?P<quoted>[^"\n]*)"|(?P<hit>[^\s,;|"]+))"""
    rf"|(?:(?P<mode>[a-g][#b]{{0,2}}[ \t_-]+(?:{_MODE_NAMES}))(?![^\s,;|:])"
    r"|[{\[](?P<steps>[^{}\[\]]*)[}\]]"
    r"|(?P<chord>(?:\([^()\n]{0,40}\)|[^\s,;|:])+))"
    r"(?::(?P<length>(?:,\d|[^\s,;|])*))?"
    r"|(?P<stray>:)",
    re.IGNORECASE,
)
_SILENCE = ("r", "n.c.", "nc")
_WEAK_SHARE = 0.15


class _Section(NamedTuple):
    seconds: float
    chords: list[tuple[list[int], float]]
    """Pitch classes, and a length."""


def _pitch_classes(item: re.Match[str], bottom_pitch: int) -> list[int]:
    if item["stray"]:
        raise CuesmithError("A length follows its chord with no space, like Am:2.")
    if item["mode"]:
        return sorted(parse_mode(item["mode"]).pitch_classes)
    if item["steps"] is not None:
        words = item["steps"].replace(",", " ").split()
        if not all(re.fullmatch("[0-9]{1,3}", word) for word in words):
            raise CuesmithError("Between brackets stand semitones above the bottom row, like {0 3 6 10}.")
        return sorted({(bottom_pitch + int(word)) % 12 for word in words})
    if item["chord"].lower() in _SILENCE:
        return []
    try:
        return sorted(parse_chord(item["chord"]).pitch_classes)
    except CuesmithError:
        if hint := did_you_mean(item["chord"], MODES):
            raise CuesmithError(f"'{item['chord']}' is no chord, nor a mode after its tonic.{hint}") from None
        raise


def _sections(text: str, hits: Mapping[str, float], bottom_pitch: int) -> list[_Section]:
    source = Source(text, "Chords")
    hits = {plain_text(name): seconds for name, seconds in hits.items()}
    sections = [_Section(0.0, [])]
    for item in _ITEM.finditer(source.text):
        try:
            if item[0] == "-":
                continue
            if (name := item["hit"] or item["quoted"]) is not None:
                if name not in hits:
                    raise CuesmithError(f"The cue has no hit called '{name}'.{did_you_mean(name, hits)}")
                if len(sections) > 1 and hits[name] < sections[-1].seconds:
                    raise CuesmithError(f"Hit '{name}' now comes before the hit named ahead of it.")
                sections.append(_Section(max(hits[name], 0.0), []))
                continue
            length = 1.0 if item["length"] is None else parse_number(item["length"], "A chord's length")
            if not 0.01 <= length <= 10000:
                raise CuesmithError("A chord's length is from 0.01 to 10,000.")
            sections[-1].chords.append((_pitch_classes(item, bottom_pitch), length))
        except CuesmithError as error:
            raise source.error(str(error), item.start()) from None
    if not any(section.chords for section in sections):
        raise TextError("Type at least one chord or mode, like 'Am F C G' or 'D dorian'.", 1, 1, "Chords")
    return sections


def with_hit_renamed(text: str, old: str, new: str) -> str:
    """The typed chords, waiting for the same hit under its new name."""
    written = f'@"{new}"' if re.search(r"[\s,;|]", new) else f"@{new}"
    return _ITEM.sub(lambda item: written if old in (item["hit"], item["quoted"]) else item[0], text)


def typed_changes(
    text: str,
    seconds: float,
    *,
    hits: Mapping[str, float],
    bottom_pitch: int,
    after_length: Callable[[float, float], float] | None = None,
) -> list[Change]:
    """The chords share the time up to the next `@hit` or the end, by their lengths.

    With `after_length(start seconds, length) -> end seconds` they keep those lengths and repeat.
    """
    changes: list[Change] = []
    for section, following in pairwise([*_sections(text, hits, bottom_pitch), _Section(seconds, [])]):
        start, end = section.seconds, min(following.seconds, seconds)
        total = sum(length for _, length in section.chords)
        now, elapsed = start, 0.0
        for classes, length in cycle(section.chords or [([], 1.0)]):
            if now >= end - 1e-9:
                break
            if len(changes) == MAX_CHANGES:
                raise LimitError(f"The chords change more often than the limit of {MAX_CHANGES:,} times.")
            changes.append((now, classes))
            elapsed += length
            if total and after_length:
                now = after_length(start, elapsed)
            else:
                now = start + (end - start) * elapsed / (total or 1)
    return changes


def _edges_beats(piece: Piece, span: str, note_edges: Iterable[float]) -> list[float]:
    end = float(piece.score.length_beats)
    if span == "note":
        return sorted({0.0, end, *note_edges})
    if span == "bar" and piece.score.bars:
        return sorted({0.0, end, *(float(bar.start_beats) for bar in piece.score.bars)})
    return sorted({end, *map(float, range(0, int(end) + 1, 4 if span == "bar" else 1))})


def changes_of_piece(piece: Piece, span: str) -> list[Change]:
    """What a score plays at each "note", or in each "beat" or "bar". Through a rest, the last chord holds."""
    notes = [
        (float(note.start_beats), float(note.start_beats + note.length_beats), round(note.pitch) % 12)
        for note in piece.score.notes
        if note.instrument != DRUMS
    ]
    changes: list[Change] = []
    waiting, sounding = sorted(notes, reverse=True), []
    for start, end in pairwise(_edges_beats(piece, span, (edge for note in notes for edge in note[:2]))):
        while waiting and waiting[-1][0] < end:
            sounding.append(waiting.pop())
        sounding = [note for note in sounding if note[1] > start]
        beats = [0.0] * 12
        for first, last, pitch_class in sounding:
            beats[pitch_class] += min(last, end) - max(first, start)
        # Passing notes are left out.
        classes = [index for index in range(12) if beats[index] > _WEAK_SHARE * max(beats)]
        if classes and (not changes or changes[-1][1] != classes):
            changes.append((piece.tempo.beats_to_seconds(start), classes))
    if not changes:
        raise CuesmithError("The cue that gives the harmony has no pitched notes.")
    return changes
