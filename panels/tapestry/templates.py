"""The Templates panel: the library, and the settings of the active template."""

from typing import Any

import bpy

from ...addon.engine.errors import CuesmithError
from ...addon.engine.tapestry import templates as model
from ...addon.host import compat
from ...addon.host.items import active_item
from ...addon.host.tapestry.library import active_template
from ...addon.host.tapestry.scripts import blocked_scripts
from ..base import ScenePanel, draw_audition, draw_error, draw_text

_MAIN_ROWS = (
    ("level_db", "pan", "reverb"),
    ("pitch_semitones", "stretch"),
    ("density", "periodicity", "distribution"),
    ("length_seconds",),
)


def draw_blocked_scripts(
    layout: bpy.types.UILayout, context: bpy.types.Context, scene: bpy.types.Scene
) -> None:
    if blocked := blocked_scripts(scene):
        box, names = layout.box(), ", ".join(template.name for template in blocked)
        draw_text(
            box,
            context,
            f"ChucK scripts can read and change your files. Not allowed yet: {names}.",
            icon="LOCKED",
        )
        box.operator("cuesmith.scripts_allow")


def _draw_settings(layout: bpy.types.UILayout, template: Any, *groups: tuple[str, ...]) -> None:
    """Those of them that the template's kind has."""
    layout.use_property_decorate = True
    own = model.settings_of(template.kind.lower())
    for names in groups:
        if shown := [name for name in names if name in own]:
            column = layout.column(align=True)
            for name in shown:
                column.prop(template, name)


def _draw_members(layout: bpy.types.UILayout, group: Any) -> None:
    if not group.members:
        layout.menu("CUESMITH_MT_member_add", icon="ADD")
        return
    if group.kind == "LOOP":
        layout.prop(group.members[0], "template", text="Event")
        return
    row = layout.row()
    row.template_list("CUESMITH_UL_members", "", group, "members", group, "active_member_index", rows=2)
    buttons = row.column(align=True)
    buttons.menu("CUESMITH_MT_member_add", text="", icon="ADD")
    buttons.operator("cuesmith.member_remove", text="", icon="REMOVE")
    if (member := active_item(group.members, group.active_member_index)) is not None:
        column = layout.box().column(align=True)
        column.use_property_decorate = True
        for name in model.parameters_of(group.kind.lower(), model.MEMBER_PARAMETERS):
            column.prop(member, name)


class CUESMITH_PT_templates(ScenePanel):
    bl_label = "Templates"
    bl_order = 58
    bl_options = {"DEFAULT_CLOSED"}

    def draw_scene(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        layout, library = self.layout, scene.cuesmith.templates
        if not library.entries:
            draw_text(layout, context, "Keep parts of a recording in the Analysis panel, or start here.")
            layout.operator_menu_enum("cuesmith.template_add", "kind", icon="ADD")
            layout.operator("cuesmith.templates_import", text="Import Templates…", icon="IMPORT")
            return
        draw_blocked_scripts(layout, context, scene)
        row = layout.row()
        row.template_list("CUESMITH_UL_templates", "", library, "entries", library, "active_index", rows=4)
        buttons = row.column(align=True)
        buttons.operator_menu_enum("cuesmith.template_add", "kind", text="", icon="ADD")
        buttons.operator("cuesmith.template_remove", text="", icon="REMOVE")
        buttons.menu("CUESMITH_MT_templates", text="", icon="DOWNARROW_HLT")
        buttons.separator()
        draw_audition(buttons, "cuesmith.template_audition", text="")
        if (template := active_template(scene)) is None:
            return
        if template.kind.lower() in model.GROUPS:
            _draw_members(layout, template)
            if template.kind == "TIMELINE":
                layout.row().prop(context.workspace.cuesmith, "show_template_lane", toggle=True, icon="NLA")
        elif template.kind == "SCRIPT":
            row = layout.row(align=True)
            row.prop(template, "script")
            row.operator("cuesmith.template_script_show", text="", icon="TEXT")
        elif template.sound is None:
            draw_error(layout, context, "Its sound was deleted.")
        _draw_settings(layout, template, *_MAIN_ROWS)


class _SettingsPanel(ScenePanel):
    """Shown for a template that has any of `names`."""

    bl_parent_id = "CUESMITH_PT_templates"
    bl_options = {"DEFAULT_CLOSED"}
    names: tuple[str, ...] = ()

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        template = active_template(compat.sequencer_scene(context)) if ScenePanel.poll(context) else None
        return template is not None and not set(cls.names).isdisjoint(
            model.settings_of(template.kind.lower())
        )

    def draw_scene(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        _draw_settings(self.layout, active_template(scene), self.names)


class CUESMITH_PT_template_learning(_SettingsPanel):
    bl_label = "Learning"
    names = ("randomness", "similarity", "stop_level", "segment_seconds")


class CUESMITH_PT_template_spreads(_SettingsPanel):
    bl_label = "Random Ranges"
    names = ("pitch_spread_semitones", "stretch_spread", "level_spread_db", "pan_spread")


class CUESMITH_PT_template_tables(_SettingsPanel):
    bl_label = "Tables"
    names = ("pitch_table", "time_table")

    def draw_scene(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        template: Any = active_template(scene)
        for name in self.names:
            if template.kind.lower() in model.TABLE_KINDS[name]:
                row = self.layout.row(align=True)
                row.prop(template, name)
                load = row.operator("cuesmith.table_load", text="", icon="FILEBROWSER")
                load.table = name.removesuffix("_table").upper()
        try:
            model.check_settings("loop", {name: getattr(template, name) for name in self.names})
        except CuesmithError as error:
            draw_error(self.layout, context, error)


class CUESMITH_PT_template_instrument(_SettingsPanel):
    bl_label = "As an Instrument"
    names = ("root_pitch", "note_length")

    def draw_scene(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        if template := active_template(scene):
            draw_text(self.layout, context, f"Give a motif the instrument template:{template.name}")
        super().draw_scene(context, scene)
