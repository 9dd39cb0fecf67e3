"""A sonograph cue as a job's source: see engine/sonograph/settings.py."""

from typing import Any

import bpy

from ...engine.errors import CuesmithError
from ...engine.job import Job, job_hash
from ..cues import cue_with_uid
from ..describe import describe_job
from ..properties.cue import NOTE_SOURCES
from ..sonograph.editing import set_sonograph
from ..sonograph.fingerprint import fingerprint
from ..sonograph.reading import read_stored
from ..sonograph.stack import Stack
from ..tempo import wanted_points
from ..timing import CueTiming, cue_timing


def set_up(scene: bpy.types.Scene, cue: Any) -> None:
    set_sonograph(scene, cue, preset="pad")


def _edit(scene: bpy.types.Scene, timing: CueTiming) -> dict[str, Any]:
    stack = Stack(scene, timing)
    if not stack.spans:
        raise CuesmithError("No strip shows a picture during this cue. Add one, or use the Image method.")
    return {
        "frame_rate": str(timing.frame_rate),
        "frame_count": stack.end - stack.first,
        "lead_frames": float(timing.start_frame % 1),
        "size": stack.size,
        "strips": fingerprint(stack),
        "revision": timing.cue.sonograph.picture_revision,
    }


def _score(scene: bpy.types.Scene, timing: CueTiming) -> dict[str, Any]:
    other = cue_with_uid(scene, timing.cue.sonograph.harmony_cue_uid)
    if other is None or other.source not in NOTE_SOURCES:
        raise CuesmithError("Choose a score or TPL cue to take the harmony from.")
    try:
        other_timing = cue_timing(scene, other, timing.timeline)
        job = describe_job(scene, other, other_timing)
    except CuesmithError as error:
        raise CuesmithError(f"Cue '{other.name}', which gives the harmony: {error}") from None
    offset_seconds = float(timing.seconds_at(other_timing.start_frame))
    return {"notes": job_hash(job | {"mix": None}), "offset_seconds": offset_seconds}


def describe(scene: bpy.types.Scene, cue: Any, timing: CueTiming) -> dict[str, Any]:
    source = read_stored(cue.sonograph, timing)
    if source["method"] != "image":
        source["edit"] = _edit(scene, timing)
    elif source["picture"] is None:
        raise CuesmithError("Choose an image or type a formula.")
    if source["harmony"] == "cue":
        source["score"] = _score(scene, timing)
    elif source["pulse"] == "beats" or (source["harmony"] == "chords" and source["chord_beats"]):
        source["tempo"] = wanted_points(cue)
    return source


def prepare(scene: bpy.types.Scene, cue: Any, job: Job) -> None:
    from ..sonograph.preparing import prepare_job

    prepare_job(scene, cue, job)
