"""The notes played so far. One that is still sounding can be cut short."""

from collections.abc import Mapping
from fractions import Fraction
from functools import cache
from heapq import heappop, heappush
from operator import itemgetter

from ..audio.catalog import check_instrument, is_drum_kit
from ..errors import CuesmithError, LimitError
from ..score.model import DEFAULT_VELOCITY, DRUMS, Block, Motif, Note, is_loop
from ..suggest import did_you_mean
from .limits import MAX_NOTES
from .style import Style
from .ticks import TICKS_PER_BEAT, beats_to_ticks, ticks_to_beats
from .values import DrumKey, Real, folded

_RECORDINGS = ("loop:", "template:")
_MIDDLE_C = 60


class Take:
    def __init__(self, default_instrument: str, templates: Mapping[str, float] | None) -> None:
        self._templates = templates
        self.spelling = cache(self._checked_instrument)
        """The one spelling of an instrument's name. Refuses a name that nothing can play."""
        self.default_instrument = self.spelling(default_instrument)
        self.rows: list[tuple[int, int, float, int, str, str, str, float]] = []
        """Each `Note`'s fields, in ticks. A row with no instrument spans the motif that its voice names."""

    @property
    def is_full(self) -> bool:
        return len(self.rows) >= MAX_NOTES

    def own_pitch(self, template_instrument: str) -> float:
        """The pitch at which a template sounds as it was recorded."""
        return (self._templates or {}).get(template_instrument.partition(":")[2], _MIDDLE_C)

    def add(self, start: int, length: int, pitch: Real, style: Style) -> None:
        instrument = self.spelling(style.instrument) if style.instrument else self.default_instrument
        if type(pitch) is DrumKey:
            pitch, instrument = int(pitch), instrument if is_drum_kit(instrument) else DRUMS
        if style.transpose and not is_drum_kit(instrument):
            pitch += style.transpose
        if not 0 <= pitch <= 127:
            beat = start / TICKS_PER_BEAT
            raise CuesmithError(
                f"The pitch {float(pitch):g} at beat {beat:g} is outside 0 to 127 (up to G9)."
            )
        if len(self.rows) >= MAX_NOTES:
            raise LimitError(f"The script plays more than {MAX_NOTES:,} notes.")
        velocity = round(style.velocity + style.louder)
        self.rows.append(
            (
                start,
                length,
                pitch if type(pitch) is int else float(pitch),
                velocity if 1 <= velocity <= 127 else min(max(velocity, 1), 127),
                style.voice or instrument,
                instrument,
                style.articulation,
                1.0,
            )
        )

    def add_motif(self, start: int, length: int, motif: Motif, style: Style) -> None:
        if motif.name:
            self.rows.append((start, length, 0, 0, motif.name, "", "", 1.0))
        stretch, loudness = style.stretch, float(style.velocity) / DEFAULT_VELOCITY
        for note in motif.notes:
            is_fixed = is_drum_kit(note.instrument) or note.instrument.startswith(_RECORDINGS)
            instrument = note.instrument if is_fixed else style.instrument or note.instrument
            played_as = Style(
                instrument=instrument,
                voice=style.voice or ("" if note.voice == note.instrument else note.voice),
                velocity=note.velocity * loudness,
                louder=style.louder,
                transpose=style.transpose,
                articulation=style.articulation or note.articulation,
            )
            offset, beats = (
                note[:2] if stretch == 1 else (note.start_beats * stretch, note.length_beats * stretch)
            )
            self.add(start + beats_to_ticks(offset), beats_to_ticks(beats), note.pitch, played_as)

    def cut(self, indices: range, ticks: int) -> None:
        """End these notes at `ticks`. Those that have not begun by then are never heard."""
        for index in indices:
            row = self.rows[index]
            if row[0] + row[1] > ticks:
                left = ticks - row[0]
                share = left / row[1] if left > 0 and is_loop(row[5]) else 1.0
                self.rows[index] = (row[0], left, *row[2:7], row[7] * share)

    def notes(self) -> tuple[Note, ...]:
        length_beats = cache(ticks_to_beats)
        return tuple(
            Note(Fraction(row[0], TICKS_PER_BEAT), length_beats(row[1]), *row[2:])
            for row in sorted(self.rows, key=itemgetter(0))
            if row[1] > 0 and row[5]
        )

    def blocks(self) -> tuple[Block, ...]:
        """Each playing of a motif, on the lowest layer that is free."""
        blocks = []
        busy: list[tuple[int, int]] = []
        free: list[int] = []
        for start, length, _, _, name, instrument, _, _ in self.rows:
            if length > 0 and not instrument:
                while busy and busy[0][0] <= start:
                    heappush(free, heappop(busy)[1])
                layer = heappop(free) if free else len(busy)
                heappush(busy, (start + length, layer))
                blocks.append(Block(name, ticks_to_beats(start), ticks_to_beats(length), layer=layer))
        return tuple(blocks)

    def _checked_instrument(self, name: str) -> str:
        instrument = check_instrument(name)
        kind, _, template = instrument.partition(":")
        if kind != "template" or self._templates is None or template in self._templates:
            return instrument
        for known in self._templates:
            if folded(known) == folded(template):
                return f"template:{known}"
        raise CuesmithError(
            f"There is no template called '{template}'.{did_you_mean(template, self._templates)}"
        )
