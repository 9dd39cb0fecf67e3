from fractions import Fraction

import bpy
from bpy.props import EnumProperty

from ...addon.engine.audio.catalog import BUILT_IN_LABELS, CLICK
from ...addon.engine.score.model import DRUMS, Note
from ...addon.host.items import unique_name
from ...addon.host.motifs import active_motif, built_motif
from ...addon.host.piano_roll.stance import stance
from ...addon.host.piano_roll.storing import set_motif_notes
from .base import MotifOperator

_INSTRUMENTS = tuple(
    (name, label, f"A voice for the built-in {name}")
    for name, label in BUILT_IN_LABELS.items()
    if name != CLICK
)
_LOW_PITCH, _MIDDLE_PITCH = 36, 60
"""The low one is C2, and the kick drum."""


class CUESMITH_OT_voice_add(MotifOperator):
    """Add a voice to the active motif, with one note to start from"""

    bl_idname = "cuesmith.voice_add"
    bl_label = "Add Voice"

    instrument: EnumProperty(name="Instrument", description="What plays the voice", items=_INSTRUMENTS)

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        motif = active_motif(scene)
        built = built_motif(scene, motif)
        voice = unique_name(self.instrument, {note.voice for note in built.notes}, separator="")
        pitch = _LOW_PITCH if self.instrument in (DRUMS, "bass") else _MIDDLE_PITCH
        note = Note(
            Fraction(0), min(built.length_beats, Fraction(1)), pitch, voice=voice, instrument=self.instrument
        )
        set_motif_notes(scene, motif, (*built.notes, note))
        stance.pick_voice((voice, self.instrument))
        stance.refit()
