"""Operators for MIDI in and for exports."""

import bpy

from .cue_export import CUESMITH_OT_cue_export
from .cue_sheet_export import CUESMITH_OT_cue_sheet_export
from .midi_import import CUESMITH_OT_midi_import

CLASSES = (CUESMITH_OT_midi_import, CUESMITH_OT_cue_export, CUESMITH_OT_cue_sheet_export)


def _draw_import(menu: bpy.types.Menu, context: bpy.types.Context) -> None:
    menu.layout.operator(CUESMITH_OT_midi_import.bl_idname, text="MIDI as Motifs (.mid)")


def register() -> None:
    bpy.types.TOPBAR_MT_file_import.append(_draw_import)


def unregister() -> None:
    bpy.types.TOPBAR_MT_file_import.remove(_draw_import)
