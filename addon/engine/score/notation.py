"""Reads the motif notation, such as "3/4 mf C4:q E4:e r:e [C4 G4]:q; bass: C2:h.". See docs/motifs.md."""

import re
from contextlib import suppress
from fractions import Fraction

from ..errors import LimitError, TextError
from ..suggest import did_you_mean
from .drums import DRUM_KEY_BY_NAME
from .model import DEFAULT_INSTRUMENT, DRUMS, Metre, Motif
from .notation_line import Line, Tone
from .notation_scanner import Heading, Scanner
from .notation_signs import (
    ARTICULATION_BY_SIGN,
    HAIRPIN_DIRECTIONS,
    MAX_BEATS,
    MAX_CHARACTERS,
    MAX_EVENTS,
    VELOCITY_BY_DYNAMIC,
    detuned,
    usual_tuplet_span,
)
from .pitch import name_to_pitch

_END = r"(?=[\s;|,()\[\]<>]|$)"
_MARKS = r"(?:[~'_>^]|@[0-9]{1,9})*+"
_LENGTH = r"(?P<beats>(?:[^\W_]|[.+]|[,/](?=[0-9]))*+)"
_METRE = re.compile(rf"([0-9]{{1,9}})/([0-9]{{1,9}}){_END}")
_STATED_LENGTH = re.compile(rf"length[ \t=]++{_LENGTH}", re.IGNORECASE)
_BAR_LINE = re.compile(r"\|++")
_OPENING = re.compile(r"(?:([1-9][0-9]{0,3})(?::([1-9][0-9]{0,3}))?)?\(")
_DYNAMIC = re.compile(rf"(?:(f|(?i:p{{1,3}}|m[pf]|f{{2,3}}))|[vV]([0-9]{{1,9}})){_END}")
_HAIRPIN = re.compile(rf"[<>]|(?:cresc|decresc|dim)(?=\.?{_END})\.?", re.IGNORECASE)
_HEAD = re.compile(
    r"(?P<number>[0-9]{1,3}(?:\.[0-9]{1,30})?(?:e-[0-9]{1,3})?(?![^\W_]))"
    r"|(?P<word>(?:[^\W_]|#)++(?:-1(?![0-9c]))?)(?:(?P<cents>[+-][0-9]{1,4}(?:[.,][0-9]{1,20})?)c)?",
    re.IGNORECASE,
)
_TONE_MARKS = re.compile(_MARKS)
_TAIL = re.compile(rf"(?::{_LENGTH})?(?P<marks>{_MARKS})(?:\*(?P<times>[0-9]{{1,9}}))?")
_BOUNDARY = re.compile(rf"{_END}|(?<=~)")
_DRUM_WORD = re.compile(rf"(?<![^\s;|,(\[:])(?:{'|'.join(DRUM_KEY_BY_NAME)})(?![^\W_])", re.IGNORECASE)
_REST_OF_LINE = re.compile(r"(?:[^;\n#%/]|(?<=\S)[#/])*+")
_TO_NEXT_LINE = re.compile(r"[^;\n]*+[;\n]?")


def parse_motif(text: str, *, name: str, instrument: str = DEFAULT_INSTRUMENT) -> Motif:
    """The motif that `text` spells, its notes sorted. `instrument` plays the voices that name none."""
    if len(text) > MAX_CHARACTERS:
        raise LimitError(f"Motif '{name}' is longer than the limit of {MAX_CHARACTERS:,} characters.")
    return _Parser(Scanner(text, f"Motif '{name}'"), instrument).motif(name)


def instruments_in(text: str) -> list[str]:
    """The instruments that `text` itself asks for, once each. Text with mistakes gives what can be read."""
    scanner = Scanner(text)
    found = []
    while scanner.peek():
        while (scanner.take(_METRE) or scanner.take(_STATED_LENGTH)) and scanner.peek():
            pass
        heading = None
        with suppress(TextError):
            heading = scanner.heading()
        start = scanner.offset
        scanner.take(_REST_OF_LINE)
        if heading and heading.instrument is not None:
            found.append(heading.instrument)
        elif scanner.text[start : start + 1] != "|" and _DRUM_WORD.search(
            scanner.text, start, scanner.offset
        ):
            found.append(DRUMS)
        scanner.take(_TO_NEXT_LINE)
    return list(dict.fromkeys(found))


