"""Where an export goes."""

from pathlib import Path

import bpy

from ...engine.errors import FileError
from ..sounds import absolute_path


def destination(path: str | Path) -> Path:
    """A path to write to. One that starts with // counts from the .blend."""
    if not str(path).strip():
        raise FileError("Choose where to export to.")
    if str(path).startswith("//") and not bpy.data.filepath:
        raise FileError(f"'{path}' counts from the .blend, which is not saved yet. Save it first.")
    return absolute_path(path)
