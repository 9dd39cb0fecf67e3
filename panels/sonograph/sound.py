"""How the rows sound."""

from typing import Any

import bpy

from .parts import SonographSubpanel, draw_glide, draw_group, draw_layer, draw_scale, draw_waveform

_METHODS_WITH_ROWS = ("IMAGE", "CHAIN", "SUMMARY")


class CUESMITH_PT_sonograph_scale(SonographSubpanel):
    bl_label = "Scale"
    methods = _METHODS_WITH_ROWS

    def draw_settings(self, context: bpy.types.Context, cue: Any, sonograph: Any) -> None:
        layout = self.layout
        draw_scale(layout, sonograph.scale, "Scale", sets_rows=True)
        layout.prop(sonograph, "roll_off")
        if sonograph.roll_off == "SLOPE":
            layout.prop(sonograph, "roll_off_db")
        layout.prop(sonograph, "low_cut_hz")
        draw_glide(layout, sonograph)


class CUESMITH_PT_sonograph_sound(SonographSubpanel):
    bl_label = "Sound"

    def draw_settings(self, context: bpy.types.Context, cue: Any, sonograph: Any) -> None:
        layout, has_mobiles = self.layout, sonograph.method == "TRAJECTORIES"
        draw_waveform(layout, sonograph)
        draw_group(layout, sonograph, "rise_seconds", "fall_seconds")
        if has_mobiles or "IMAGE" in (sonograph.glide, sonograph.fm_glide):
            draw_group(layout, sonograph, "pitch_rise_seconds", "pitch_fall_seconds")
        layout.prop(sonograph, "stereo")
        if sonograph.stereo == "IMAGE" and not has_mobiles:
            draw_layer(layout, sonograph, "pan", "Pan")
        if sonograph.stereo != "MONO":
            draw_group(layout, sonograph, "pan_left_seconds", "pan_right_seconds")
        layout.prop(sonograph, "auto_level")


class CUESMITH_PT_sonograph_modulation(SonographSubpanel):
    bl_label = "Frequency Modulation"
    methods = _METHODS_WITH_ROWS

    def draw_settings(self, context: bpy.types.Context, cue: Any, sonograph: Any) -> None:
        layout = self.layout
        draw_layer(layout, sonograph, "modulator", "Modulator")
        if sonograph.modulator.kind == "NONE":
            return
        layout.prop(sonograph, "fm_indices")
        draw_waveform(layout, sonograph, "fm_")
        layout.prop(sonograph, "fm_own_scale")
        if sonograph.fm_own_scale:
            draw_scale(layout, sonograph.fm_scale, "Scale")
            draw_glide(layout, sonograph, "fm_")
        else:
            layout.prop(sonograph, "fm_ratio")
