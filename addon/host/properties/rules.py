"""The scene's settings for composing by rules."""

import bpy


class CuesmithRules(bpy.types.PropertyGroup):
    pass


CLASSES: tuple[type, ...] = (CuesmithRules,)
