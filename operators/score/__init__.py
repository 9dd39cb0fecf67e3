"""Operators for the arrangement of a score cue."""

from .count_pin import CUESMITH_OT_count_pin
from .solution_audition import CUESMITH_OT_solution_audition
from .solution_choose import CUESMITH_OT_solution_choose
from .solution_reset import CUESMITH_OT_solution_reset

CLASSES = (
    CUESMITH_OT_solution_choose,
    CUESMITH_OT_solution_audition,
    CUESMITH_OT_solution_reset,
    CUESMITH_OT_count_pin,
)
