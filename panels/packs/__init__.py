"""The Score This Cut panel, and Cuesmith's entries in the sequencer's Add menu."""

import bpy

from .menus import CUESMITH_MT_add, CUESMITH_MT_packs, CUESMITH_MT_score_cut, draw_add_entries
from .score_cut import CUESMITH_PT_score_cut

CLASSES = (CUESMITH_MT_packs, CUESMITH_MT_score_cut, CUESMITH_MT_add, CUESMITH_PT_score_cut)


def register() -> None:
    bpy.types.SEQUENCER_MT_add.append(draw_add_entries)


def unregister() -> None:
    bpy.types.SEQUENCER_MT_add.remove(draw_add_entries)
