"""What goes into a fit and what comes out, as plain data. Times are seconds from the cue's start."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from types import MappingProxyType
from typing import NamedTuple

from ..errors import CuesmithError
from ..timing.tempo import TempoCurve

GRID_KINDS = ("boundary", "bar", "beat")
HIT_KINDS = ("placed", *GRID_KINDS, "motif", "none")
TEMPO_MODES = ("shape", "scale", "point", "leave")
EXACT_SECONDS = 0.0005
"""A hard hit is never further off than this. Two hits this close are one moment."""


class FitError(CuesmithError):
    """The hits cannot all be met. The message says what would mend that."""

    def __init__(self, message: str, hit_names: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.hit_names = tuple(hit_names)


class Hit(NamedTuple):
    name: str
    seconds: float
    kind: str = "placed"
    """One of HIT_KINDS. A hit that the expression names is placed, whatever this says."""
    hard: bool = True
    weight: float = 1.0
    """How much bending of the tempo a soft hit is worth."""
    tolerance_seconds: float = 0.04
    """How far off a soft hit may be and still count as met."""


class FitRequest(NamedTuple):
    seconds: float
    tempo: TempoCurve
    """The wanted curve."""
    hits: Sequence[Hit] = ()
    pinned_points: Sequence[int] = ()
    """Indices into `tempo.points`."""
    shorter_seconds: float | None = None
    """How much shorter than its picture a section may be at the wanted tempo. None: what the range allows."""
    longer_seconds: float | None = None
    min_bpm: float | None = None
    """None: two thirds of the slowest wanted tempo."""
    max_bpm: float | None = None
    """None: three halves of the fastest."""
    allow_jumps: bool = False
    pinned: Mapping[str, int] = MappingProxyType({})
    """Counts that must not change, by `Unknown.key`."""
    preferred: Mapping[str, int] = MappingProxyType({})
    """Counts to change as little as possible, by `Unknown.key`."""
    accepted: Mapping[str, float] = MappingProxyType({})
    """From the last fit. Leave a section out when the user has just chosen its counts."""
    mode: str = "shape"
    point_index: int = 0
    """The point that mode "point" moves."""

    @property
    def bpm_range(self) -> tuple[float, float]:
        wanted = [point.bpm for point in self.tempo.points]
        low = min(*wanted, self.max_bpm or wanted[0]) * 2 / 3 if self.min_bpm is None else self.min_bpm
        high = max(*wanted, low) * 3 / 2 if self.max_bpm is None else self.max_bpm
        return low, high


class HitFit(NamedTuple):
    name: str
    seconds: float
    beats: float
    """The place in the music that answers the hit."""
    error_seconds: float
    """Above zero when the music is late."""


class Fit(NamedTuple):
    counts: tuple[int, ...]
    tempo: TempoCurve
    length_beats: Fraction
    hits: tuple[HitFit, ...]
    """In the order of the request's."""
    gap_seconds: float
    """Above zero when the music outlasts the picture."""
    preferred: dict[str, int]
    """The counts by key. Store this and `accepted`, and hand both to the next fit."""
    accepted: dict[str, float]
    """By `Section.key`: the change of tempo, as a signed share, that its counts were chosen with."""
