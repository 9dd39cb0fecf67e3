"""The parts of the Mix panel for cues that are made of notes."""

from typing import Any

import bpy

from ...addon.host.items import active_item
from ...addon.host.properties.cue import NOTE_SOURCES
from ..base import draw_text
from .mix import MixSubPanel


class CUESMITH_UL_voices(bpy.types.UIList):
    def draw_item(
        self,
        context: bpy.types.Context,
        layout: bpy.types.UILayout,
        mix: Any,
        voice: Any,
        icon: int,
        active_data: Any,
        active_property: str,
    ) -> None:
        name = layout.row()
        name.active = bool(voice.written_instrument)
        name.label(text=voice.name, translate=False)
        row = layout.row(align=True)
        row.prop(voice, "solo", text="", emboss=False, icon="SOLO_ON" if voice.solo else "SOLO_OFF")
        row.prop(voice, "mute", text="", emboss=False, icon="MUTE_IPO_OFF" if voice.mute else "MUTE_IPO_ON")


class CUESMITH_PT_mix_voices(MixSubPanel):
    bl_label = "Voices"
    sources = NOTE_SOURCES

    def draw_cue(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        layout, mix = self.layout, cue.mix
        if not mix.voices:
            draw_text(layout, context, "Each voice can have its own level, pan, reverb and instrument.")
            layout.operator("cuesmith.voices_list", icon="FILE_REFRESH")
            return
        row = layout.row()
        row.template_list("CUESMITH_UL_voices", "", mix, "voices", mix, "active_voice_index", rows=3)
        row.operator("cuesmith.voices_list", text="", icon="FILE_REFRESH")
        voice = active_item(mix.voices, mix.active_voice_index)
        if voice is None:
            return
        layout.use_property_decorate = True
        layout.prop(voice, "instrument", placeholder=voice.written_instrument)
        place = layout.column(align=True)
        place.prop(voice, "level_db")
        place.prop(voice, "pan")
        row = layout.row(align=True, heading="Reverb")
        row.prop(voice, "use_own_reverb", text="")
        amount = row.row()
        amount.active = voice.use_own_reverb
        amount.prop(voice, "reverb", text="")
        layer = layout.column(align=True)
        layer.prop(voice, "enters")
        layer.prop(voice, "leaves")


class CUESMITH_PT_mix_intensity(MixSubPanel):
    bl_label = "Intensity"
    sources = NOTE_SOURCES

    def draw_cue(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        self.layout.use_property_decorate = True
        self.layout.prop(cue.mix, "intensity")
        self.layout.prop(cue.mix, "dynamics")
