"""The settings of a tapestry cue."""

import bpy


class CuesmithTapestry(bpy.types.PropertyGroup):
    pass


CLASSES: tuple[type, ...] = (CuesmithTapestry,)
