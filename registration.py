"""Adds Cuesmith's parts to Blender in order, and takes them out in reverse."""

import atexit
import sys
from types import ModuleType

import bpy

from . import operators, panels
from .addon import cli
from .addon.host import audition, handlers, jobs, preferences, properties

PARTS = (preferences, *properties.MODULES, jobs, audition, handlers, *operators.MODULES, *panels.MODULES)
"""Modules with any of CLASSES, register() and unregister()."""

_added: list[ModuleType] = []
_commands: list[object] = []


def _let_go_of_bpy() -> None:
    """The bpy module before 5.0 hangs or crashes at exit unless the last reference to it is dropped.

    Handlers and timers hold one through their modules' globals, and before 4.4 so does any class that was
    ever registered.
    """
    unregister()
    for name, module in list(sys.modules.items()):
        if name.startswith(f"{__package__}."):
            vars(module).pop("bpy", None)


def register() -> None:
    if _added:
        return
    try:
        for part in PARTS:
            for blender_class in getattr(part, "CLASSES", ()):
                bpy.utils.register_class(blender_class)
            if hasattr(part, "register"):
                part.register()
            _added.append(part)
        if bpy.app.binary_path:
            _commands.append(bpy.utils.register_cli_command("cuesmith", cli.main))
        else:
            atexit.unregister(_let_go_of_bpy)
            atexit.register(_let_go_of_bpy)
    except Exception:
        unregister()
        raise


def unregister() -> None:
    while _commands:
        bpy.utils.unregister_cli_command(_commands.pop())
    for part in reversed(PARTS):
        if part in _added and hasattr(part, "unregister"):
            part.unregister()
        for blender_class in reversed(getattr(part, "CLASSES", ())):
            if blender_class.is_registered:
                bpy.utils.unregister_class(blender_class)
    _added.clear()
