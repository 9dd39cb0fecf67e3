"""Operators for scoring a cut with a pack, and for keeping packs."""

from .cut_score import CUESMITH_OT_cut_score

CLASSES = (CUESMITH_OT_cut_score,)
