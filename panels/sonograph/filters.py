"""What is done to the picture before it sounds."""

from typing import Any

import bpy

from .parts import SonographSubpanel, draw_group, draw_layer, draw_wide


class CUESMITH_PT_sonograph_colour(SonographSubpanel):
    bl_label = "Colour"

    def draw_settings(self, context: bpy.types.Context, cue: Any, sonograph: Any) -> None:
        layout = self.layout
        layout.prop(sonograph, "intensity")
        draw_group(layout, sonograph, "negative", "hue_degrees")
        draw_group(layout, sonograph, "black_level", "white_level", "gamma")
        if sonograph.method != "TRAJECTORIES":
            layout.prop(sonograph, "contours")


class CUESMITH_PT_sonograph_harmony(SonographSubpanel):
    bl_label = "Harmony"

    def draw_settings(self, context: bpy.types.Context, cue: Any, sonograph: Any) -> None:
        layout = self.layout
        layout.prop(sonograph, "harmony")
        if sonograph.harmony == "CHORDS":
            draw_wide(layout, sonograph, "chords")
            layout.prop(sonograph, "chord_beats")
            if sonograph.chord_beats and not cue.tempo_points:
                layout.prop(cue, "bpm")
        elif sonograph.harmony == "CUE":
            draw_group(layout, sonograph, "harmony_cue", "score_span")
        if sonograph.method == "TRAJECTORIES":
            return
        if sonograph.harmony != "NONE":
            draw_group(layout, sonograph, "crossfade_seconds", "width_cents")
        layout.prop(sonograph, "max_notes")
        draw_layer(layout, sonograph, "mask", "Mask")


class CUESMITH_PT_sonograph_rhythm(SonographSubpanel):
    bl_label = "Rhythm"

    def draw_settings(self, context: bpy.types.Context, cue: Any, sonograph: Any) -> None:
        layout = self.layout
        layout.prop(sonograph, "pulse")
        if sonograph.pulse == "BEATS":
            draw_group(layout, sonograph, "pulses_per_beat", "pulse_decay_seconds")
        elif sonograph.pulse == "CELLS":
            layout.prop(sonograph, "pulse_decay_seconds")
        if sonograph.harmony != "CUE" and not cue.tempo_points and sonograph.pulse == "BEATS":
            layout.prop(cue, "bpm")
        has_columns = sonograph.method != "TRAJECTORIES"
        if has_columns or sonograph.pulse == "CELLS":
            layout.prop(sonograph, "warp")
        is_geometric = has_columns and sonograph.warp in ("ACCELERATE", "DECELERATE")
        if is_geometric or sonograph.pulse == "CELLS":
            draw_group(layout, sonograph, "warp_n", "warp_k")
        if is_geometric:
            layout.prop(sonograph, "warp_repeats")
        elif has_columns and sonograph.warp == "IMAGE":
            draw_layer(layout, sonograph, "time_warp", "Pattern")
