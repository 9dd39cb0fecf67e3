"""The list of motifs, and the notes of the active one."""

from .fields import CUESMITH_PT_motif_text
from .motifs import CUESMITH_PT_motifs, CUESMITH_UL_motifs

CLASSES = (CUESMITH_UL_motifs, CUESMITH_PT_motifs, CUESMITH_PT_motif_text)
