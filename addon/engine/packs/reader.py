"""Reads a pack's text. See docs/packs.md."""

import re
from fractions import Fraction
from typing import NamedTuple

from ..errors import CuesmithError, LimitError, TextError
from ..expression.transforms import is_pitched
from ..score.model import Motif, Note
from ..score.notation import parse_motif
from ..suggest import did_you_mean
from .figures import Change, play_figure, read_chords
from .model import ROLES, Pack
from .sections import Line, Section, mistakes_at, read_header, read_voices, split_sections

MAX_NOTES = 100_000
_OWN_METRE = re.compile(r"^\s*[0-9]+/[0-9]+(?!\S)", re.MULTILINE)
_CHANGE = re.compile(r"(up|down|louder|softer) ([0-9]{1,2})(?: |$)|on (\w+)(?: |$)")


class _Phrase(NamedTuple):
    kind: str
    motif: Motif
    changes: list[Change]


def parse_pack(text: str, source: str = "The pack") -> Pack:
    """Raises TextError, with the line, for a mistake in `text`."""
    return _Reader(split_sections(text, source), source).pack()


class _Reader:
    def __init__(self, sections: list[Section], source: str) -> None:
        self.sections, self.source = sections, source
        self.header = read_header(sections[0], source)
        self.voices = read_voices(sections, source)
        self.phrases: dict[str, _Phrase] = {}
        self.note_count = 0

    def pack(self) -> Pack:
        parts: dict[str, dict[str, Motif]] = {role: {} for role in ROLES}
        # Tunes and figures first, so that they may stand anywhere.
        for section in sorted(self.sections[1:], key=lambda section: section.kind in ROLES):
            if section.kind == "voices":
                continue
            with mistakes_at(section.title, self.source):
                is_part = section.kind in ROLES
                if any(section.name in names for names in (parts.values() if is_part else [self.phrases])):
                    raise CuesmithError(f"Two sections are called '{section.name}'. Rename one.")
                phrase = self._phrase(section)
                if is_part:
                    parts[section.kind][section.name] = phrase.motif
                else:
                    self.phrases[section.name] = phrase
        for role in ("loop", "ending"):
            if not parts[role]:
                reason = f"The pack has no [{role}] section. It needs a loop and an ending."
                raise TextError(reason, self.sections[0].title.number, 1, self.source)
        return Pack(self.header, self.voices, {role: tuple(found.values()) for role, found in parts.items()})

    def _phrase(self, section: Section) -> _Phrase:
        plays = [line for line in section.lines if line.setting[0] == "play"]
        chords = [line for line in section.lines if line.setting[0] == "chords"]
        written = self._written(
            section, [line for line in section.lines if line.setting[0] not in ("play", "chords")]
        )
        metre = written.metre if written else self.header.metre
        notes, lengths = (list(written.notes), [written.length_beats]) if written else ([], [])
        changes: list[Change] = []
        if chords:
            with mistakes_at(chords[0], self.source):
                text = "|".join(line.setting[1].strip(" |") for line in chords)
                changes, beats = read_chords(text, metre.bar_beats)
                lengths.append(beats)
        figures = []
        for line, item in ((play, item) for play in plays for item in play.setting[1].lower().split(",")):
            with mistakes_at(line, self.source):
                name, _, words = item.strip().partition(" ")
                phrase = self._played(name, section)
                if phrase.kind == "figure":
                    figures.append((line, phrase.motif, words))
                else:
                    notes += self._counted(self._changed(list(phrase.motif.notes), words))
                    changes = changes or phrase.changes
                    lengths.append(phrase.motif.length_beats)
        length_beats = max(lengths or [motif.length_beats for _, motif, _ in figures], default=Fraction(0))
        if not length_beats:
            raise CuesmithError(f"'{section.name}' is empty. Give it notes, or something to play.")
        for line, figure, words in figures:
            with mistakes_at(line, self.source):
                self.note_count += len(changes)
                notes += self._counted(self._changed(play_figure(figure, changes, length_beats), words))
        return _Phrase(section.kind, Motif(section.name, length_beats, tuple(sorted(notes)), metre), changes)

    def _written(self, section: Section, lines: list[Line]) -> Motif | None:
        if not lines:
            return None
        text = "\n".join(line.text for line in lines)
        metre = "" if _OWN_METRE.search(text) else "{}/{}".format(*self.header.metre)
        try:
            motif = parse_motif(f"{metre}\n{text}", name=section.name)
        except TextError as error:
            number = lines[max(error.line - 2, 0)].number
            raise TextError(error.reason, number, error.column, self.source) from None
        return motif._replace(
            notes=tuple(self._counted([self._on(note, note.voice) for note in motif.notes]))
        )

    def _played(self, name: str, section: Section) -> _Phrase:
        if section.kind not in ROLES:
            raise CuesmithError(f"A {section.kind} cannot play another. Write its notes.")
        if name not in self.phrases:
            raise CuesmithError(
                f"There is no tune or figure '{name[:40]}'.{did_you_mean(name, self.phrases)}"
            )
        return self.phrases[name]

    def _on(self, note: Note, voice: str) -> Note:
        listed = self.voices.get(voice.lower())
        if listed is None:
            return note
        return note._replace(voice=voice.lower(), instrument=listed.instrument or note.instrument)

    def _changed(self, notes: list[Note], words: str) -> list[Note]:
        """`notes` after words such as "on flute up 12 softer 10"."""
        while words:
            match = _CHANGE.match(words)
            if match is None:
                raise CuesmithError(
                    f"'{words[:40]}' cannot follow a tune or a figure. Write on VOICE, up 12, down 12, "
                    "louder 10 or softer 10, or put a comma before the next name."
                )
            words, (verb, number, voice) = words[match.end() :], match.groups()
            amount = int(number or 0) * (-1 if verb in ("down", "softer") else 1)
            if voice and voice not in self.voices:
                raise CuesmithError(f"[voices] has no '{voice}'.{did_you_mean(voice, self.voices)}")
            if voice:
                notes = [self._on(note, voice) for note in notes]
            elif verb in ("louder", "softer"):
                notes = [note._replace(velocity=min(max(note.velocity + amount, 1), 127)) for note in notes]
            else:
                notes = [note._replace(pitch=note.pitch + amount * is_pitched(note)) for note in notes]
        if not all(0 <= note.pitch <= 127 for note in notes):
            raise CuesmithError("That moves notes out of the range from C-1 to G9.")
        return notes

    def _counted(self, notes: list[Note]) -> list[Note]:
        self.note_count += len(notes) + 1
        if self.note_count > MAX_NOTES:
            raise LimitError(f"A pack holds at most {MAX_NOTES:,} notes.")
        return notes
