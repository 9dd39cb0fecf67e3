from typing import Any

import bpy
from bpy.props import EnumProperty

from ...addon.engine.sonograph.settings import LAYER_FIELDS
from ...addon.host.sonograph.editing import image_to_paint
from ..base import CueOperator


def _image_editor(context: bpy.types.Context) -> bpy.types.Area:
    """One that is open, or else one in a new window."""
    windows = context.window_manager.windows
    area = next(
        (area for window in windows for area in window.screen.areas if area.ui_type == "IMAGE_EDITOR"), None
    )
    if area is None:
        bpy.ops.wm.window_new()
        area = windows[-1].screen.areas[0]
        area.ui_type = "IMAGE_EDITOR"
    return area


class CUESMITH_OT_sonograph_paint(CueOperator):
    """Paint this image in an image editor, or a new one if none is chosen"""

    bl_idname = "cuesmith.sonograph_paint"
    bl_label = "Paint"
    sources = ("SONOGRAPH",)

    layer: EnumProperty(items=[(name, name, "") for name in LAYER_FIELDS], default="mask", options={"HIDDEN"})

    def run_on(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        image = image_to_paint(cue, self.layer)
        if not bpy.app.background:
            space = _image_editor(context).spaces.active
            space.image, space.ui_mode = image, "PAINT"
