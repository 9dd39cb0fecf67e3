"""Keeps the picture in the sidebar up to date, in the background."""

import time
from pathlib import Path
from typing import Any, NamedTuple

import bpy

from ...engine.errors import CuesmithError
from ...engine.job import Job, job_hash
from .. import compat, jobs
from ..cues import active_cue
from ..describe import describe_job
from ..sounds import scratch_folder
from ..timing import cue_timing

_JOB_KEY = "sonograph preview"
_SETTLE_SECONDS = 0.3
"""A slider that is being dragged starts no work."""
_MAX_KEPT = 32


class Preview(NamedTuple):
    icon_id: int = 0
    problem: str = ""
    needs_render: bool = False
    is_silent: bool = False


_previews: dict[str, Preview] = {}
_shown_by_cue: dict[str, str] = {}
_icons: Any = None
_wanted_key = ""
_wanted_since = 0.0


def _key(job: Job) -> str:
    return job_hash([job["source"], job["seconds"], job["hits"], job["sample_rate"]])


def preview_of(cue: Any, job: Job) -> tuple[Preview | None, bool]:
    """The cue's latest preview, and whether it is that of `job`. If not, one is made soon."""
    global _wanted_key, _wanted_since
    key = _key(job)
    if key in _previews:
        _shown_by_cue[cue.uid], _wanted_key = key, ""
        return _previews[key], True
    is_under_way = bpy.app.timers.is_registered(_start_when_settled) or any(
        task.key == _JOB_KEY for task in jobs.running()
    )
    if key == _wanted_key and not is_under_way:
        return Preview(problem="The preview was stopped.", needs_render=True), True
    if key != _wanted_key:
        _wanted_key, _wanted_since = key, time.monotonic()
        if not bpy.app.timers.is_registered(_start_when_settled):
            bpy.app.timers.register(_start_when_settled, first_interval=_SETTLE_SECONDS)
    return _previews.get(_shown_by_cue.get(cue.uid, "")), False


def _start_when_settled() -> float | None:
    if time.monotonic() < _wanted_since + _SETTLE_SECONDS:
        return _SETTLE_SECONDS / 2
    scene = compat.sequencer_scene(bpy.context)
    cue = active_cue(scene) if scene else None
    if _wanted_key and cue is not None and cue.source == "SONOGRAPH":
        with jobs.in_background():
            start_preview(scene, cue, may_render=False)
    return None


def _keep(key: str, preview: Preview) -> None:
    _previews[key] = preview
    if len(_previews) > _MAX_KEPT:
        oldest = next(iter(_previews))
        del _previews[oldest]
        if _icons is not None and oldest in _icons:
            del _icons[oldest]
    jobs.redraw_sequencers()


def _load_icon(key: str, path: Path) -> int:
    import bpy.utils.previews
    import numpy as np

    from ...engine.picture.images import read_image, to_float

    global _icons
    if _icons is None:
        _icons = bpy.utils.previews.new()
    colours = to_float(read_image(path))[::-1, :, ::-1]
    path.unlink()
    icon = _icons[key] if key in _icons else _icons.new(key)
    icon.image_size = colours.shape[1::-1]
    icon.image_pixels_float.foreach_set(np.dstack([colours, np.ones_like(colours[..., 0])]).ravel())
    return icon.icon_id


def start_preview(scene: bpy.types.Scene, cue: Any, *, may_render: bool) -> None:
    """Make the cue's preview. Blender's render holds up the window, so it runs only if it `may_render`."""
    from ...engine.sonograph.preview import PREVIEW_COLUMNS
    from .preparing import NeedsRenderError, prepare_job

    key = _wanted_key
    try:
        job = describe_job(scene, cue, cue_timing(scene, cue))
        key = _key(job)
        prepare_job(scene, cue, job, columns=PREVIEW_COLUMNS, may_render=may_render)
    except CuesmithError as error:
        _keep(key, Preview(problem=str(error), needs_render=isinstance(error, NeedsRenderError)))
        return
    path = scratch_folder() / f"preview-{key}.png"
    jobs.start(
        "sonograph.preview:write_preview",
        {"job": job, "path": str(path)},
        label="Preview",
        on_done=lambda sounds: _keep(key, Preview(_load_icon(key, path), is_silent=not sounds)),
        on_error=lambda message: _keep(key, Preview(problem=message)),
        key=_JOB_KEY,
    )


def forget_previews() -> None:
    global _icons
    if bpy.app.timers.is_registered(_start_when_settled):
        bpy.app.timers.unregister(_start_when_settled)
    _previews.clear()
    _shown_by_cue.clear()
    if _icons is not None:
        bpy.utils.previews.remove(_icons)
        _icons = None
