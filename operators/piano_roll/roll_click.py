import bpy

from ...addon.engine.errors import CuesmithError
from ...addon.host.piano_roll import gestures
from ...addon.host.piano_roll.layout import Roll, Target
from ...addon.host.piano_roll.stance import stance
from ...addon.host.properties.view import SNAPS
from .base import RollOperator, play_or_stop, sound, store_draft

_UNDO_MESSAGES = {
    "GRID": "Add Note",
    "NOTE": "Move Notes",
    "NOTE_END": "Resize Notes",
    "VELOCITY": "Set Velocities",
    "END": "Set Motif Length",
}


class CUESMITH_OT_roll_click(RollOperator):
    """Add, select, move or resize notes in the piano roll, or use its buttons"""

    bl_idname = "cuesmith.roll_click"
    bl_label = "Edit Notes"

    def act_on(
        self, context: bpy.types.Context, event: bpy.types.Event, roll: Roll, target: Target
    ) -> set[str]:
        view, x, y = context.workspace.cuesmith, event.mouse_region_x, event.mouse_region_y
        self._roll, self._kind, self._selected = roll, target.kind, stance.selected
        self._drag: gestures.Drag | None = None
        if event.type == "MIDDLEMOUSE":
            self._drag = lambda to_x, to_y: gestures.scroll(roll, stance, x - to_x, y - to_y)
        elif target.voice and (target.kind == "VOICE" or event.ctrl):
            stance.pick_voice(target.voice)
            if target.kind == "VOICE":
                stance.refit()
        elif target.kind == "EDGE":
            self._drag = lambda to_x, to_y: setattr(
                view, "piano_roll_height", round((roll.frame.height + to_y - y) / roll.scale)
            )
        elif target.kind == "CLOSE":
            view.show_piano_roll = False
        elif target.kind == "PLAY":
            play_or_stop(context)
        elif target.kind == "SNAP":
            snaps = [snap[0] for snap in SNAPS]
            view.piano_roll_snap = snaps[
                (snaps.index(view.piano_roll_snap) + (-1 if event.shift else 1)) % len(snaps)
            ]
        elif target.kind == "KEY":
            sound(context, gestures.note_at(roll, stance, x, y))
        else:
            self._drag = gestures.press(roll, stance, target, x, y, extend=event.shift)
        return (
            {"FINISHED"} if self._drag is None else self.start_drag(context, "Let go to finish. Esc cancels")
        )

    def modal(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        if event.type == "MIDDLEMOUSE" and event.value == "RELEASE":
            self.cancel(context)
            return {"FINISHED"}
        return super().modal(context, event)

    def drag(self, context: bpy.types.Context, event: bpy.types.Event) -> None:
        if self._drag:
            self._drag(event.mouse_region_x, event.mouse_region_y)

    def put_back(self) -> None:
        stance.draft, stance.box, stance.selected = None, None, self._selected

    def drop(self) -> None:
        is_one_note = self._kind in ("GRID", "NOTE") and len(stance.selected) == 1 and stance.box is None
        try:
            store_draft(bpy.context, self._roll, _UNDO_MESSAGES.get(self._kind, ""))
        except CuesmithError as error:
            self.report({"ERROR"}, str(error))
        if is_one_note:
            sound(bpy.context, *stance.selected)
