"""Keeps the files that cues name by path within reach when the .blend is saved elsewhere, or moved.

Blender does this for its own sounds and images, but not for an add-on's paths.
"""

from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import Any

import bpy

from .migrations import format_problem
from .sounds import absolute_path
from .storage import is_open_file

_before_save: list[tuple[Any, str, str]] = []


def _path_settings(owner: Any) -> Iterator[tuple[Any, str]]:
    """The settings of a cue that hold a path, such as its SoundFont, its performer and its tunings."""
    for rna in (rna for rna in owner.bl_rna.properties if rna.is_runtime):
        if rna.type == "STRING" and rna.subtype == "FILE_PATH":
            yield owner, rna.identifier
        elif rna.type == "POINTER" and isinstance(getattr(owner, rna.identifier), bpy.types.PropertyGroup):
            yield from _path_settings(getattr(owner, rna.identifier))


def rebase(blend_path: str) -> None:
    """Before a save: count relative paths from `blend_path`, and also those of files beside or below it."""
    folder = Path(blend_path).resolve().parent
    prefers_relative = bpy.context.preferences.filepaths.use_relative_paths
    _before_save.clear()
    cues = (cue for scene in bpy.data.scenes if not format_problem(scene) for cue in scene.cuesmith.cues)
    for owner, name in chain.from_iterable(map(_path_settings, cues)):
        stored = getattr(owner, name)
        if stored.startswith("//"):
            follows = bool(bpy.data.filepath)
        else:
            is_inside = Path(stored).is_absolute() and absolute_path(stored).is_relative_to(folder)
            follows = prefers_relative and is_inside
        if follows and (rebased := _counted_from(folder, stored)) != stored:
            _before_save.append((owner, name, stored))
            setattr(owner, name, rebased)


def _counted_from(folder: Path, stored: str) -> str:
    if stored.startswith("//"):
        # Links are not followed, so that one in the project's folder stays the way to its file.
        path = bpy.path.abspath(stored, start=str(Path(bpy.data.filepath).resolve().parent))
    else:
        path = str(absolute_path(stored))
    try:
        return bpy.path.relpath(bpy.path.native_pathsep(path), start=str(folder))
    except ValueError:  # on another drive
        return path


def finish_save(blend_path: str, *, succeeded: bool) -> None:
    """After a failed save, or the saving of a copy, the open file keeps the paths that it had."""
    if not (succeeded and is_open_file(blend_path)):
        for owner, name, stored in _before_save:
            setattr(owner, name, stored)
    _before_save.clear()
