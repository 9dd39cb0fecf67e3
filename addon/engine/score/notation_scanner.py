"""Walks over motif text and reads its smallest parts: voice headings, lengths and pitches."""

import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ..audio.catalog import BUILT_IN_LABELS, check_instrument
from ..errors import CuesmithError, TextError
from ..text import plain_text, unify_lines
from .drums import DRUM_KEY_BY_NAME
from .notation_signs import BEATS_BY_LETTER, MAX_DIGITS
from .pitch import name_to_pitch

_WHOLE = rf"[0-9]{{1,{MAX_DIGITS}}}"
_LENGTH_TERM = re.compile(rf"([whqestx])(\.{{0,4}})|({_WHOLE}(?:[.,]{_WHOLE})?)(?:/({_WHOLE}))?")
_QUOTED = r'"(?:[^"\\\n]|\\.)*+"'
_HEADING = re.compile(
    rf"(?P<alone>(?:gm|sf|loop|template):[^;\n]{{1,200}}?):(?=\s|;|$)"
    rf"|(?P<voice>{_QUOTED}|[^\W_][\w .'-]{{0,80}}+)?[ \t]*+"
    rf"(?:\([ \t]*+(?P<instrument>{_QUOTED}|(?:[^();\n]|\([^();\n]*+\))++)[ \t]*+\)[ \t]*+)?:",
    re.IGNORECASE,
)
_ESCAPE = re.compile(r"\\(?:u\{(10[0-9a-f]{4}|[0-9a-f]{1,5})\}|(.))")
_BLANKS = re.compile(r"[^\S\n]*+(?:(?:#|//|%)[^;\n]*+)?")


class Heading(NamedTuple):
    """What stands before a voice's colon. Either part may be missing."""

    voice: str | None = None
    instrument: str | None = None


@lru_cache(maxsize=1024)
def length_to_beats(written: str) -> Fraction | None:
    """The beats of "q.", "h+e", "3", "1.5" or "2/3", or None when it is no length."""
    beats = Fraction(0)
    for term in written.lower().split("+"):
        match = _LENGTH_TERM.fullmatch(term)
        if match is None:
            return None
        letter, dots, number, divisor = match.groups()
        if letter:
            beats += BEATS_BY_LETTER[letter] * (2 - Fraction(1, 2 ** len(dots)))
        elif int(divisor or 1):
            beats += Fraction(number.replace(",", ".")) / int(divisor or 1)
        else:
            return None
    return beats or None


def _is_playable(word: str) -> bool:
    word = word.lower().split("+")[0]
    return word == "r" or word in DRUM_KEY_BY_NAME or word[0].isdigit() or name_to_pitch(word) is not None


class Scanner:
    def __init__(self, text: str, source: str = "") -> None:
        # The two agree column for column. Names come from the first, so that their dashes and quotes stay.
        self.typed = unify_lines(text)
        self.text = plain_text(text)
        self.source = source
        self.offset = 0

    def error(self, reason: str, offset: int) -> TextError:
        return TextError.at(reason, self.text, offset, self.source)

    def peek(self) -> str:
        """The next character after blanks and comments, or nothing at the end."""
        self.take(_BLANKS)
        return self.text[self.offset : self.offset + 1]

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        match = pattern.match(self.text, self.offset)
        if match:
            self.offset = match.end()
        return match

    def beats(self, match: re.Match[str], group: str) -> Fraction:
        beats = length_to_beats(match[group])
        if beats is None:
            problem = (
                f"'{match[group]}' is not a length" if match[group] else "A length must follow the colon"
            )
            raise self.error(
                f"{problem}. Use w, h, q, e, s, t or x, with dots if needed, "
                "or a number of beats above 0 such as 3 or 2/3.",
                match.start(group),
            )
        return beats

    def heading(self) -> Heading | None:
        """Read "name:", "name (instrument):" or "instrument:", if one stands here."""
        match = _HEADING.match(self.text, self.offset)
        if match is None or match[0] == ":":
            return None
        if match["alone"] or match["instrument"]:
            instrument = self._instrument(match, "alone" if match["alone"] else "instrument")
            heading = Heading(self._name(match, "voice") if match["voice"] else None, instrument)
        else:
            is_spaced = self.text[match.end() : match.end() + 1] in ("", " ", "\t", "\n", ";")
            words = match["voice"].split()
            # In "mf C4:q" the colon belongs to the note.
            if not (is_spaced or words[0][0] == '"' or (len(words) == 1 and words[0].isalpha())):
                return None
            if not is_spaced and (_is_playable(words[0]) or self._length_follows(match.end())):
                return None
            voice = self._name(match, "voice")
            is_built_in = voice.lower() in BUILT_IN_LABELS
            heading = Heading(None, voice.lower()) if is_built_in else Heading(voice)
        self.offset = match.end()
        return heading

    def _length_follows(self, offset: int) -> bool:
        match = _LENGTH_TERM.match(self.text[offset : offset + MAX_DIGITS].lower())
        return match is not None and not self.text[offset + match.end() : offset + match.end() + 1].isalnum()

    def _name(self, match: re.Match[str], group: str) -> str:
        name = self.typed[match.start(group) : match.end(group)]
        if re.fullmatch(_QUOTED, match[group]):
            return _ESCAPE.sub(lambda escape: escape[2] or chr(int(escape[1], 16)), name[1:-1])
        return name.strip()

    def _instrument(self, match: re.Match[str], group: str) -> str:
        name = self._name(match, group)
        if match[group].startswith('"'):
            return name
        try:
            return check_instrument(name)
        except CuesmithError as error:
            raise self.error(str(error), match.start(group)) from None
