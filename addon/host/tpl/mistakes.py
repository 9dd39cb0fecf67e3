"""What is wrong with a script, and where. Cheap enough for panels: answers are kept by the job's hash."""

import re
from typing import NamedTuple

import bpy

from ...engine.errors import CuesmithError
from ...engine.job import Job
from ...engine.suggest import did_you_mean
from ...engine.tpl.interests import script_interests
from ...engine.tpl.job import check
from ...engine.tpl.motif import script_label
from ...engine.tpl.values import folded
from ..status import CueStatus

_PLACE = re.compile(r"(.*?), line (\d+), column (\d+): ")
_MOST_KEPT = 64
_messages: dict[str, str] = {}


class Location(NamedTuple):
    script: bpy.types.Text
    line: int
    column: int


def locate(scene: bpy.types.Scene, message: str) -> Location | None:
    """The place in a text block that an error names. Errors cross from child processes only as text."""
    match = _PLACE.match(message)
    if match is None:
        return None
    of_motifs = {script_label(motif.name): motif.script for motif in scene.cuesmith.motifs}
    script = of_motifs.get(match[1]) or bpy.data.texts.get(match[1])
    return Location(script, int(match[2]), int(match[3])) if script else None


def cue_mistake(status: CueStatus) -> str:
    """Why the last update failed, or else the first mistake that shows without playing."""
    job = status.job
    if status.problem or job is None:
        return status.problem
    key = f"{status.job_hash} {job['source']['_name']}"
    if key not in _messages:
        if len(_messages) >= _MOST_KEPT:
            _messages.clear()
        try:
            check(job)
            _messages[key] = ""
        except CuesmithError as error:
            _messages[key] = str(error)
    return _messages[key]


def missing_events(scene: bpy.types.Scene, job: Job) -> list[str]:
    """A sentence for each marker, hit, cut or keyframe that the script names in vain."""
    source = job["source"]
    interests = script_interests(source["script"], source["_name"])
    present = {(event, folded(name)) for _, event, name in source["events"]}
    present |= {("hit", folded(hit["name"])) for hit in job["hits"]}
    present |= {("keyframe", folded(watched["name"])) for watched in source["properties"] if watched["keys"]}
    # A MIDI file brings markers of its own.
    checked = ("hit", "cut", "keyframe") if source["performer"] else ("marker", "hit", "cut", "keyframe")
    sentences = []
    for (event, key), name in interests.named.items():
        if event in checked and (event, key) not in present:
            others = [other for other in scene.timeline_markers.keys() if folded(other) != key]  # noqa: SIM118
            hint = did_you_mean(name, others) if event == "marker" else ""
            sentences.append(f'No {event} "{name}" falls within this cue.{hint}')
    return sentences + [
        f'{event}({name}) stands for any {event}. For the one of that name, write {event}("{name}").'
        for event, name in interests.unquoted
        if (event, folded(name)) in present
    ]
