"""Operators for the list of motifs."""

from .motif_add import CUESMITH_OT_motif_add
from .motif_audition import CUESMITH_OT_motif_audition
from .motif_copy import CUESMITH_OT_motif_copy
from .motif_remove import CUESMITH_OT_motif_remove
from .voice_add import CUESMITH_OT_voice_add

CLASSES = (
    CUESMITH_OT_motif_add,
    CUESMITH_OT_motif_copy,
    CUESMITH_OT_motif_remove,
    CUESMITH_OT_motif_audition,
    CUESMITH_OT_voice_add,
)
