from fractions import Fraction

import bpy

from ...addon.host.piano_roll import gestures
from ...addon.host.piano_roll.layout import Roll, Target
from ...addon.host.piano_roll.stance import stance, voice_of
from ..overlay.base import PASS
from .base import RollOperator, play_or_stop, sound, store_draft

_ARROWS = {"LEFT_ARROW": (-1, 0), "RIGHT_ARROW": (1, 0), "UP_ARROW": (0, 1), "DOWN_ARROW": (0, -1)}
EDITING_KEYS = (*_ARROWS, "X", "DEL", "BACK_SPACE", "RIGHTMOUSE", "D")
VIEWING_KEYS = ("A", "HOME", "SPACE", "TAB", "ESC")
STRIP_KEYS = ("G", "K", "S", "E", "H", "M")
"""These would edit the strips that the roll hides."""
_VELOCITY_STEP = 8


class CUESMITH_OT_roll_key(RollOperator):
    """Move, resize, copy, delete or play the selected notes of the piano roll"""

    bl_idname = "cuesmith.roll_key"
    bl_label = "Edit Notes by Key"

    def act_on(
        self, context: bpy.types.Context, event: bpy.types.Event, roll: Roll, target: Target
    ) -> set[str]:
        key = event.type
        is_shortcut = (event.ctrl or event.oskey) and key not in _ARROWS
        if is_shortcut or (key == "ESC" and context.screen.is_animation_playing):
            return PASS
        if key == "ESC":
            context.workspace.cuesmith.show_piano_roll = False
        elif key in EDITING_KEYS and roll.is_editable:
            if message := _edit(event, roll, target):
                store_draft(context, roll, message)
            if key in ("UP_ARROW", "DOWN_ARROW") and len(stance.selected) == 1 and not event.is_repeat:
                sound(context, *stance.selected)
        elif key == "SPACE" and not roll.notice:
            play_or_stop(context)
        elif key == "A":
            own = (note for note in roll.motif.notes if voice_of(note) == roll.voice)
            stance.selected = frozenset(() if event.alt else own)
        elif key == "TAB" and roll.voices:
            stance.pick_voice(
                roll.voices[(roll.voices.index(roll.voice) + (-1 if event.shift else 1)) % len(roll.voices)]
            )
            stance.refit()
        elif key == "HOME":
            stance.first_beat, stance.beats_shown = 0.0, None
            stance.refit()
        return {"FINISHED"}


def _edit(event: bpy.types.Event, roll: Roll, target: Target) -> str:
    """Makes a draft, and returns its name for the undo history."""
    notes = gestures.chosen_notes(roll, stance)
    if event.type == "D":
        gestures.duplicate(roll, stance, notes if event.shift else [])
        return "Duplicate Notes"
    if event.type not in _ARROWS:
        if not notes or (event.type == "RIGHTMOUSE" and target.note not in notes):
            notes = [target.note] if target.note else []
        gestures.delete(roll, stance, notes)
        return "Delete Notes"
    right, up = _ARROWS[event.type]
    if event.ctrl and up:
        gestures.louden(roll, stance, notes, up * _VELOCITY_STEP)
        return "Set Velocities"
    if event.ctrl:
        gestures.resize(roll, stance, notes, right * roll.snap_beats)
        return "Resize Notes"
    beats: Fraction = roll.motif.metre.bar_beats if event.shift else roll.snap_beats
    gestures.move(roll, stance, notes, right * beats, up * (12 if event.shift and not roll.has_drums else 1))
    return "Move Notes"
