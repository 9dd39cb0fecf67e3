"""Operators for a cue's tempo."""

from .tempo_fit import CUESMITH_OT_tempo_fit
from .tempo_point_add import CUESMITH_OT_tempo_point_add
from .tempo_point_drag import CUESMITH_OT_tempo_point_drag
from .tempo_point_key import CUESMITH_OT_tempo_point_key
from .tempo_point_remove import CUESMITH_OT_tempo_point_remove
from .tempo_set import CUESMITH_OT_tempo_set

CLASSES = (
    CUESMITH_OT_tempo_fit,
    CUESMITH_OT_tempo_point_add,
    CUESMITH_OT_tempo_point_drag,
    CUESMITH_OT_tempo_point_key,
    CUESMITH_OT_tempo_point_remove,
    CUESMITH_OT_tempo_set,
)
