"""The menu of packs, and Cuesmith's part of the sequencer's Add menu."""

import bpy

from ...addon.host.properties.cue import SOURCES


def _draw_packs(layout: bpy.types.UILayout, operator: str) -> None:
    from ...addon.host.packs.library import pack_entries

    is_built_in = True
    for entry in pack_entries():
        if is_built_in and not entry.is_built_in:
            layout.separator()
        is_built_in, icon = entry.is_built_in, "ERROR" if entry.problem else "NONE"
        layout.operator(operator, text=entry.header.name, icon=icon, translate=False).pack = entry.header.name


class CUESMITH_MT_packs(bpy.types.Menu):
    """The music to score with"""

    bl_label = "Packs"

    def draw(self, context: bpy.types.Context) -> None:
        layout = self.layout
        layout.operator_context = "INVOKE_DEFAULT"
        _draw_packs(layout, "cuesmith.pack_choose")
        layout.separator()
        layout.operator("cuesmith.pack_save", text="Save Cue as Pack…", icon="FILE_TICK")
        layout.operator("cuesmith.pack_install", text="Install Pack…", icon="IMPORT")
        layout.operator("cuesmith.packs_folder_open", icon="FILE_FOLDER")


class CUESMITH_MT_score_cut(bpy.types.Menu):
    """Fit a pack's music to the selected strips, or between the selected markers"""

    bl_label = "Score This Cut"

    def draw(self, context: bpy.types.Context) -> None:
        _draw_packs(self.layout, "cuesmith.cut_score")


class CUESMITH_MT_add(bpy.types.Menu):
    """Music and sound that follow the edit"""

    bl_label = "Cuesmith"

    def draw(self, context: bpy.types.Context) -> None:
        layout = self.layout
        layout.operator_context = "INVOKE_DEFAULT"
        for name, label, _, icon, _ in SOURCES:
            layout.operator("cuesmith.cue_add", text=f"{label} Cue", icon=icon).source = name
        layout.separator()
        layout.operator("cuesmith.hit_add", icon="MARKER_HLT")
        layout.operator("cuesmith.gaps_fill", icon="FORCE_TURBULENCE")
        layout.separator()
        layout.operator("cuesmith.midi_import", text="MIDI File…", icon="IMPORT")
        layout.operator("cuesmith.loop_add", text="Audio Loop…", icon="SOUND")


def draw_add_entries(menu: bpy.types.Menu, context: bpy.types.Context) -> None:
    menu.layout.separator()
    menu.layout.menu("CUESMITH_MT_score_cut", icon="FILE_SOUND")
    menu.layout.menu("CUESMITH_MT_add", icon="OUTLINER_DATA_SPEAKER")
