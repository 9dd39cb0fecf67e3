"""Splits text into tokens. Comments are `# to the end of the line` and `/* this */`."""

import re
from fractions import Fraction
from typing import Literal, NamedTuple

from .source import Source

MAX_NUMBER_CHARACTERS = 40

_TOKEN = re.compile(
    r"""
      (?P<blank>  \s+ | \#[^\n]* | /\*.*?\*/ )
    | (?P<number> (?: [0-9]+ (?:\.[0-9]+)? | \.[0-9]+ ) (?: [eE][-+]?[0-9]+ )? )
    | (?P<name>   [A-Ga-g]\#{1,2}[0-9]? | [^\W\d]\w* )
    | (?P<string> "(?:[^"\\\n]|\\[^\n])*" | '(?:[^'\\\n]|\\[^\n])*' )
    | (?P<symbol> (?!/\*) (?: \.\. | \*\* | // | [<>=!]= | <> | [-=]> | && | \|\|
                            | [-+*/%^<>=!()\[\]{},.:;|@≤≥≠÷] ) )
    """,
    re.VERBOSE | re.DOTALL,
)
_ESCAPE = re.compile(r"\\(.)")
_USUAL_SPELLING = {
    "**": "^",
    "==": "=",
    "<>": "!=",
    "≠": "!=",
    "≤": "<=",
    "≥": ">=",
    "÷": "/",
    "&&": "and",
    "||": "or",
    "!": "not",
    "=>": "implies",
    "->": "implies",
}


class Token(NamedTuple):
    kind: Literal["number", "string", "name", "symbol", "end"]
    text: str
    """As typed; for a string, what stands between the quotes."""
    word: str
    """What a parser compares: a name in lower case or a symbol in its usual spelling, else empty."""
    offset: int
    starts_line: bool

    def describe(self) -> str:
        """The token as a message names it."""
        if self.kind == "end":
            return "the end of the text"
        return f'"{self.text}"' if self.kind == "string" else f"'{self.text}'"


def tokenize(source: Source) -> list[Token]:
    """Every token of `source`, and one of kind "end" just after the last."""
    text = source.text
    tokens = []
    offset = last_end = 0
    starts_line = True
    while offset < len(text):
        match = _TOKEN.match(text, offset)
        if match is None:
            raise source.error(_why_unreadable(text, offset), offset)
        found = match.group()
        if match.lastgroup == "blank":
            starts_line = starts_line or "\n" in found
        else:
            tokens.append(_token(source, match, starts_line))
            starts_line = False
            last_end = match.end()
        offset = match.end()
    return [*tokens, Token("end", "", "", last_end, True)]


def _token(source: Source, match: re.Match[str], starts_line: bool) -> Token:
    found, offset = match.group(), match.start()
    if match.lastgroup == "name":
        return Token("name", found, found.casefold(), offset, starts_line)
    if match.lastgroup == "symbol":
        return Token("symbol", found, _USUAL_SPELLING.get(found, found), offset, starts_line)
    if match.lastgroup == "string":
        # A string names something of the user's, so its dashes and signs stay as they were typed.
        inside = source.as_typed[offset + 1 : match.end() - 1]
        return Token("string", _ESCAPE.sub(r"\1", inside), "", offset, starts_line)
    exponent = found.lower().partition("e")[2]
    if len(found) > MAX_NUMBER_CHARACTERS or abs(int(exponent or 0)) > MAX_NUMBER_CHARACTERS:
        raise source.limit_error(f"A number can have at most {MAX_NUMBER_CHARACTERS} digits.", offset)
    return Token("number", found, "", offset, starts_line)


def _why_unreadable(text: str, offset: int) -> str:
    if text.startswith("/*", offset):
        return "This comment is never closed with */."
    character = text[offset]
    if character in "\"'":
        return f"This text is never closed with {character} on its line."
    shown = f"'{character}'" if character.isprintable() else f"U+{ord(character):04X}"
    return f"The character {shown} has no meaning here."


def number_value(token: Token) -> int | Fraction:
    """The exact value of a number token."""
    if token.text.isdigit():
        return int(token.text)
    value = Fraction(token.text)
    return value.numerator if value.denominator == 1 else value
