"""Offers Blender a zip for another Python. Prints the reason that it gives for not enabling it."""

import bpy
import extension

try:
    extension.install()
except RuntimeError as error:
    print(error)
if extension.folder().exists():
    import addon_utils

    addon_utils.enable(extension.MODULE, default_set=True, handle_error=print)
assert not hasattr(bpy.types.Scene, "cuesmith")
