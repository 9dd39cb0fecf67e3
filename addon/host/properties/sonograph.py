"""The settings of a sonograph cue."""

import bpy


class CuesmithSonograph(bpy.types.PropertyGroup):
    pass


CLASSES: tuple[type, ...] = (CuesmithSonograph,)
