"""A motif's text as a field for each line, and edits that leave the other lines as they were typed."""

import re
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from ..errors import CuesmithError, TextError
from .model import Motif
from .notation import parse_motif
from .notation_scanner import Scanner
from .notation_writer import motif_to_text

_BLANKS = re.compile(r"[^\S\n]*+")
_TO_LINE_END = re.compile(r"[^;\n]*+")
_SETTINGS = re.compile(r"(?:\s*+(?:[0-9]++/[0-9]++|length[ =]++\S++))++", re.IGNORECASE)


class Field(NamedTuple):
    heading: str
    """Without its colon."""
    notes: str
    notes_offset: int = 0
    end_offset: int = 0

    @property
    def text(self) -> str:
        return f"{self.heading}: {self.notes}".rstrip() if self.heading else self.notes

    @property
    def is_setting(self) -> bool:
        """Whether it holds only a metre or a length."""
        return not self.heading and _SETTINGS.fullmatch(self.notes) is not None


@lru_cache(maxsize=8)
def split_fields(text: str) -> tuple[Field, ...]:
    """The lines that are not blank, however faulty they are."""
    scanner, fields = Scanner(text), []
    while scanner.offset < len(scanner.text):
        scanner.take(_BLANKS)
        start = scanner.offset
        with suppress(TextError):
            scanner.heading()
        heading = scanner.typed[start : scanner.offset][:-1].strip()
        scanner.take(_BLANKS)
        start = scanner.offset
        scanner.take(_TO_LINE_END)
        if (notes := scanner.typed[start : scanner.offset].strip()) or heading:
            fields.append(Field(heading, notes, start, scanner.offset))
        scanner.offset += 1
    return tuple(fields)


def with_field(text: str, index: int, **changes: str) -> str:
    """`text` with a new heading or notes in one line, which may be a new one. Empty notes remove it."""
    fields = [*split_fields(text), Field("", "")]
    index = min(index, len(fields) - 1)
    heading = changes.get("heading", fields[index].heading).strip().removesuffix(":")
    fields[index] = Field(heading, changes.get("notes", fields[index].notes).strip())
    is_emptied = "notes" in changes and not fields[index].notes
    return "; ".join(
        field.text for at, field in enumerate(fields) if field.text and not (is_emptied and at == index)
    )


def field_of(text: str, error: TextError) -> tuple[int, int]:
    """The index of the field that a mistake in `text` is in, and its column among that field's notes."""
    typed = Scanner(text).typed
    offset = sum(len(line) + 1 for line in typed.split("\n")[: error.line - 1]) + error.column - 1
    fields = split_fields(text)
    index = next((at for at, field in enumerate(fields) if offset <= field.end_offset), len(fields) - 1)
    return (index, max(1, offset - fields[index].notes_offset + 1)) if fields else (0, 1)


def rewritten(text: str, motif: Motif, instrument: str) -> str:
    """Text for `motif`, which is an edit of `text`. Voices that did not change keep their lines."""
    wanted = motif._replace(notes=tuple(sorted(motif.notes)))
    with suppress(CuesmithError):
        patched = _patched(text, wanted, instrument)
        if parse_motif(patched, name=motif.name, instrument=instrument) == wanted:
            return patched
    return motif_to_text(wanted, instrument=instrument)


def _patched(text: str, motif: Motif, instrument: str) -> str:
    before = parse_motif(text, name=motif.name, instrument=instrument)
    changed = {note.voice for note in set(before.notes).symmetric_difference(motif.notes)}
    lines: list[str] = []
    for field in split_fields(text):
        if lines and field.text.startswith("|"):
            lines[-1] += f"; {field.text}"
        elif not field.is_setting:
            lines.append(field.text)
    own = motif._replace(notes=tuple(note for note in motif.notes if note.voice in changed))
    fresh = split_fields(motif_to_text(own, instrument=instrument))
    waiting = [field.text for field in fresh if not field.is_setting and own.notes]
    kept = [field.text for field in fresh if field.is_setting]
    metre = f"{motif.metre.count}/{motif.metre.unit}"
    for line in lines:
        notes = parse_motif(f"{metre} length 1; {line}", name=motif.name, instrument=instrument).notes
        if changed.isdisjoint(note.voice for note in notes):
            kept.append(line)
        else:
            kept, waiting = kept + waiting, []
    patched = "; ".join(kept + waiting)
    if parse_motif(patched, name=motif.name, instrument=instrument).length_beats == motif.length_beats:
        return patched
    return f"length {motif.length_beats}; {patched}"
