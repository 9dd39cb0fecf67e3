"""The rows of the cue list, and the menu beside it."""

from typing import Any

import bpy

from ...addon.host import status, status_cache
from ...addon.host.properties.cue import SOURCES

_SOURCE_ICONS = {source[0]: source[3] for source in SOURCES}
_STATE_ICONS = {status.FRESH: "CHECKMARK", status.LOST: "UNLINKED", status.NEW: "RADIOBUT_OFF"}


def state_icon(now: status.CueStatus) -> str:
    return (
        _STATE_ICONS.get(now.state, "FILE_REFRESH")
        if now.state == status.LOST or not now.problem
        else "ERROR"
    )


class CUESMITH_UL_cues(bpy.types.UIList):
    def draw_item(
        self,
        context: bpy.types.Context,
        layout: bpy.types.UILayout,
        data: Any,
        cue: Any,
        icon: int,
        active_data: Any,
        active_property: str,
    ) -> None:
        now = status_cache.cue_status(cue.id_data, cue)
        layout.prop(cue, "name", text="", emboss=False, icon=_SOURCE_ICONS[cue.source])
        row = layout.row(align=True)
        state = row.row()
        state.alert = bool(now.problem)
        state.label(icon=state_icon(now))
        row.prop(cue, "is_locked", text="", emboss=False, icon="LOCKED" if cue.is_locked else "UNLOCKED")


class CUESMITH_MT_cues(bpy.types.Menu):
    """More things to do with cues"""

    bl_label = "Cue Specials"

    def draw(self, context: bpy.types.Context) -> None:
        layout = self.layout
        layout.operator("cuesmith.cues_update", text="Render All Again", icon="FILE_REFRESH").force = True
        layout.operator(
            "cuesmith.cue_remove", text="Remove Cue, Keep Strip", icon="UNLINKED"
        ).keep_strip = True
        layout.separator()
        layout.operator("cuesmith.renders_clean_up", icon="TRASH")
