"""The Rules panel: where rules come from, and the settings of the search."""

from typing import Any

import bpy

from ...addon.engine.rules.presets import preset_names
from ...addon.host.motifs import active_motif
from ...addon.host.rules.sidebar import bridge_target, guessed_key
from ..base import ScenePanel, draw_text
from .library import draw_library
from .results import draw_results


def _job_button(layout: bpy.types.UILayout, job: str, text: str, icon: str) -> None:
    layout.operator("cuesmith.rules_compose", text=text, icon=icon, translate=False).job = job


def _draw_jobs(layout: bpy.types.UILayout, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
    rules, motif = scene.cuesmith.rules, active_motif(scene)
    if motif is None:
        draw_text(layout, context, "These jobs start from a motif. Add one, or compose one under Library.")
        return
    layout.prop(rules, "key", placeholder=f"Guess: {guessed_key(scene, motif)}")
    layout.prop(rules, "side")
    column = layout.column(align=True)
    _job_button(column, "VARY", f"Vary '{motif.name}'", "MOD_NOISE")
    _job_button(column, "SECOND_VOICE", "Add a Second Voice", "SNAP_EDGE")
    _job_button(column, "HARMONISE", "Harmonise in Four Parts", "ALIGN_JUSTIFY")
    cue, hit_name = bridge_target(scene)
    row = layout.row(align=True)
    row.enabled = cue is not None
    goal = f"'{hit_name}'" if hit_name else "the End"
    _job_button(
        row,
        "BRIDGE",
        f"Bridge to {goal}" if cue else "Bridge (Needs a Score Cue)",
        "TRACKING_FORWARDS_SINGLE",
    )
    if cue is not None and cue.hits:
        row.prop(rules, "bridge_to_end", text="", icon="FF")


def _draw_text_tab(layout: bpy.types.UILayout, context: bpy.types.Context, rules: Any) -> None:
    layout.template_ID(rules, "text", open="text.open")
    layout.menu("CUESMITH_MT_rule_presets")
    if rules.text is None:
        draw_text(layout, context, "Start from a preset, and change it in the Text Editor.")
    else:
        _job_button(layout, "TEXT", "Compose", "SHADERFX")


class CUESMITH_MT_rule_presets(bpy.types.Menu):
    """Copy a preset into a new text"""

    bl_label = "Start from a Preset"

    def draw(self, context: bpy.types.Context) -> None:
        for name in preset_names():
            label = name.replace("-", " ").title()
            self.layout.operator("cuesmith.rules_text_add", text=label).preset = name


class CUESMITH_PT_rules(ScenePanel):
    bl_label = "Compose by Rules"
    bl_order = 55
    bl_options = {"DEFAULT_CLOSED"}

    def draw_scene(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        layout, rules = self.layout, scene.cuesmith.rules
        tabs = layout.row()
        tabs.use_property_split = False
        tabs.prop(rules, "tab", expand=True)
        if rules.tab == "JOBS":
            _draw_jobs(layout, context, scene)
        elif rules.tab == "LIBRARY":
            draw_library(layout, rules.recipe)
            row = layout.row(align=True)
            _job_button(row, "LIBRARY", "Compose", "SHADERFX")
            row.operator("cuesmith.rules_text_add", text="", icon="TEXT")
        else:
            _draw_text_tab(layout, context, rules)
        draw_results(layout, context, scene)


class CUESMITH_PT_rules_search(ScenePanel):
    bl_label = "Search"
    bl_parent_id = "CUESMITH_PT_rules"
    bl_options = {"DEFAULT_CLOSED"}

    def draw_scene(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        for name in ("result_count", "seed", "time_limit_seconds", "order", "find_best"):
            self.layout.prop(scene.cuesmith.rules, name)
