"""The menus of example scripts: in the Text Editor's Templates, and beside a cue's script."""

import bpy

from ...addon.host.tpl.examples import example_summaries


def _draw_examples(layout: bpy.types.UILayout, use: str) -> None:
    for example in example_summaries():
        label = example.replace("-", " ").title().replace(" A ", " a ")
        button = layout.operator("cuesmith.script_add", text=label)
        button.example, button.use = example, use


class CUESMITH_MT_tpl_templates(bpy.types.Menu):
    """Example scripts for Cuesmith's TPL cues and motifs"""

    bl_label = "Cuesmith TPL"

    def draw(self, context: bpy.types.Context) -> None:
        _draw_examples(self.layout, "EDITOR")


class CUESMITH_MT_tpl_examples(bpy.types.Menu):
    """Give the cue a new script, from an example. The old one stays among the texts"""

    bl_label = "New Script"

    def draw(self, context: bpy.types.Context) -> None:
        _draw_examples(self.layout, "CUE")


def draw_templates_entry(menu: bpy.types.Menu, context: bpy.types.Context) -> None:
    menu.layout.menu("CUESMITH_MT_tpl_templates")
