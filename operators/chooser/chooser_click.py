import bpy

from ...addon.host.properties.view import MIN_CHOOSER_SIZE
from ..overlay.base import PASS, DragOperator, Pointed


class CUESMITH_OT_chooser_click(DragOperator):
    """Choose the arrangement or press the button under the pointer. Drag the title to move RepChooser"""

    bl_idname = "cuesmith.chooser_click"
    bl_label = "RepChooser Click"

    def act(self, context: bpy.types.Context, event: bpy.types.Event, pointed: Pointed) -> set[str]:
        from ...addon.host.editors.chooser import Bar
        from ...addon.host.editors.chooser_controls import Button, PartRow
        from .actions import perform

        chooser, target = pointed.screen.chooser, pointed.target
        if chooser is None or chooser is not pointed.editor:
            return PASS
        if isinstance(target, Bar):
            perform(context, pointed, ("pick", target.spot.counts))
        elif isinstance(target, Button) and target.is_enabled:
            perform(context, pointed, target.action)
        elif isinstance(target, PartRow) and chooser.plane and target.unknown in chooser.plane.other_axes:
            chooser.plane.stance.third = target.unknown
            context.region.tag_redraw()
        elif target in ("TITLE", "GRIP"):
            view = context.workspace.cuesmith
            self._before = view.chooser_size[:], view.chooser_offset[:]
            self._pressed, self._chooser = pointed, chooser
            return self.start_drag(context, "Esc: cancel")
        return {"FINISHED"}

    def drag(self, context: bpy.types.Context, event: bpy.types.Event) -> None:
        view, pressed, (rect, scale, *_) = context.workspace.cuesmith, self._pressed, self._chooser
        area = pressed.screen.band.viewport.rect
        right = min(rect.right + event.mouse_region_x - pressed.x, area.right)
        rise, top = event.mouse_region_y - pressed.y, rect.top
        if pressed.target == "GRIP":
            right = max(right, rect.left + MIN_CHOOSER_SIZE[0] * scale)
            height = max((rect.height - rise) / scale, MIN_CHOOSER_SIZE[1])
            view.chooser_size = round((right - rect.left) / scale), round(height)
        else:
            top = min(top + rise, area.top)
        view.chooser_offset = (
            round((right - area.right) / scale),
            round((top - pressed.screen.bottom) / scale),
        )

    def put_back(self) -> None:
        if workspace := bpy.data.workspaces.get(self._workspace_name):
            workspace.cuesmith.chooser_size, workspace.cuesmith.chooser_offset = self._before
