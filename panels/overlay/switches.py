"""The switches of what is drawn: in the sidebar, and in the sequencer's own Overlays popover."""

import bpy

from ..base import ScenePanel

_TIMELINE = ("show_cues", "show_bar_lines", "show_tempo", "show_chooser", "show_piano_roll")
_PREVIEW = ("show_streamers", "show_punches")


def draw_switch(
    layout: bpy.types.UILayout, context: bpy.types.Context, name: str, text: str, icon: str
) -> None:
    """A wide button that shows or hides one of the editors."""
    row, view = layout.row(), context.workspace.cuesmith
    row.use_property_split = False
    row.prop(view, name, text=f"{'Hide' if getattr(view, name) else 'Show'} {text}", icon=icon, toggle=True)


class CUESMITH_PT_display(ScenePanel):
    bl_label = "Display"
    bl_order = 80
    bl_options = {"DEFAULT_CLOSED"}

    def draw_scene(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        for heading, names in (("Timeline", _TIMELINE), ("Preview", _PREVIEW)):
            column = self.layout.column(heading=heading, align=True)
            for name in names:
                column.prop(context.workspace.cuesmith, name)


class CUESMITH_PT_overlays(bpy.types.Panel):
    bl_label = "Cuesmith"
    bl_space_type = "SEQUENCE_EDITOR"
    bl_region_type = "HEADER"
    bl_parent_id = "SEQUENCER_PT_overlay"

    def draw(self, context: bpy.types.Context) -> None:
        view_type = getattr(context.space_data, "view_type", "SEQUENCER_PREVIEW")
        flow = self.layout.grid_flow(columns=2, even_columns=True, row_major=True)
        for name in _TIMELINE * ("SEQUENCER" in view_type) + _PREVIEW * ("PREVIEW" in view_type):
            flow.prop(context.workspace.cuesmith, name)
