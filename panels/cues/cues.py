"""The Cues panel."""

from typing import Any

import bpy

from ...addon.host import compat, jobs, status, status_cache
from ...addon.host.cues import active_cue
from ...addon.host.migrations import format_problem
from ..anchors.draw import draw_anchor
from ..base import CuePanel, ScenePanel, draw_audition, draw_error, draw_text
from .cue_list import state_icon

_MAX_CHANGES_SHOWN = 4
_MAX_JOBS_SHOWN = 4


class CUESMITH_PT_notice(ScenePanel):
    bl_label = "Cuesmith"

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        return not ScenePanel.poll(context)

    def draw(self, context: bpy.types.Context) -> None:
        scene = compat.sequencer_scene(context)
        reason = format_problem(scene) if scene else "Choose a scene in the sequencer's header."
        draw_text(self.layout, context, reason, icon="INFO")


class CUESMITH_PT_cues(ScenePanel):
    bl_label = "Cues"
    bl_order = 5

    def draw_scene(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        layout, project = self.layout, scene.cuesmith
        if not project.cues:
            draw_text(layout, context, "To write your own music, select strips or two markers and add a cue.")
            layout.operator_menu_enum("cuesmith.cue_add", "source", icon="ADD")
            _draw_jobs(layout)
            return
        row = layout.row()
        row.template_list("CUESMITH_UL_cues", "", project, "cues", project, "active_cue_index", rows=3)
        buttons = row.column(align=True)
        buttons.operator_menu_enum("cuesmith.cue_add", "source", text="", icon="ADD")
        buttons.operator("cuesmith.cue_remove", text="", icon="REMOVE")
        buttons.separator()
        buttons.menu("CUESMITH_MT_cues", text="", icon="DOWNARROW_HLT")
        if (cue := active_cue(scene)) is not None:
            _draw_state(layout, context, cue, status_cache.cue_status(scene, cue))
        _draw_update(layout, scene)
        _draw_jobs(layout)


def _draw_state(
    layout: bpy.types.UILayout, context: bpy.types.Context, cue: Any, now: status.CueStatus
) -> None:
    if now.problem:
        draw_error(layout, context, now.problem)
    if now.changes:
        more = len(now.changes) - _MAX_CHANGES_SHOWN
        changes = ", ".join([*now.changes[:_MAX_CHANGES_SHOWN], *([f"and {more} more"] if more > 0 else ())])
        draw_text(
            layout,
            context,
            f"{'Locked, though' if cue.is_locked else 'Stale:'} {changes}.",
            icon="FILE_REFRESH",
        )
    elif not now.problem:
        draw_text(
            layout,
            context,
            "Not rendered yet." if now.state == status.NEW else "In sync.",
            icon=state_icon(now),
        )


def _draw_update(layout: bpy.types.UILayout, scene: bpy.types.Scene) -> None:
    cues = scene.cuesmith.cues
    waiting = sum(
        not cue.is_locked and status_cache.cue_status(scene, cue).state != status.FRESH for cue in cues
    )
    column = layout.column(align=True)
    row = column.row(align=True)
    row.scale_y = 1.3
    row.operator(
        "cuesmith.cues_update",
        text=f"Update Cues ({waiting})" if waiting else "Update Cues",
        icon="FILE_REFRESH",
    )
    option = row.row(align=True)
    option.alignment, option.use_property_split = "RIGHT", False
    option.prop(scene.cuesmith, "auto_update", text="Auto", toggle=True)
    row = column.row(align=True)
    row.operator("cuesmith.cues_update", text="Render", icon="SOUND").scope = "ACTIVE"
    draw_audition(row, "cuesmith.cue_audition")


def _draw_jobs(layout: bpy.types.UILayout) -> None:
    tasks = jobs.running()
    if not tasks:
        return
    column = layout.column(align=True)
    for task in tasks[:_MAX_JOBS_SHOWN]:
        column.progress(factor=task.share_done, text=f"{task.label} {task.share_done:.0%}")
    waiting = len(tasks) - _MAX_JOBS_SHOWN
    column.operator(
        "cuesmith.jobs_cancel", text=f"Cancel ({waiting} more wait)" if waiting > 0 else "Cancel", icon="X"
    )


class CUESMITH_PT_range(CuePanel):
    bl_label = "Range and Source"
    bl_parent_id = "CUESMITH_PT_cues"
    bl_options = {"DEFAULT_CLOSED"}

    def draw_cue(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        draw_anchor(self.layout, context, cue.start, "Start")
        draw_anchor(self.layout, context, cue.end, "End")
        self.layout.prop(cue, "source")
        self.layout.prop(cue, "seed")


class CUESMITH_PT_changes(ScenePanel):
    bl_label = "Last Update"
    bl_parent_id = "CUESMITH_PT_cues"
    bl_options = {"DEFAULT_CLOSED"}

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        scene = compat.sequencer_scene(context)
        return scene is not None and ScenePanel.poll(context) and bool(scene.cuesmith.last_changes)

    def draw_scene(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        for line in scene.cuesmith.last_changes.splitlines():
            draw_text(self.layout, context, line, icon="DOT")
