"""What a sonograph's job needs besides its description: files for its images, chords, and frames."""

from collections.abc import Callable
from typing import Any

import bpy
import numpy as np

from ...engine.errors import CuesmithError
from ...engine.job import Job, job_hash
from ...engine.sonograph.clock import Clock
from ...engine.sonograph.progression import changes_of_piece
from ..cues import cue_with_uid
from ..pipeline import cue_piece
from ..timing import cue_timing
from .images import make_images_readable
from .rendered import frame_path, render_frames
from .shots import plan_shots
from .stack import Stack


class NeedsRenderError(CuesmithError):
    """Frames are wanted that only Blender's render can give, and it may not be started."""


def _add_frames(stack: Stack, job: Job, times: Callable[[Clock], np.ndarray], *, may_render: bool) -> None:
    edit, plan = job["source"]["edit"], plan_shots(stack)
    edit["_cuts"] = plan.cuts
    clock, edit_hash = Clock(job), job_hash(edit)
    wanted = np.intersect1d(clock.frames_read(times(clock)), plan.to_render).astype(int).tolist()
    if missing := [frame for frame in wanted if not frame_path(edit_hash, frame).exists()]:
        if not may_render:
            raise NeedsRenderError(f"Blender must render {len(missing)} of the frames first.")
        render_frames(stack, edit_hash, missing)
    stills = (
        {"first": frame, "count": 1, "images": [str(frame_path(edit_hash, frame))], "source_frames": [0]}
        for frame in wanted
    )
    edit["_shots"] = sorted([*plan.shots, *stills], key=lambda shot: shot["first"])


def prepare_job(
    scene: bpy.types.Scene, cue: Any, job: Job, *, columns: int | None = None, may_render: bool = True
) -> None:
    """For the sound, or with `columns` only for a filtered image of that width."""
    source = job["source"]
    make_images_readable(source)
    if "score" in source:
        piece = cue_piece(scene, cue_with_uid(scene, cue.sonograph.harmony_cue_uid))
        source["score"]["_chords"] = changes_of_piece(piece, source["score_span"])
        source["score"]["_tempo"] = [list(point) for point in piece.tempo.points]
    if "edit" in source:
        times = Clock.step_centres if columns is None else lambda clock: clock.column_centres(columns)
        _add_frames(Stack(scene, cue_timing(scene, cue)), job, times, may_render=may_render)
