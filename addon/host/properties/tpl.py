"""The settings of a TPL cue."""

import bpy


class CuesmithTpl(bpy.types.PropertyGroup):
    pass


CLASSES: tuple[type, ...] = (CuesmithTpl,)
