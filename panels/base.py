"""What all sidebar panels share."""

from typing import Any

import bpy

from ..addon.host import audition, compat
from ..addon.host.cues import active_cue
from ..addon.host.migrations import format_problem
from .canvas import ui_scale, wrapped

_MARGIN_PIXELS = 62
_ICON_PIXELS = 24
_MAX_LINES = 12


class ScenePanel(bpy.types.Panel):
    """A panel of the Cuesmith tab. Subclasses write `draw_scene`, and set `bl_order`."""

    bl_space_type = "SEQUENCE_EDITOR"
    bl_region_type = "UI"
    bl_category = "Cuesmith"

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        scene = compat.sequencer_scene(context)
        return scene is not None and not format_problem(scene)

    def draw(self, context: bpy.types.Context) -> None:
        self.layout.use_property_split = True
        self.layout.use_property_decorate = False
        self.draw_scene(context, compat.sequencer_scene(context))

    def draw_scene(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        raise NotImplementedError


class CuePanel(ScenePanel):
    """Shown for an active cue that has one of `sources`. Subclasses write `draw_cue`."""

    sources: tuple[str, ...] = ()

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        cue = active_cue(compat.sequencer_scene(context)) if ScenePanel.poll(context) else None
        return cue is not None and (not cls.sources or cue.source in cls.sources)

    def draw_scene(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        self.draw_cue(context, scene, active_cue(scene))

    def draw_cue(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        raise NotImplementedError


def draw_text(
    layout: bpy.types.UILayout,
    context: bpy.types.Context,
    text: str,
    *,
    icon: str = "NONE",
    alert: bool = False,
) -> None:
    """Sentences, wrapped to the width of the sidebar. Blender's own labels are cut off instead."""
    scale, points = ui_scale(), context.preferences.ui_styles[0].widget.points
    region_pixels = context.region.width if context.region else 300 * scale
    has_icon = icon != "NONE"
    column = layout.column(align=True)
    column.scale_y, column.alert = 0.8, alert
    lines = wrapped(text, region_pixels - (_MARGIN_PIXELS + has_icon * _ICON_PIXELS) * scale, points)
    for index, line in enumerate(lines if len(lines) <= _MAX_LINES else [*lines[:_MAX_LINES], "…"]):
        column.label(text=line, icon="BLANK1" if index and has_icon else icon, translate=False)


def draw_audition(layout: bpy.types.UILayout, operator: str, *, text: str = "Audition") -> None:
    """A button that plays, or that stops while something plays."""
    if audition.is_playing():
        layout.operator("cuesmith.audition_stop", text=text and "Stop", icon="PAUSE")
    else:
        layout.operator(operator, text=text, icon="PLAY")


def draw_error(layout: bpy.types.UILayout, context: bpy.types.Context, error: object) -> None:
    draw_text(layout, context, str(error), icon="ERROR", alert=True)
