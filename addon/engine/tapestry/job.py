"""A tapestry cue's sound. job["source"] is {"templates": see templates.py, "layers": see weave.py}."""

import tempfile
from pathlib import Path

from ..audio.blocks import BLOCK_FRAMES, Blocks, silence
from ..audio.settings import DEFAULT_REVERB_SECONDS
from ..job import Job, Progress, job_seconds, no_progress
from .chuck import record, script_request
from .material import Material
from .templates import Spec
from .weave import weave


def woven(job: Job, specs: list[Spec], material: Material, first_frame: int = 0) -> Blocks:
    """The job's layers, played from `specs`, in which scripts have their recordings."""
    return weave(
        specs,
        job["source"]["layers"],
        material,
        seconds=job_seconds(job),
        seed=job["seed"],
        reverb_seconds=job.get("mix", {}).get("reverb_seconds", DEFAULT_REVERB_SECONDS),
        first_frame=first_frame,
    )


def render(job: Job, progress: Progress = no_progress) -> Blocks:
    """Stereo blocks: at least as long as the cue, and on until its last event has rung out."""
    cue_frames = round(job_seconds(job) * job["sample_rate"])
    position = 0
    with tempfile.TemporaryDirectory(prefix="cuesmith-scripts-") as folder:
        specs = [
            spec
            | {"_recording": record(script_request(spec, job, Path(folder)), lambda share: progress(0.0))}
            if spec["kind"] == "script"
            else spec
            for spec in job["source"]["templates"]
        ]
        for block in woven(job, specs, Material(job["sample_rate"])):
            yield block
            position += len(block)
            progress(min(position / max(cue_frames, 1), 1.0))
    for first in range(position, cue_frames, BLOCK_FRAMES):
        yield silence(min(BLOCK_FRAMES, cue_frames - first))
