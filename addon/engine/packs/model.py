"""A pack: the motifs of one piece of music, by the role that each plays in a cue."""

from collections.abc import Mapping
from typing import NamedTuple

from ..score.model import Metre, Motif

FORMAT = 1
SUFFIX = ".cuepack"
ROLES = ("intro", "loop", "finale", "turn", "ending", "sting")


class Header(NamedTuple):
    name: str
    about: str = ""
    author: str = ""
    licence: str = ""
    key: str = "C major"
    tempo: float = 120.0
    metre: Metre = Metre()
    level: float = 0.0
    """In decibels."""
    reverb: float | None = None


class Voice(NamedTuple):
    instrument: str = ""
    """Empty where the lines name their own."""
    level: float = 0.0
    pan: float = 0.0
    stand_in: float = 0.0
    """Decibels on top of `level` where a built-in instrument stands in for the sampled one."""

    def level_db(self, *, is_sampled: bool) -> float:
        return self.level + (0 if is_sampled else self.stand_in)


class Pack(NamedTuple):
    header: Header
    voices: Mapping[str, Voice]
    parts: Mapping[str, tuple[Motif, ...]]
    """For each of ROLES. There is at least one loop and one ending."""
