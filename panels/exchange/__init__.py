"""Panels for MIDI in and for exports."""

from .exchange import CUESMITH_PT_exchange, CUESMITH_PT_timecode

CLASSES = (CUESMITH_PT_exchange, CUESMITH_PT_timecode)
