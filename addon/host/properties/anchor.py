"""A moment of the picture that a cue or a hit is attached to."""

import bpy


class CuesmithAnchor(bpy.types.PropertyGroup):
    pass


CLASSES: tuple[type, ...] = (CuesmithAnchor,)
