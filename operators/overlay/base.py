"""What the operators share that act on whatever is under the pointer."""

from typing import TYPE_CHECKING, Any, NamedTuple

import bpy

from ...addon.host import compat, jobs, status_cache
from ...addon.host.cues import active_cue
from ...addon.host.editors.memory import is_timeline, note_edit

if TYPE_CHECKING:
    from ...addon.host.editors.screen import Screen

PASS = {"PASS_THROUGH"}


class Pointed(NamedTuple):
    scene: bpy.types.Scene
    cue: Any
    screen: "Screen"
    x: float
    y: float
    target: Any
    editor: Any
    """The band, the tempo lane or RepChooser: whichever holds `target`."""


def pointed_at(context: bpy.types.Context, event: bpy.types.Event) -> Pointed | None:
    from ...addon.host.editors.screen import screen_in

    screen = screen_in(context)
    if screen is None:
        return None
    scene, x, y = compat.sequencer_scene(context), event.mouse_region_x, event.mouse_region_y
    editor, target = screen.find(x, y)
    return None if editor is None else Pointed(scene, active_cue(scene), screen, x, y, target, editor)


def edited(undo_message: str = "") -> None:
    """Show an edit at once. With a message, it is also a step of undo."""
    status_cache.doubt_statuses()
    note_edit()
    jobs.redraw_sequencers()
    if undo_message:
        bpy.ops.ed.undo_push(message=undo_message)


class PointerOperator(bpy.types.Operator):
    """Subclasses write `act`, and return PASS for an event that is not theirs, so that Blender gets it.

    They push their own undo steps, as many of their events only change the view.
    """

    bl_options = {"INTERNAL"}

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        return is_timeline(context)

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        pointed = pointed_at(context, event)
        return PASS if pointed is None else self.act(context, event, pointed)

    def act(self, context: bpy.types.Context, event: bpy.types.Event, pointed: Pointed) -> set[str]:
        raise NotImplementedError


class DragOperator(PointerOperator):
    """Subclasses call `start_drag` from `act`, and write `drag`, `put_back` and perhaps `drop`."""

    running: list["DragOperator"] = []

    def start_drag(self, context: bpy.types.Context, help_text: str) -> set[str]:
        DragOperator.running.append(self)
        self._workspace_name = context.workspace.name
        context.workspace.status_text_set(help_text)
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def drag(self, context: bpy.types.Context, event: bpy.types.Event) -> None:
        raise NotImplementedError

    def put_back(self) -> None:
        raise NotImplementedError

    def drop(self) -> None:
        """The button was let go."""

    def modal(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        if event.type in ("ESC", "RIGHTMOUSE", "WINDOW_DEACTIVATE") or not is_timeline(context):
            self.cancel(context)
            return {"CANCELLED"}
        if event.type == "MOUSEMOVE":
            self.drag(context, event)
            context.region.tag_redraw()
        elif event.type == "LEFTMOUSE" and event.value == "RELEASE":
            self._end()
            self.drop()
            return {"FINISHED"}
        return PASS if event.type.startswith("TIMER") else {"RUNNING_MODAL"}

    def cancel(self, context: bpy.types.Context) -> None:
        self._end()
        self.put_back()
        edited()

    def _end(self) -> None:
        DragOperator.running.clear()
        if workspace := bpy.data.workspaces.get(self._workspace_name):
            workspace.status_text_set(None)
