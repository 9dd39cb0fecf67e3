"""How a cue is mixed."""

import bpy


class CuesmithMix(bpy.types.PropertyGroup):
    pass


CLASSES: tuple[type, ...] = (CuesmithMix,)
