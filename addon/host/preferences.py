"""Settings that belong to the person and the machine rather than to a project."""

from typing import Any

import bpy
from bpy.props import BoolProperty, FloatProperty, IntProperty, StringProperty

PACKAGE = __name__.removesuffix(".addon.host.preferences")


class CuesmithPreferences(bpy.types.AddonPreferences):
    bl_idname = PACKAGE

    soundfont: StringProperty(
        name="SoundFont",
        description="The SF2 or SF3 file for sampled instruments, where a cue names none. Empty finds one",
        subtype="FILE_PATH",
    )
    parallel_jobs: IntProperty(
        name="Cues at Once",
        description="How many cues render side by side. 0 uses half of the processor, and at least two",
        min=0,
        max=64,
    )
    streamer_seconds: FloatProperty(
        name="Streamer Length",
        description="How many seconds a streamer takes to cross the preview",
        default=2.0,
        min=0.5,
        max=10.0,
        precision=1,
    )
    tempo_height: IntProperty(
        name="Tempo Curve Height",
        description="How tall the tempo curve is drawn over the timeline",
        default=112,
        min=60,
        max=400,
        subtype="PIXEL",
    )
    show_key_hints: BoolProperty(
        name="Key Hints", description="Name the keys in RepChooser and the tempo curve", default=True
    )

    def draw(self, context: bpy.types.Context) -> None:
        self.layout.use_property_split = True
        for name in type(self).__annotations__:
            self.layout.prop(self, name)


CLASSES = (CuesmithPreferences,)


def preference(name: str) -> Any:
    """A preference's value. Its default, where a script registered Cuesmith without enabling it."""
    addon = bpy.context.preferences.addons.get(PACKAGE)
    if addon is None or addon.preferences is None:
        return CuesmithPreferences.bl_rna.properties[name].default
    return getattr(addon.preferences, name)
