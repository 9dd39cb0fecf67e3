"""A score cue's expression and arrangement, and the tempo of any cue that has notes."""

from .arrangement import CUESMITH_PT_arrangement
from .score import CUESMITH_PT_score
from .tempo import (
    CUESMITH_MT_tempo_point,
    CUESMITH_PT_steady_tempos,
    CUESMITH_PT_tempo,
    CUESMITH_PT_tempo_fitting,
    CUESMITH_UL_tempo_points,
)

CLASSES = (
    CUESMITH_PT_score,
    CUESMITH_PT_arrangement,
    CUESMITH_UL_tempo_points,
    CUESMITH_MT_tempo_point,
    CUESMITH_PT_tempo,
    CUESMITH_PT_tempo_fitting,
    CUESMITH_PT_steady_tempos,
)
