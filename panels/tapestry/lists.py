"""The lists and menus of the tapestry panels."""

from typing import Any

import bpy

from ...addon.host import compat
from ...addon.host.properties.templates import TEMPLATE_KINDS

KIND_ICONS = {kind[0]: kind[3] for kind in TEMPLATE_KINDS}


class _List(bpy.types.UIList):
    """Subclasses write `draw_row`."""

    def draw_item(
        self,
        context: bpy.types.Context,
        layout: bpy.types.UILayout,
        data: Any,
        item: Any,
        icon: int,
        active_data: Any,
        active_property: str,
    ) -> None:
        self.draw_row(layout, data, item)


def _draw_reference(layout: bpy.types.UILayout, item: Any) -> None:
    template = item.id_data.cuesmith.templates.entries.get(item.template)
    layout.label(text=item.template, icon=KIND_ICONS[template.kind] if template else "ERROR", translate=False)


def _draw_aside(layout: bpy.types.UILayout, text: str) -> None:
    aside = layout.row()
    aside.alignment, aside.active = "RIGHT", False
    aside.label(text=text, translate=False)


class CUESMITH_UL_templates(_List):
    def draw_row(self, layout: bpy.types.UILayout, library: Any, template: Any) -> None:
        layout.prop(template, "name", text="", emboss=False, icon=KIND_ICONS[template.kind])


class CUESMITH_UL_members(_List):
    def draw_row(self, layout: bpy.types.UILayout, group: Any, member: Any) -> None:
        _draw_reference(layout, member)
        if group.kind == "TIMELINE":
            _draw_aside(layout, f"{member.start_seconds:.2f} s")
        else:
            _draw_aside(layout, f"× {member.likelihood:.3g}" if member.is_repeated else "once")


class CUESMITH_UL_layers(_List):
    def draw_row(self, layout: bpy.types.UILayout, tapestry: Any, layer: Any) -> None:
        _draw_reference(layout, layer)
        if layer.placement == "HITS":
            _draw_aside(layout, "hits")
        layout.prop(
            layer, "mute", text="", emboss=False, icon="MUTE_IPO_OFF" if layer.mute else "MUTE_IPO_ON"
        )


class CUESMITH_UL_analysis_events(_List):
    def draw_row(self, layout: bpy.types.UILayout, analysis: Any, event: Any) -> None:
        pitch = f"  {event.hz:.0f} Hz" if event.kind == "SINES" else ""
        layout.label(text=f"{event.start_seconds:.2f} s{pitch}", icon=KIND_ICONS[event.kind], translate=False)
        _draw_aside(layout, f"{event.level_db:.0f} dB")


class _TemplateMenu(bpy.types.Menu):
    operator = ""

    def draw(self, context: bpy.types.Context) -> None:
        scene = compat.sequencer_scene(context)
        entries = scene.cuesmith.templates.entries if scene else ()
        for template in entries:
            icon = KIND_ICONS[template.kind]
            self.layout.operator(
                self.operator, text=template.name, icon=icon, translate=False
            ).template = template.name
        if not entries:
            self.layout.label(text="Add a template in the Templates panel first")


class CUESMITH_MT_layer_add(_TemplateMenu):
    """Choose a template for the cue to play"""

    bl_label = "Add Layer"
    operator = "cuesmith.layer_add"


class CUESMITH_MT_member_add(_TemplateMenu):
    """Choose a template for this one to play"""

    bl_label = "Add Member"
    operator = "cuesmith.member_add"


class CUESMITH_MT_templates(bpy.types.Menu):
    """More things to do with templates"""

    bl_label = "Template Specials"

    def draw(self, context: bpy.types.Context) -> None:
        self.layout.operator("cuesmith.template_copy", icon="DUPLICATE")
        self.layout.separator()
        self.layout.operator("cuesmith.templates_import", text="Import Templates…", icon="IMPORT")
        self.layout.operator("cuesmith.templates_export", text="Export Templates…", icon="EXPORT")


class CUESMITH_MT_gaps_fill(bpy.types.Menu):
    """More ways to fill"""

    bl_label = "Fill"

    def draw(self, context: bpy.types.Context) -> None:
        self.layout.operator_enum("cuesmith.gaps_fill", "where")
        self.layout.separator()
        self.layout.operator("cuesmith.gaps_fill", text="Nearest Gap, Keeping Events").clean = False
