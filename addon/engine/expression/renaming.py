"""Keeps the meaning of an expression, and of the counts stored for it, when a motif or a hit is renamed."""

import re
from collections.abc import Mapping
from typing import Any

from ..text import plain_text, unify_lines
from .names import FUNCTIONS, NameIndex, motif_tokens, quote_name
from .tokens import Token, tokenize

Names = Mapping[str, str]
"""Every motif, or every hit of a cue: its name before the change, and its name after."""

_PART_KEY = re.compile(r"(.*)/(.*)([*|]\d+)")


def _replaced(text: str, changes: list[tuple[Token, str]]) -> str:
    """The rest of the text stays as it was typed."""
    text = unify_lines(text) if changes else text
    for token, new in reversed(changes):
        # A name that loses its quotes must not run into its neighbour.
        gap = " " if re.match(r"\w", text[token.end : token.end + 1]) else ""
        text = f"{text[: token.start]}{new}{gap}{text[token.end :]}"
    return text


def with_motifs_renamed(text: str, names: Names) -> str:
    """A run such as `abc` is spelt out as `a b c` where the new names would have it read otherwise."""
    before, after = NameIndex(names), NameIndex(names.values())
    changes = []
    for token in motif_tokens(tokenize(plain_text(text))):
        meant = [names[name] for name in before.names_of(token)]
        if meant and meant != after.names_of(token):
            written = (
                quote_name(name, always=token.kind == "quoted" or name.lower() in FUNCTIONS) for name in meant
            )
            changes.append((token, " ".join(written)))
    return _replaced(text, changes)


def _hit_changes(text: str, names: Names) -> list[tuple[Token, str]]:
    before, after = NameIndex(names), NameIndex(names.values())
    hits = ((token, before.match(token.text)) for token in tokenize(plain_text(text)) if token.kind == "hit")
    return [(token, names[old]) for token, old in hits if old and names[old] != after.match(token.text)]


def with_hits_renamed(text: str, names: Names) -> str:
    return _replaced(text, [(token, f"@{quote_name(new)}") for token, new in _hit_changes(text, names)])


def hit_spellings(text: str, names: Names) -> dict[str, str]:
    """The @names of `text` that change, before and after. Keys hold a hit's name as it is spelt there."""
    return {token.text: plain_text(new) for token, new in _hit_changes(text, names)}


def rekeyed(stored: Mapping[str, Any], motifs: Names, spellings: Names) -> dict[str, Any]:
    """Values by `Unknown.key` or `Section.key`, at any depth, under the keys that those have now."""

    def new_key(key: str) -> str:
        if key.startswith("@") and key[1:] in spellings:
            return f"@{spellings[key[1:]]}"
        if part := _PART_KEY.fullmatch(key):
            hit, motif, ending = part.groups()
            return f"{spellings.get(hit, hit)}/{motifs.get(motif, motif)}{ending}"
        return key

    return {
        new_key(key): rekeyed(value, motifs, spellings) if isinstance(value, Mapping) else value
        for key, value in stored.items()
    }
