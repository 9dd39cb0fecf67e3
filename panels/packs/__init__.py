"""The Score This Cut panel, and Cuesmith's entries in the sequencer's Add menu."""

from .score_cut import CUESMITH_PT_score_cut

CLASSES = (CUESMITH_PT_score_cut,)
