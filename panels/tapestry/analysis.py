"""The Analysis panel: a recording, the part of it to take apart, and what was found."""

import bpy

from ...addon.host import audition, compat
from ...addon.host.tapestry.analysis import STEM_LABELS, analysis_of
from ...addon.host.tapestry.view import state
from ..base import ScenePanel, draw_text


def _draw_play(layout: bpy.types.UILayout, part: str) -> None:
    if audition.is_playing():
        layout.operator("cuesmith.audition_stop", text="", icon="PAUSE")
    else:
        layout.operator("cuesmith.part_audition", text="", icon="PLAY").part = part


def _draw_part(layout: bpy.types.UILayout, part: str, label: str, *, is_there: bool) -> bpy.types.UILayout:
    row = layout.row(align=True)
    row.enabled = is_there
    _draw_play(row, part)
    row.operator("cuesmith.part_keep", text=f"Keep {label}").part = part
    return row


class CUESMITH_PT_analysis(ScenePanel):
    bl_label = "Analysis"
    bl_order = 57
    bl_options = {"DEFAULT_CLOSED"}

    def draw_scene(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        layout, analysis = self.layout, analysis_of(scene)
        if analysis.sound is None:
            draw_text(layout, context, "Take a recording apart into tones, hits and background.")
        row = layout.row(align=True)
        row.operator("cuesmith.recording_from_strip", text="Strip", icon="SEQUENCE")
        row.operator("cuesmith.recording_from_file", text="File…", icon="FILEBROWSER")
        if analysis.sound is None:
            return
        layout.label(text=analysis.label, icon="SOUND", translate=False)
        column = layout.column(align=True)
        for name in ("start_seconds", "end_seconds", "low_hz", "high_hz"):
            column.prop(analysis, name)
        row = layout.row(align=True)
        _draw_play(row, "SELECTION")
        row.operator("cuesmith.recording_analyse")
        row.operator("cuesmith.analysis_view", text="View", depress=state.is_open)
        if not analysis.request_json:
            return
        layout.template_list(
            "CUESMITH_UL_analysis_events", "", analysis, "events", analysis, "active_event_index", rows=3
        )
        kinds = {event.kind for event in analysis.events}
        column = layout.column(align=True)
        _draw_part(column, "EVENT", "Event", is_there=bool(kinds))
        _draw_part(column, "SINES", f"All {STEM_LABELS['sines']}", is_there="SINES" in kinds)
        _draw_part(column, "TRANSIENTS", f"All {STEM_LABELS['transients']}", is_there="TRANSIENT" in kinds)
        row = _draw_part(column, "BACKGROUND", STEM_LABELS["background"], is_there=True)
        row.operator("cuesmith.recording_from_background", text="", icon="FILE_REFRESH")


class _SettingsPanel(ScenePanel):
    bl_parent_id = "CUESMITH_PT_analysis"
    bl_options = {"DEFAULT_CLOSED"}
    switch = ""
    names: tuple[str, ...] = ()

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        return ScenePanel.poll(context) and analysis_of(compat.sequencer_scene(context)).sound is not None

    def draw_header(self, context: bpy.types.Context) -> None:
        self.layout.prop(analysis_of(compat.sequencer_scene(context)), self.switch, text="")

    def draw_scene(self, context: bpy.types.Context, scene: bpy.types.Scene) -> None:
        column = self.layout.column(align=True)
        column.active = getattr(analysis_of(scene), self.switch)
        for name in self.names:
            column.prop(analysis_of(scene), name)


class CUESMITH_PT_analysis_sines(_SettingsPanel):
    bl_label = "Sinusoids"
    switch = "find_sines"
    names = (
        "peaks",
        "threshold_db",
        "prominence_db",
        "keep_faint",
        "sensitivity",
        "mute_frames",
        "min_track_seconds",
        "window_seconds",
    )


class CUESMITH_PT_analysis_groups(_SettingsPanel):
    bl_label = "Group Tracks"
    switch = "group"
    names = ("harmonic_tolerance", "modulation_tolerance", "onset_tolerance_seconds")


class CUESMITH_PT_analysis_transients(_SettingsPanel):
    bl_label = "Transients"
    switch = "find_transients"
    names = ("rise_db", "attack_seconds", "decay_seconds", "min_gap_seconds", "max_transient_seconds")
