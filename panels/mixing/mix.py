"""The Mix panel, with what holds for the whole cue."""

from typing import Any

import bpy

from ...addon.engine.errors import CuesmithError
from ...addon.host import compat, meter
from ...addon.host.cues import active_cue
from ...addon.host.dialogue import dialogue_strips
from ...addon.host.properties.cue import NOTE_SOURCES
from ...addon.host.soundfonts import checked_font_path, fonts_at_hand
from ..base import CuePanel, draw_error, draw_text


class CUESMITH_MT_soundfonts(bpy.types.Menu):
    """The SoundFonts that were found on this computer"""

    bl_label = "Installed SoundFonts"

    def draw(self, context: bpy.types.Context) -> None:
        names = dict.fromkeys(path.name for path in fonts_at_hand())
        for name in names:
            self.layout.operator("cuesmith.soundfont_choose", text=name, translate=False).font = name
        if not names:
            self.layout.label(text="No SoundFont is installed")


class CUESMITH_PT_mix(CuePanel):
    bl_label = "Mix"
    bl_order = 60
    bl_options = {"DEFAULT_CLOSED"}

    def draw_cue(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        layout, mix = self.layout, cue.mix
        if cue.source in NOTE_SOURCES:
            self._draw_instruments(context, scene, mix)
            hall = layout.column(align=True)
            hall.prop(mix, "reverb")
            hall.prop(mix, "reverb_seconds")
        level = layout.row()
        level.active = not mix.use_loudness
        level.prop(mix, "level_db")
        fades = layout.column(align=True)
        fades.prop(mix, "fade_in_seconds")
        fades.prop(mix, "fade_out_seconds", text="Out")

    def _draw_instruments(self, context: bpy.types.Context, scene: bpy.types.Scene, mix: Any) -> None:
        self.layout.prop(mix, "instruments")
        if mix.instruments == "BUILT_IN":
            return
        row = self.layout.row(align=True)
        row.prop(mix, "soundfont", text="")
        row.menu("CUESMITH_MT_soundfonts", text="", icon="DOWNARROW_HLT")
        try:
            checked_font_path(scene, mix.soundfont)
        except CuesmithError as error:
            draw_error(self.layout, context, error)


class MixSubPanel(CuePanel):
    bl_parent_id = "CUESMITH_PT_mix"


class CUESMITH_PT_mix_loudness(MixSubPanel):
    bl_label = "Loudness"

    def draw_cue(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        layout, mix = self.layout, cue.mix
        for heading, switch, value in (
            ("Target (LUFS)", "use_loudness", "loudness_lufs"),
            ("Limit (dBTP)", "use_peak_limit", "peak_limit_db"),
        ):
            row = layout.row(align=True, heading=heading)
            row.prop(mix, switch, text="")
            field = row.row()
            field.active = getattr(mix, switch)
            field.prop(mix, value, text="")
        if (reading := meter.last_reading(cue)) is not None:
            text = f"{reading.loudness_lufs:.1f} LUFS, peak {reading.peak_db:.1f} dBTP"
            draw_text(layout, context, text, icon="SPEAKER")
        elif cue.render.sound is not None:
            layout.operator("cuesmith.loudness_measure", icon="SPEAKER")


class CUESMITH_PT_mix_ducking(MixSubPanel):
    bl_label = "Duck Under Dialogue"
    bl_options = {"DEFAULT_CLOSED"}

    def draw_header(self, context: bpy.types.Context) -> None:
        if cue := active_cue(compat.sequencer_scene(context)):
            self.layout.prop(cue.mix, "use_ducking", text="")

    def draw_cue(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        layout = self.layout
        count = len(dialogue_strips(compat.all_strips(scene)))
        marked = "1 strip is dialogue." if count == 1 else f"{count} strips are dialogue."
        draw_text(layout, context, marked if count else "Select the sound strips with speech, and mark them.")
        row = layout.row(align=True)
        row.operator("cuesmith.dialogue_mark", text="Mark")
        row.operator("cuesmith.dialogue_mark", text="Unmark").is_dialogue = False
        row.operator("cuesmith.dialogue_select", text="", icon="RESTRICT_SELECT_OFF")
        settings = layout.column(align=True)
        settings.active = cue.mix.use_ducking
        for name in ("depth_db", "threshold_db", "attack_seconds", "release_seconds"):
            settings.prop(cue.mix, f"ducking_{name}")
