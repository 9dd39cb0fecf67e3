"""A TPL cue as a job: see engine/tpl/job.py."""

from typing import Any

import bpy

from ...engine.errors import CuesmithError
from ...engine.job import Job, file_reference
from ...engine.tpl.interests import Interests, script_interests
from ..motifs import describe_material
from ..sounds import absolute_path
from ..tempo import wanted_points
from ..timing import CueTiming, cue_timing
from ..tpl.cuts import cuts_within
from ..tpl.examples import STARTER, new_script_from_example
from ..tpl.watching import describe_property, sample_property


def set_up(scene: bpy.types.Scene, cue: Any) -> None:
    cue.tpl.script = new_script_from_example(STARTER, name=f"{cue.name}.tpl")


def describe(scene: bpy.types.Scene, cue: Any, timing: CueTiming) -> dict[str, Any]:
    settings = cue.tpl
    if settings.script is None:
        raise CuesmithError("The cue has no script. Choose one in the Script panel.")
    text, name = settings.script.as_string(), settings.script.name
    interests = script_interests(text, name)
    material = describe_material(scene, [], f"{text}\n{settings.instrument}", timing)
    return {
        **material,
        "script": text,
        "_name": name,
        "instrument": settings.instrument,
        "beats_per_bar": settings.beats_per_bar,
        "tempo": wanted_points(cue),
        "events": _events(scene, timing, interests),
        "properties": [describe_property(watched, timing, interests) for watched in settings.properties],
        "performer": _performer(scene, settings),
    }


def prepare(scene: bpy.types.Scene, cue: Any, job: Job) -> None:
    timing = cue_timing(scene, cue)
    for watched, described in zip(cue.tpl.properties, job["source"]["properties"], strict=True):
        if "shape" in described:
            described["_values"] = sample_property(watched, timing)


def _events(scene: bpy.types.Scene, timing: CueTiming, interests: Interests) -> list[list[Any]]:
    found = [(marker.frame, "marker", marker.name) for marker in scene.timeline_markers]
    if interests.wants_any("cut"):
        found += [(frame, "cut", name) for frame, name in cuts_within(timing)]
    return sorted(
        [float(timing.seconds_at(frame)), event, name]
        for frame, event, name in found
        if timing.start_frame <= frame < timing.end_frame and interests.wants(event, name)
    )


def _performer(scene: bpy.types.Scene, settings: Any) -> dict[str, Any] | None:
    if not settings.performer:
        return None
    path = absolute_path(settings.performer, scene.library)
    return {"file": file_reference(path), "follows_tempo": settings.performer_follows_tempo}
