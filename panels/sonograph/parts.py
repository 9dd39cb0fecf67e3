"""What the sonograph's panels share."""

from typing import Any

import bpy

from ...addon.host import compat
from ...addon.host.cues import active_cue
from ..base import CuePanel

_SCALE_SETTINGS = {
    "CHROMATIC_HARMONIC": ("base_hz", "octaves"),
    "MICROTONAL": ("steps_per_octave", "base_hz", "octaves"),
    "SCALA": ("file", "base_hz", "octaves"),
    "LINEAR": ("top_hz", "bottom_hz"),
    "LOGARITHMIC": ("top_hz", "bottom_hz"),
    "LIST": ("frequencies",),
}


class SonographSubpanel(CuePanel):
    """Subclasses write `draw_settings`."""

    bl_parent_id = "CUESMITH_PT_sonograph"
    bl_options = {"DEFAULT_CLOSED"}
    sources = ("SONOGRAPH",)
    methods: tuple[str, ...] = ("IMAGE", "CHAIN", "SUMMARY", "TRAJECTORIES")

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        cue = active_cue(compat.sequencer_scene(context)) if super().poll(context) else None
        return cue is not None and cue.sonograph.method in cls.methods

    def draw_cue(self, context: bpy.types.Context, scene: bpy.types.Scene, cue: Any) -> None:
        self.draw_settings(context, cue, cue.sonograph)

    def draw_settings(self, context: bpy.types.Context, cue: Any, sonograph: Any) -> None:
        raise NotImplementedError


def draw_group(layout: bpy.types.UILayout, data: Any, *names: str) -> None:
    column = layout.column(align=True)
    for name in names:
        column.prop(data, name)


def draw_wide(layout: bpy.types.UILayout, data: Any, name: str) -> None:
    """A text that needs the whole width."""
    row = layout.row()
    row.use_property_split = False
    row.prop(data, name, text="")


def draw_layer(layout: bpy.types.UILayout, sonograph: Any, name: str, label: str) -> None:
    layer, column = getattr(sonograph, name), layout.column()
    row = column.row(align=True)
    row.prop(layer, "kind", text=label)
    row.operator("cuesmith.sonograph_paint", text="", icon="BRUSH_DATA").layer = name
    if layer.kind == "FORMULA":
        draw_wide(column, layer, "formula")
    elif layer.kind == "IMAGE":
        column.template_ID(layer, "image", open="image.open")
        if layer.image and name != "picture":
            column.prop(layer, "intensity")


def draw_scale(layout: bpy.types.UILayout, scale: Any, label: str, *, sets_rows: bool = False) -> None:
    """Only the first scale `sets_rows`. The others take its number of them."""
    layout.prop(scale, "kind", text=label)
    names = [name for name in _SCALE_SETTINGS[scale.kind] if sets_rows or name != "octaves"]
    if "base_hz" in names:
        names += ["partials"] if scale.partials.strip() else ["harmonics", "partials"]
    elif "top_hz" in names and sets_rows:
        names.append("rows")
    draw_group(layout, scale, *names)


def draw_glide(layout: bpy.types.UILayout, sonograph: Any, prefix: str = "") -> None:
    layout.prop(sonograph, f"{prefix}glide")
    glide = getattr(sonograph, f"{prefix}glide")
    if glide != "NONE":
        draw_scale(layout, getattr(sonograph, f"{prefix}second_scale"), "To")
    if glide == "IMAGE":
        draw_layer(layout, sonograph, f"{prefix}frequency_control", "Control")


def draw_waveform(layout: bpy.types.UILayout, sonograph: Any, prefix: str = "") -> None:
    layout.prop(sonograph, f"{prefix}waveform")
    if getattr(sonograph, f"{prefix}waveform") == "CUSTOM":
        layout.prop(sonograph, f"{prefix}waveform_harmonics")
