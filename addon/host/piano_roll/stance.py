"""What the piano roll remembers between events. None of it is saved or undone."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ...engine.score.model import Motif, Note
from ..pixels import Rect

VoiceKey = tuple[str, str]
"""A voice's name and its instrument."""


def voice_of(note: Note) -> VoiceKey:
    return note.voice, note.instrument


@dataclass
class Stance:
    motif_key: tuple[int, str] = (0, "")
    voice: VoiceKey | None = None
    selected: frozenset[Note] = frozenset()
    first_beat: float = 0.0
    beats_shown: float | None = None
    """None shows the whole motif."""
    middle_row: float | None = None
    rows_shown: float | None = None
    """Both are None until the view has been fitted to the notes."""
    drum_rows: tuple[int, ...] = ()
    last_length_beats: Fraction = Fraction(1)
    draft: Motif | None = None
    """The motif as a drag would leave it."""
    box: Rect | None = None
    hint: str = ""
    playing: tuple[Any, float] | None = None
    """The handle and the tempo of an audition."""

    def reset(self, motif_key: tuple[int, str] = (0, "")) -> None:
        vars(self).update(vars(Stance(motif_key)))

    def refit(self) -> None:
        self.middle_row = self.rows_shown = None
        self.drum_rows = ()

    def pick_voice(self, voice: VoiceKey) -> None:
        if voice != self.voice:
            self.voice, self.selected = voice, frozenset()


stance = Stance()
