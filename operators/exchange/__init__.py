"""Operators for MIDI in and for exports."""

from .cue_export import CUESMITH_OT_cue_export
from .cue_sheet_export import CUESMITH_OT_cue_sheet_export
from .midi_import import CUESMITH_OT_midi_import

CLASSES = (CUESMITH_OT_midi_import, CUESMITH_OT_cue_export, CUESMITH_OT_cue_sheet_export)