class _Parser:
    def __init__(self, scanner: Scanner, instrument: str) -> None:
        self.scanner = scanner
        self.instrument = instrument
        self.lines: list[Line] = []
        self.metre: Metre | None = None
        self.stated_beats: Fraction | None = None
        self.bar_lines: list[tuple[Fraction, int]] = []
        self.tone_count = 0
        self.forte_offset: int | None = None
        self.has_bare_small_letters = False

    def motif(self, name: str) -> Motif:
        while self.scanner.peek():
            self._read_line()
        for line in self.lines:
            line.finish()
        if self.has_bare_small_letters and self.forte_offset is not None:
            reason = "This 'f' could be a note or forte. Write F for the note, or v96 for forte."
            raise self.scanner.error(reason, self.forte_offset)
        metre = self.metre or Metre()
        self._check_bars(metre)
        length_beats = self.stated_beats or max((line.position_beats for line in self.lines), default=None)
        if not length_beats:
            raise self.scanner.error("A motif needs a note or a rest, such as C4:q.", 0)
        notes = sorted(note for line in self.lines for note in line.notes)
        return Motif(name, length_beats, tuple(notes), metre)

    def _read_line(self) -> None:
        scanner = self.scanner
        while self._read_setting():
            scanner.peek()
        if scanner.peek() not in ("", ";", "\n") and not (scanner.peek() == "|" and self.lines):
            self.lines.append(Line(scanner, scanner.heading() or Heading(), self.instrument))
        while (sign := scanner.peek()) not in ("", ";", "\n"):
            if sign == ",":
                scanner.offset += 1
            elif not (self._read_sign(self.lines[-1]) or self._read_setting()):
                self._read_event(self.lines[-1])
        scanner.offset += len(sign)

    def _read_setting(self) -> bool:
        scanner = self.scanner
        if match := scanner.take(_METRE):
            metre = Metre(int(match[1]), int(match[2]))
            if not (1 <= metre.count <= 255 and metre.unit in (1, 2, 4, 8, 16, 32, 64, 128)):
                raise scanner.error(
                    f"{match[0]} is not a metre. Write one such as 3/4 or 7/8.", match.start()
                )
            if self.metre not in (None, metre):
                raise scanner.error("A motif has one metre. Start another motif here.", match.start())
            self.metre = metre
        elif match := scanner.take(_STATED_LENGTH):
            self.stated_beats = scanner.beats(match, "beats")
            if self.stated_beats > MAX_BEATS:
                raise LimitError(f"{scanner.source} is longer than the limit of {MAX_BEATS:,} beats.")
        return match is not None

    def _read_sign(self, line: Line) -> bool:
        """Read a bar line, a bracket, a dynamic or a hairpin, if one stands here."""
        scanner = self.scanner
        offset = scanner.offset
        if scanner.take(_BAR_LINE):
            self.bar_lines.append((line.position_beats, offset))
        elif match := scanner.take(_OPENING):
            count = int(match[1] or 0)
            scale = Fraction(int(match[2] or usual_tuplet_span(count)), count) if count else None
            line.open_bracket(scale, offset)
        elif scanner.text[offset] == ")":
            scanner.offset += 1
            line.close_bracket(offset)
        elif match := scanner.take(_DYNAMIC):
            if match[1] == "f" and self.forte_offset is None:
                self.forte_offset = offset
            line.set_velocity(
                VELOCITY_BY_DYNAMIC[match[1].lower()] if match[1] else self._velocity(match[2], offset)
            )
        elif match := scanner.take(_HAIRPIN):
            line.open_hairpin(HAIRPIN_DIRECTIONS.get(match[0].lower().rstrip("."), -1), offset)
        return scanner.offset > offset

    def _read_event(self, line: Line) -> None:
        scanner = self.scanner
        tones = self._read_chord(line) if scanner.text[scanner.offset] == "[" else self._read_tone(line)
        tail = scanner.take(_TAIL)
        assert tail, "every part of the tail is optional"
        if tail["beats"] is not None:
            line.written_beats = scanner.beats(tail, "beats")
        if not scanner.take(_BOUNDARY):
            sign = scanner.text[scanner.offset]
            hint = " A dot follows a length, as in C4:q." if sign == "." else ""
            raise scanner.error(f"{sign!r} cannot stand here.{hint}", scanner.offset)
        if tail["marks"]:
            tones = [self._marked(tone, tail["marks"], tail.start("marks")) for tone in tones]
        times = int(tail["times"] or 1)
        self.tone_count += times * max(len(tones), 1)
        if self.tone_count > MAX_EVENTS:
            raise line.past_limit(f"A motif holds at most {MAX_EVENTS:,} notes and rests.")
        for _ in range(times):
            line.play(tones)

    def _read_chord(self, line: Line) -> list[Tone]:
        scanner = self.scanner
        opening = scanner.offset
        scanner.offset += 1
        tones = []
        while (sign := scanner.peek()) != "]":
            if sign in ("", ";", "\n", "|"):
                raise scanner.error("This '[' is never closed.", opening)
            if sign == ":":
                raise scanner.error("A chord's length follows its ']', as in [C4 E4]:h.", scanner.offset)
            if sign == ",":
                scanner.offset += 1
            else:
                tones += self._read_tone(line)
        scanner.offset += 1
        if not tones:
            raise scanner.error("This chord has no notes.", opening)
        return tones

    def _read_tone(self, line: Line) -> list[Tone]:
        """One tone, or none for a rest."""
        scanner = self.scanner
        offset = scanner.offset
        head = scanner.take(_HEAD)
        if head is None:
            raise scanner.error(f"{scanner.text[offset]!r} cannot stand here. Expected a note.", offset)
        word = (head["word"] or "").lower()
        if word in ("r", "rest"):
            return []
        pitch: float = self._pitch(word, line, head) if word else float(head["number"])
        if head["cents"]:
            pitch = detuned(int(pitch), float(head["cents"].replace(",", ".")))
        if not 0 <= pitch <= 127:
            raise scanner.error(f"'{head[0]}' is outside the range from C-1 to G9 (0 to 127).", offset)
        tone = Tone(
            int(pitch) if pitch % 1 == 0 else pitch, word in DRUM_KEY_BY_NAME, None, "", False, offset
        )
        marks = scanner.take(_TONE_MARKS)
        return [self._marked(tone, marks[0], marks.start()) if marks and marks[0] else tone]

    def _pitch(self, word: str, line: Line, head: re.Match[str]) -> int:
        if word in DRUM_KEY_BY_NAME:
            return DRUM_KEY_BY_NAME[word]
        pitch = name_to_pitch(word, default_octave=line.octave)
        if pitch is None:
            if name_to_pitch(word[:-1]) is not None and word[-1] in "whqest":
                hint = f" Did you mean '{head['word'][:-1]}:{word[-1]}'?"
            else:
                hint = did_you_mean(word, [*DRUM_KEY_BY_NAME, *VELOCITY_BY_DYNAMIC, "cresc", "length"])
            hint = hint or " Notes look like C4:q, F#3:e or Bb2:h."
            raise self.scanner.error(
                f"'{head['word'][:40]}' is not a note, drum or dynamic.{hint}", head.start()
            )
        if word[-1].isdigit():
            line.octave = -1 if word.endswith("-1") else int(word[-1])
        elif head["word"][0].islower():
            self.has_bare_small_letters = True
        return pitch

    def _marked(self, tone: Tone, marks: str, offset: int) -> Tone:
        for mark in re.findall(r"@[0-9]+|.", marks):
            if mark == "~":
                tone = tone._replace(is_tied=True)
            elif mark[0] == "@":
                tone = tone._replace(velocity=self._velocity(mark[1:], offset))
            elif tone.articulation:
                raise self.scanner.error("A note takes one articulation.", offset)
            else:
                tone = tone._replace(articulation=ARTICULATION_BY_SIGN[mark])
        return tone

    def _velocity(self, digits: str, offset: int) -> int:
        if not 1 <= int(digits) <= 127:
            raise self.scanner.error(f"A velocity runs from 1 to 127, not {digits}.", offset)
        return int(digits)

    def _check_bars(self, metre: Metre) -> None:
        for position_beats, offset in self.bar_lines:
            if beats := position_beats % metre.bar_beats:
                raise self.scanner.error(
                    f"This bar line falls {beats} beat{'s' * (beats > 1)} into a bar of "
                    f"{metre.count}/{metre.unit}, which has {metre.bar_beats}.",
                    offset,
                )
