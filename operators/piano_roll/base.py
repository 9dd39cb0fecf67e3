"""What the piano roll's operators share."""

from contextlib import suppress

import bpy

from ...addon.engine.errors import CuesmithError
from ...addon.engine.score.model import Note
from ...addon.host import audition, compat
from ...addon.host.motifs import active_motif
from ...addon.host.piano_roll import view
from ...addon.host.piano_roll.layout import Roll, Target
from ...addon.host.piano_roll.stance import stance
from ...addon.host.piano_roll.storing import set_motif_notes
from ..overlay.base import PASS, DragOperator, edited


class RollOperator(DragOperator):
    """Subclasses write `act_on`, which is called only with the pointer on the piano roll."""

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        return DragOperator.poll(context) and context.workspace.cuesmith.show_piano_roll

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        roll = view.roll_in(context)
        target = roll.target_at(event.mouse_region_x, event.mouse_region_y) if roll else None
        if roll is None or target is None:
            return PASS
        context.region.tag_redraw()
        try:
            return self.act_on(context, event, roll, target)
        except CuesmithError as error:
            self.report({"ERROR"}, str(error))
            return {"CANCELLED"}

    def act_on(
        self, context: bpy.types.Context, event: bpy.types.Event, roll: Roll, target: Target
    ) -> set[str]:
        raise NotImplementedError


def store_draft(context: bpy.types.Context, roll: Roll, undo_message: str) -> None:
    """Write the draft into the motif's text as one step of undo, if it differs from what `roll` showed."""
    draft, stance.draft, stance.box = stance.draft, None, None
    scene = compat.sequencer_scene(context)
    motif = active_motif(scene)
    if draft is None or draft == roll.motif or motif is None or motif.name != draft.name:
        edited()
        return
    length_beats = None if draft.length_beats == roll.motif.length_beats else draft.length_beats
    set_motif_notes(scene, motif, draft.notes, length_beats=length_beats)
    edited(undo_message)


def sound(context: bpy.types.Context, note: Note) -> None:
    # A machine with no sound is no reason to refuse an edit.
    with suppress(CuesmithError):
        if context.workspace.cuesmith.use_piano_roll_sound:
            view.play_note(compat.sequencer_scene(context), note)


def play_or_stop(context: bpy.types.Context) -> None:
    scene = compat.sequencer_scene(context)
    if view.playhead_beats() is None:
        view.play_whole(scene, active_motif(scene))
    else:
        audition.stop()
