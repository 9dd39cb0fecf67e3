"""Blender, for the commands that need it."""

import importlib
from types import ModuleType

from ..engine.errors import CuesmithError


def start_blender() -> ModuleType:
    """bpy, with Cuesmith registered. Under `blender --command`, both are so already."""
    try:
        import bpy
    except ImportError as error:
        raise CuesmithError(
            f"This command needs Blender's Python module, which does not load: {error}. On Debian or Ubuntu, "
            "install libx11-6 libxi6 libxxf86vm1 libxfixes3 libxrender1 libxkbcommon0 libsm6 libgl1 libegl1."
        ) from None
    importlib.import_module("...", __package__).register()
    return bpy
