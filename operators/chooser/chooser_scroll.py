import bpy

from ..overlay.base import PASS, Pointed, PointerOperator

_TRACKPAD_STEP_PIXELS = 24
_panned = [0.0, 0.0]


def _trackpad_step(event: bpy.types.Event) -> tuple[int, int]:
    """A trackpad sends many small moves, which add up to a step."""
    x = _panned[0] + event.mouse_prev_x - event.mouse_x
    y = _panned[1] + event.mouse_prev_y - event.mouse_y
    if max(abs(x), abs(y)) < _TRACKPAD_STEP_PIXELS:
        _panned[:] = x, y
        return 0, 0
    _panned[:] = 0, 0
    return (1 if x > 0 else -1, 0) if abs(x) > abs(y) else (0, 1 if y > 0 else -1)


class CUESMITH_OT_chooser_scroll(PointerOperator):
    """Scroll RepChooser's arrangements or its parts. With Ctrl or Shift, sideways"""

    bl_idname = "cuesmith.chooser_scroll"
    bl_label = "RepChooser Scroll"

    def act(self, context: bpy.types.Context, event: bpy.types.Event, pointed: Pointed) -> set[str]:
        from .actions import perform

        chooser = pointed.screen.chooser
        if chooser is None or chooser is not pointed.editor:
            return PASS
        up = 1 if event.type == "WHEELUPMOUSE" else -1
        by = (
            _trackpad_step(event)
            if event.type == "TRACKPADPAN"
            else (-up, 0)
            if event.ctrl or event.shift
            else (0, up)
        )
        is_over_parts = bool(chooser.parts) and pointed.x <= chooser.parts[0].rect.right
        perform(context, pointed, ("parts", -by[1]) if is_over_parts else ("scroll", by))
        return {"FINISHED"}
