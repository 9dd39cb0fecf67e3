"""The names in an expression. The staleness check calls this, so it stays light."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import pairwise

from ..text import plain_text
from .tokens import MAX_EXPRESSION_CHARACTERS, WORD, Token, tokenize

FUNCTIONS = ("cycle", "transpose", "invert", "reverse", "stretch", "louder", "softer")


class NameIndex:
    """Finds a known name as it is written or, where only one would do, in another letter case."""

    def __init__(self, known: Iterable[str]) -> None:
        self._exact: dict[str, str] = {}
        self._folded: dict[str, str | None] = {}
        for name in dict.fromkeys(known):
            plain = plain_text(name)
            self._exact.setdefault(plain, name)
            self._folded[plain.casefold()] = None if plain.casefold() in self._folded else name
        self._longest = max(map(len, self._folded), default=0)

    def match(self, name: str) -> str | None:
        return self._exact.get(name) or self._folded.get(name.casefold())

    def split(self, word: str) -> list[tuple[str, int]] | None:
        """A run such as `aabbbca` as the fewest known names, each with the offset of its end."""
        if name := self.match(word):
            return [(name, len(word))]
        # For each offset: how many names spell the rest of the word, the first of them, and its end.
        best = {len(word): (0, "", 0)}
        for start in reversed(range(len(word))):
            for end in range(min(len(word), start + self._longest), start, -1):
                name = self.match(word[start:end]) if end in best else None
                if name and (start not in best or best[end][0] + 1 < best[start][0]):
                    best[start] = (best[end][0] + 1, name, end)
        if 0 not in best:
            return None
        pieces, offset = [], 0
        while offset < len(word):
            _, first_name, offset = best[offset]
            pieces.append((first_name, offset))
        return pieces

    def names_of(self, token: Token) -> list[str]:
        """The known names that a word or a quoted name stands for. Empty if it is not made of them."""
        if token.kind == "word":
            return [name for name, _ in self.split(token.text) or ()]
        return [name] if (name := self.match(token.text)) else []


def match_name(name: str, known: Iterable[str]) -> str | None:
    """The known name that `name` stands for, if there is exactly one."""
    return NameIndex(known).match(plain_text(name))


def quote_name(name: str, *, always: bool = False) -> str:
    """A motif's or a hit's name as it is written in an expression."""
    plain = plain_text(name)
    if not always and re.fullmatch(WORD, plain):
        return name
    return '"' + re.sub(r'(["\\])', r"\\\1", plain) + '"'


def is_call(token: Token, following: Token) -> bool:
    """Whether `token` opens a function. A motif of the same name is told apart by a space or quotes."""
    opens = following.kind == "(" and following.start == token.end
    return opens and token.kind == "word" and token.text.lower() in FUNCTIONS


def motif_tokens(tokens: list[Token]) -> Iterator[Token]:
    """Those that stand where a motif's name does, however faulty the expression is."""
    in_arguments = False
    for token, following in pairwise(tokens):
        if token.kind in (",", ")"):
            in_arguments = token.kind == ","
        elif token.kind in ("word", "quoted") and not in_arguments and not is_call(token, following):
            yield token


def names_in(text: str, known_motif_names: Iterable[str]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The known motifs that `text` plays and the hits that it names, however faulty it is."""
    return _names_in(text[:MAX_EXPRESSION_CHARACTERS], tuple(known_motif_names))


@lru_cache(maxsize=1024)
def _names_in(text: str, known: tuple[str, ...]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    index = _index_of(known)
    tokens = tokenize(plain_text(text))
    motifs = (name for token in motif_tokens(tokens) for name in index.names_of(token))
    hits = (token.text for token in tokens if token.kind == "hit")
    return tuple(dict.fromkeys(motifs)), tuple(dict.fromkeys(hits))


_index_of = lru_cache(maxsize=8)(NameIndex)
