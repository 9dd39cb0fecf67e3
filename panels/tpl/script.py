"""The Script panel of a TPL cue, with its properties and its performer."""

from typing import Any

import bpy

from ...addon.host.items import active_item
from ...addon.host.status_cache import cue_status
from ..base import CuePanel, draw_text
from .mistake import draw_mistake

_MOST_WARNINGS = 3


class _TplPanel(CuePanel):
    sources = ("TPL",)


class CUESMITH_PT_tpl(_TplPanel):
    bl_label = "Script"
    bl_order = 20

    def draw_cue(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        layout, settings = self.layout, cue.tpl
        row = layout.row(align=True)
        row.prop(settings, "script", text="")
        row.menu("CUESMITH_MT_tpl_examples", text="", icon="ADD")
        if settings.script is None:
            draw_text(layout, context, "Choose a text, or press + to start from an example.", icon="INFO")
            return
        row = layout.row(align=True)
        row.operator("cuesmith.script_show", text="Edit", icon="GREASEPENCIL").script = settings.script.name
        row.operator("cuesmith.script_check", text="Check", icon="CHECKMARK")
        self._draw_problems(context, scene, cue)
        column = layout.column()
        column.prop(settings, "instrument")
        column.prop(settings, "beats_per_bar")

    def _draw_problems(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        from ...addon.host.tpl.mistakes import cue_mistake, missing_events

        status = cue_status(scene, cue)
        # For a moment after the cue's source is switched, its status is that of the old kind.
        if status.job and status.job["kind"] != "tpl":
            return
        if message := cue_mistake(status):
            draw_mistake(self.layout, context, scene, message)
        elif status.job:
            for sentence in missing_events(scene, status.job)[:_MOST_WARNINGS]:
                draw_text(self.layout, context, sentence, icon="INFO")


class CUESMITH_PT_tpl_properties(_TplPanel):
    bl_label = "Properties"
    bl_parent_id = "CUESMITH_PT_tpl"
    bl_options = {"DEFAULT_CLOSED"}

    def draw_cue(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        layout, settings = self.layout, cue.tpl
        if not settings.properties:
            draw_text(layout, context, "Add a property for the script to read, or to hear the keyframes of.")
            layout.operator("cuesmith.script_property_add", icon="ADD")
            return
        row = layout.row()
        row.template_list(
            "UI_UL_list", "tpl", settings, "properties", settings, "active_property_index", rows=2
        )
        buttons = row.column(align=True)
        buttons.operator("cuesmith.script_property_add", text="", icon="ADD")
        buttons.operator("cuesmith.script_property_remove", text="", icon="REMOVE")
        if watched := active_item(settings.properties, settings.active_property_index):
            column = layout.column()
            if watched.owner is None or isinstance(watched.owner, bpy.types.Object):
                column.prop_search(watched, "owner", bpy.data, "objects")
            else:
                column.prop(watched, "owner")
            column.prop(watched, "data_path")
            column.prop(watched, "array_index")
            draw_text(layout, context, f'Read it with property("{watched.name}")')


class CUESMITH_PT_tpl_performer(_TplPanel):
    bl_label = "Performer"
    bl_parent_id = "CUESMITH_PT_tpl"
    bl_options = {"DEFAULT_CLOSED"}

    def draw_cue(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        layout = self.layout
        layout.use_property_split = False
        layout.prop(cue.tpl, "performer", text="", placeholder="MIDI file")
        row = layout.row()
        row.active = bool(cue.tpl.performer)
        row.prop(cue.tpl, "performer_follows_tempo")
