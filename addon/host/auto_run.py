"""Whether Blender lets the open file run its scripts unasked."""

import sys

import bpy

_ENABLING_FLAGS = {"-y", "--enable-autoexec"}


def is_file_trusted() -> bool:
    """Changes data for a moment, so it must not be called while drawing.

    Blender does not tell what came of its preference, the excluded paths, -y, -Y and Trusted Source. But it
    evaluates a driver that calls a method only in a trusted file. When it refuses one it warns the user,
    so it is asked only if they have turned auto-run on.
    """
    is_wanted = bpy.context.preferences.filepaths.use_scripts_auto_execute or _ENABLING_FLAGS & set(sys.argv)
    if not is_wanted or bpy.app.autoexec_fail:
        return False
    scene = bpy.data.scenes.new("Cuesmith")
    try:
        scene["trusted"] = 0.0
        scene.driver_add('["trusted"]').driver.expression = "'ChucK scripts'.count('K')"
        with bpy.context.temp_override(scene=scene, view_layer=scene.view_layers[0]):
            return bool(scene.evaluated_get(bpy.context.evaluated_depsgraph_get())["trusted"])
    finally:
        bpy.data.scenes.remove(scene)
