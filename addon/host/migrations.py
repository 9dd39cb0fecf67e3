"""The format version of what a scene stores, and the steps that bring older data up to it."""

from collections.abc import Callable

import bpy

from ..engine.errors import CuesmithError
from .values import checked_scene

FORMAT_VERSION = 1
UPGRADES: dict[int, Callable[[bpy.types.Scene], None]] = {}
"""For each format before the current one, the step that turns it into the next."""


def format_problem(scene: bpy.types.Scene) -> str:
    """Why this scene's data must be left alone, or nothing."""
    version = scene.cuesmith.format_version
    if version > FORMAT_VERSION:
        return (
            f"Scene '{scene.name}' was saved by a newer Cuesmith (format {version}; this one reads up to "
            f"{FORMAT_VERSION}). Update Cuesmith to work on its cues. Nothing was changed."
        )
    if scene.library:
        return f"Scene '{scene.name}' is linked from another file. Open that file to work on its cues."
    return ""


def open_for_writing(scene: bpy.types.Scene) -> None:
    """Bring the scene's data to the current format, or refuse if it must be left alone."""
    if problem := format_problem(checked_scene(scene)):
        raise CuesmithError(problem)
    project = scene.cuesmith
    if project.format_version != FORMAT_VERSION:
        for version in range(project.format_version or FORMAT_VERSION, FORMAT_VERSION):
            UPGRADES[version](scene)
        project.format_version = FORMAT_VERSION


def upgrade_scenes() -> None:
    """Upgrade every scene that holds data in an older format."""
    for scene in bpy.data.scenes:
        if scene.cuesmith.format_version and not format_problem(scene):
            open_for_writing(scene)
