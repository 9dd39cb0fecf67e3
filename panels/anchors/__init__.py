"""The Hits panel, and the rows that show an anchor."""

from .hits import CUESMITH_MT_hits_find, CUESMITH_PT_hits, CUESMITH_UL_hits

CLASSES = (CUESMITH_UL_hits, CUESMITH_MT_hits_find, CUESMITH_PT_hits)
