"""Cutting an expression into tokens. Any text can be cut; the parser judges the pieces."""

import re
from typing import NamedTuple

MAX_EXPRESSION_CHARACTERS = 20_000

# A word is whatever is not a sign, so that names in every script need no quotes.
WORD = r"""[^\s()|&*+?{},=@"'#][^\s()|&*+?{},=@"]*"""
_QUOTED = r""""(?:[^"\\\n]|\\.)*"|'[^'\n]*'"""
_TOKEN = re.compile(
    rf"""(?P<comment>\#[^\n]*)
    |(?P<hit>@[ ]*(?:{_QUOTED}|{WORD}))
    |(?P<quoted>{_QUOTED})
    |(?P<word>{WORD})
    |(?P<range>\{{[^{{}}\n]*\}})
    |(?P<sign>\S)""",
    re.VERBOSE,
)


class Token(NamedTuple):
    kind: str
    """"word", "quoted", "hit", "range", "end", or the sign itself."""
    text: str
    """For a name, without its quotes and its @."""
    start: int
    end: int


def _unquoted(text: str) -> str:
    if text.startswith('"'):
        return re.sub(r"\\(.)", r"\1", text[1:-1])
    return text[1:-1] if text.startswith("'") else text


def tokenize(text: str) -> list[Token]:
    """The tokens of text that has been through `plain_text`, closed by one of kind "end"."""
    tokens = []
    for match in _TOKEN.finditer(text):
        kind, content = str(match.lastgroup), match.group()
        if kind == "comment":
            continue
        if kind == "sign":
            kind = content
        elif kind == "hit":
            content = _unquoted(content[1:].lstrip(" "))
        elif kind == "quoted":
            content = _unquoted(content)
        tokens.append(Token(kind, content, *match.span()))
    end = tokens[-1].end if tokens else 0
    return [*tokens, Token("end", "", end, end)]
