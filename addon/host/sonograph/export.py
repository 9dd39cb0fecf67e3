"""Writes a cue's filtered image to a file."""

from pathlib import Path
from typing import Any

import bpy

from .. import jobs
from ..cues import find_cue
from ..describe import describe_job
from ..sounds import absolute_path
from ..timing import cue_timing
from .storing import sonograph_of


def export_sonograph_image(scene: bpy.types.Scene, cue: Any, path: str | Path, *, depth: str = "16") -> None:
    """Write the filtered image that sounds, a pixel a row. `depth` is "8", "16", "packed" or "float"."""
    from ...engine.picture.images import check_image_name
    from ...engine.sonograph.filtered import export_columns
    from .preparing import prepare_job

    sonograph_of(scene, cue)
    cue, path, depth = find_cue(scene, cue), absolute_path(path), str(depth).lower()
    check_image_name(path, depth)
    job = describe_job(scene, cue, cue_timing(scene, cue))
    prepare_job(scene, cue, job, columns=export_columns(job))
    arguments = {"job": job, "path": str(path), "depth": depth}
    jobs.start("sonograph.filtered:export_image", arguments, label=path.name, on_done=lambda result: None)
