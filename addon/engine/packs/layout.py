"""Lays a pack over a cut: which moments the music answers, how, and the expression that does so."""

import math
from bisect import bisect_left, insort
from collections.abc import Iterator, Mapping, Sequence
from itertools import cycle, pairwise
from typing import NamedTuple

from ..expression.names import quote_name
from ..expression.tokens import MAX_EXPRESSION_CHARACTERS
from ..score.model import Motif
from .material import Outline

MAX_SECTIONS = 60
MAX_HITS = 300
_MAX_LOOPS_A_SECTION = 32
_SECTION_SPARE_CHARACTERS = 100
_SQUEEZE = 0.92
"""Music is planned where it would fit a little faster than the pack's tempo."""
_ECHO_UNDER_BARS = 7
_STING_GAP_SECONDS = 0.3
_STRONG_STING_GAP_SECONDS = 3.0
_LEAST_CUT_GAP_SECONDS = 1.0
_LONG_CUE_LOOPS = 6


class Spot(NamedTuple):
    seconds: float
    is_marked: bool = False
    """Whether a person picked the moment. Those go before cuts."""


class Answer(NamedTuple):
    kind: str
    """"section", "sting", "beat" or "none"."""
    motif: str = ""


class Layout:
    def __init__(self, outline: Outline, motifs: Mapping[str, Motif], bpm: float) -> None:
        self._outline = outline
        self._seconds = {name: float(motif.length_beats) * 60 / bpm for name, motif in motifs.items()}
        self._bar_seconds = float(motifs[outline.loop[0]].metre.bar_beats) * 60 / bpm
        self._loop_seconds = sum(self._seconds[name] for name in outline.loop) / len(outline.loop)
        # The longest that a section's words can be, with the name of its hit.
        turn = max(outline.turn, key=lambda names: len("".join(names)))
        names = (*outline.loop[:_MAX_LOOPS_A_SECTION], *turn, *outline.echo[:1], *outline.sting[:1])
        characters = len(" ".join(names)) + _SECTION_SPARE_CHARACTERS
        self._most_sections = max(1, min(MAX_SECTIONS, MAX_EXPRESSION_CHARACTERS // characters - 1))

    def answers(self, seconds: float, spots: Sequence[Spot]) -> list[Answer]:
        """For spots in time order. Big ones start sections; others get stingers or beats, given room."""
        times = [0.0, *(spot.seconds for spot in spots), seconds]
        # A cut counts for more the longer the shots that it joins, above all the one that it opens.
        order = sorted(
            range(len(spots)),
            key=lambda at: (
                not spots[at].is_marked,
                -round((times[at + 1] - times[at]) + 2 * (times[at + 2] - times[at + 1]), 3),
            ),
        )
        bar, phrase = self._bar_seconds, max(self._loop_seconds, 4 * self._bar_seconds)
        short_section = max((phrase + bar) * _SQUEEZE, seconds / self._most_sections)
        long_section = short_section + (phrase * _SQUEEZE if seconds > _LONG_CUE_LOOPS * phrase else 0)
        ending = min(self._seconds[name] for name in self._outline.ending)
        kinds = ["none"] * len(spots)
        taken = [0.0, seconds]

        def take(kind: str, marked_gap: float, cut_gap: float, end_gap: float = 0.0) -> None:
            for at in order:
                time, is_marked = spots[at]
                gap = marked_gap if is_marked else max(cut_gap, seconds / MAX_HITS)
                after = bisect_left(taken, time, 1, len(taken) - 1)
                room = min(time - taken[after - 1], taken[after] - time, seconds - end_gap - time)
                if kinds[at] == "none" and room >= gap and len(taken) < MAX_HITS + 2:
                    kinds[at] = kind
                    insort(taken, time)

        take("section", short_section, long_section, ending)
        if self._outline.sting:
            take("sting", _STING_GAP_SECONDS, max(_LEAST_CUT_GAP_SECONDS, min(phrase, seconds / 5)))
        take("beat", bar, 2 * bar)
        return list(self._with_stings(spots, kinds))

    def _with_stings(self, spots: Sequence[Spot], kinds: list[str]) -> Iterator[Answer]:
        """The first stinger is the strong one. It is for markers, unless it has only just been heard."""
        stings = self._outline.sting
        light, last_strong = cycle(stings[1:] or stings), -math.inf
        for spot, kind in zip(spots, kinds, strict=True):
            is_strong = spot.is_marked and spot.seconds - last_strong >= _STRONG_STING_GAP_SECONDS
            if kind == "section" or (kind == "sting" and is_strong):
                last_strong = spot.seconds
            yield Answer(kind, "" if kind != "sting" else stings[0] if is_strong else next(light))

    def expression(self, seconds: float, starts: Sequence[tuple[str, float]] = ()) -> str:
        """`starts` are the names and the times of the hits that start sections, in order."""
        edges = [0.0, *(time for _, time in starts), seconds]
        words: list[str] = []
        next_loop = 0
        for index, (start, end) in enumerate(pairwise(edges)):
            if index:
                words.append(f"@{quote_name(starts[index - 1][0])}")
            section, next_loop = self._section(end - start, index, len(starts) - index, next_loop)
            words += section
        return " ".join(words)

    def _section(self, seconds: float, index: int, left: int, first_loop: int) -> tuple[list[str], int]:
        """The words of one section, with `left` more to come, and the loop that the next starts with."""
        outline, lengths = self._outline, self._seconds
        room, ending = seconds / _SQUEEZE, []
        if not left:
            ending_words, ending_seconds = self._ending(seconds)
            room, ending = room - ending_seconds, [ending_words]
        turn_index = left % len(outline.turn)
        turns = outline.turn[turn_index]
        room -= lengths[turns[0]]
        close = [_group(turns, "|") + ("" if room >= 0 else "?")]
        if seconds < _ECHO_UNDER_BARS * self._bar_seconds:
            close.append(f"{outline.echo[turn_index]}?")
        loops = outline.loop[first_loop:] + outline.loop[:first_loop]
        words: list[str] = []
        intro_seconds = sum(lengths[name] for name in outline.intro)
        if not index and room >= intro_seconds + lengths[loops[0]]:
            words, room = list(outline.intro), room - intro_seconds
        count = int(max(room, 0) * _SQUEEZE / self._loop_seconds + 0.5)
        if not left and outline.finale and room >= 2.5 * self._loop_seconds + lengths[outline.finale[0]] / 2:
            close.insert(0, _repeat(outline.finale, f"{{1,{len(outline.finale)}}}"))
        elif not left and index and outline.finale:
            loops = outline.finale
        body = _repeat(
            loops[: min(2 * count + 2, _MAX_LOOPS_A_SECTION)], "+" if room >= lengths[loops[0]] else "*"
        )
        music = [*words, body, *close]
        if index and outline.sting:
            music = [f"({' '.join(music)} & {outline.sting[0]})"]
        return [*music, *ending], self._theme_from(first_loop + count)

    def _ending(self, seconds: float) -> tuple[str, float]:
        """The longest that leaves most of the time to the rest, or the shortest, hurried if need be."""
        names = sorted(self._outline.ending, key=self._seconds.__getitem__)
        name = next((name for name in reversed(names) if self._seconds[name] <= seconds / 4), names[0])
        divisor = 1
        while self._seconds[name] / divisor > seconds * 1.35:
            divisor *= 2
        return name if divisor == 1 else f"stretch({name}, 1/{divisor})", self._seconds[name] / divisor

    def _theme_from(self, index: int) -> int:
        """The first loop from `index` on that starts a theme: a1 after b2, but not a2 after a1."""
        themes = [name.rstrip("0123456789") for name in self._outline.loop]
        later = (at % len(themes) for at in range(index, index + len(themes)))
        return next((at for at in later if themes[at] != themes[at - 1]), index % len(themes))


def _group(names: Sequence[str], separator: str) -> str:
    return f"({separator.join(names)})" if len(names) > 1 else names[0]


def _repeat(names: Sequence[str], sign: str) -> str:
    return f"{'cycle' if len(names) > 1 else ''}{_group(names, ' ')}{sign}"
