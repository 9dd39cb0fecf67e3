"""The list of trajectories, and the active one's settings."""

from typing import Any

import bpy

from ...addon.host.items import active_item
from ..base import draw_text
from .parts import SonographSubpanel, draw_group


class CUESMITH_UL_trajectories(bpy.types.UIList):
    def draw_item(
        self,
        context: Any,
        layout: Any,
        data: Any,
        item: Any,
        icon: int,
        active_data: Any,
        active_property: str,
    ) -> None:
        layout.prop(
            item, "name", text="", emboss=False, icon="GREASEPENCIL" if item.motion == "DRAWN" else "KEYFRAME"
        )
        layout.prop(item, "mute", text="", emboss=False, icon="MUTE_IPO_OFF" if item.mute else "MUTE_IPO_ON")


class CUESMITH_PT_sonograph_trajectories(SonographSubpanel):
    bl_label = "Trajectories"
    bl_options: set[str] = set()
    methods = ("TRAJECTORIES",)

    def draw_settings(self, context: bpy.types.Context, cue: Any, sonograph: Any) -> None:
        layout = self.layout
        if not sonograph.trajectories:
            draw_text(layout, context, "Add a mobile, and then draw or keyframe its path over the picture.")
            layout.operator("cuesmith.trajectory_add", icon="ADD")
            return
        row = layout.row()
        row.template_list(
            "CUESMITH_UL_trajectories",
            "",
            sonograph,
            "trajectories",
            sonograph,
            "active_trajectory_index",
            rows=3,
        )
        buttons = row.column(align=True)
        buttons.operator("cuesmith.trajectory_add", text="", icon="ADD")
        buttons.operator("cuesmith.trajectory_remove", text="", icon="REMOVE")
        if trajectory := active_item(sonograph.trajectories, sonograph.active_trajectory_index):
            self._draw_path(trajectory)
            layout.prop(trajectory, "amplitude_from")
            draw_group(layout, trajectory, "pitch_from", "high_pitch", "low_pitch")
            draw_group(layout, trajectory, "fm_from", "fm_ratio", "fm_index")

    def _draw_path(self, trajectory: Any) -> None:
        layout = self.layout
        row = layout.row(align=True)
        row.prop(trajectory, "motion")
        row.operator("cuesmith.trajectory_draw", text="", icon="GREASEPENCIL")
        column = layout.column()
        column.use_property_decorate = trajectory.motion == "KEYFRAMES"
        column.prop(trajectory, "position" if trajectory.motion == "KEYFRAMES" else "laps")
        layout.prop(trajectory, "radius")
        column = layout.column(align=True)
        column.prop(trajectory, "spring_hz")
        if trajectory.spring_hz:
            column.prop(trajectory, "damping")
        column.prop(trajectory, "coupling_hz")
