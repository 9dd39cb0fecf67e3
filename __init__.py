"""Cuesmith scores picture in Blender's Video Sequence Editor."""

import gc


def register() -> None:
    """Add Cuesmith to Blender. Calling it again does nothing."""
    # Importing makes many objects and no garbage, so collecting meanwhile would only add a third to the time.
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        # Imported here so that the engine can be used, and child processes started, without bpy.
        from . import registration

        registration.register()
    finally:
        if was_collecting:
            gc.enable()


def unregister() -> None:
    """Take out everything that `register` added. What is stored in the .blend stays."""
    from . import registration

    registration.unregister()
