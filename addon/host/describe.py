"""A cue as a job: see engine/job.py."""

from typing import Any

import bpy

from ..engine.job import Job
from . import mix
from .sources import source_module
from .timing import CueTiming

_HIT_KINDS = {"BEAT": "beat", "BAR": "bar", "BOUNDARY": "boundary", "ONE_OFF": "motif", "NONE": "none"}


def describe_job(scene: bpy.types.Scene, cue: Any, timing: CueTiming) -> Job:
    """All that decides the cue's samples. Cheap, and writes nothing; a render needs `pipeline.cue_job`."""
    kind = cue.source.lower()
    source = source_module(kind).describe(scene, cue, timing)
    job = {
        "kind": kind,
        "sample_rate": scene.render.ffmpeg.audio_mixrate,
        "frame_rate": str(timing.frame_rate),
        "seconds": str(timing.seconds),
        "seed": cue.seed,
        "hits": [
            {
                "name": hit.name,
                "seconds": str(seconds),
                "kind": _HIT_KINDS[hit.kind],
                "hard": hit.is_hard,
                "weight": hit.weight,
                "tolerance_frames": hit.tolerance_frames,
                "motif": hit.motif,
            }
            for hit, _, seconds in timing.hits
        ],
        "source": source,
        "mix": mix.describe(scene, cue, timing, source),
    }
    if timing.start_frame.denominator != 1:
        job["lead_seconds"] = str(timing.start_frame % 1 / timing.frame_rate)
    return job
