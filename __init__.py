"""Cuesmith scores picture in Blender's Video Sequence Editor."""


def register() -> None:
    """Add Cuesmith to Blender. Calling it again does nothing."""
    # Imported here so that the engine can be used, and child processes started, without bpy.
    from . import registration

    registration.register()


def unregister() -> None:
    """Take out everything that `register` added. What is stored in the .blend stays."""
    from . import registration

    registration.unregister()
