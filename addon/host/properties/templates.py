"""The scene's tapestry templates and analysis."""

import bpy


class CuesmithTemplateLibrary(bpy.types.PropertyGroup):
    pass


CLASSES: tuple[type, ...] = (CuesmithTemplateLibrary,)
