"""The sidebar's search, and the results that it leaves in the scene."""

import re
from pathlib import Path
from typing import Any

import bpy

from ...engine.errors import CuesmithError
from ...engine.files import write_text
from .. import jobs
from ..cues import cue_with_uid
from ..items import active_item
from ..motifs import add_motif, free_motif_name
from ..sounds import scratch_folder

_JOB_KEY = "rules"
_HEADING = re.compile(r"^.*: (v[0-9]+ )?")


def _stop_path() -> Path:
    return scratch_folder() / "stop-rules"


def running_search() -> jobs.Task | None:
    return next((task for task in jobs.running() if task.key == _JOB_KEY), None)


def stop_search() -> None:
    """End the search, keeping what it has found."""
    write_text(_stop_path(), "")


def _previews(texts: list[str]) -> list[str]:
    """Of each result, the first voice that is not the same in all."""
    voices = [[_HEADING.sub("", voice) for voice in text.split("; ")] for text in texts]
    rows = zip(*voices, strict=False)
    place = next((place for place, row in enumerate(rows) if len(set(row)) > 1), -1)
    return [each[place] for each in voices]


def start_search(scene: bpy.types.Scene, request: dict[str, Any], **about: str) -> None:
    """Search with the scene's settings. `about` holds properties that describe the new results."""
    find_scene = jobs.scene_finder(scene)

    def store(reply: dict[str, Any]) -> None:
        rules = find_scene().cuesmith.rules
        rules.results.clear()
        previews = _previews([found["text"] for found in reply["results"]])
        for found, preview in zip(reply["results"], previews, strict=True):
            result = rules.results.add()
            for name, value in (found | {"name": preview}).items():
                setattr(result, name, value)
        for name, value in ({"bridge_cue_uid": "", "bridge_hit": ""} | about).items():
            setattr(rules, name, value)
        rules.active_result_index, rules.was_cut_short = 0, not reply["is_complete"]

    def fail(message: str) -> None:
        find_scene().cuesmith.rules.problem = message

    rules = scene.cuesmith.rules
    rules.problem = ""
    _stop_path().unlink(missing_ok=True)
    options = {
        "results": rules.result_count,
        "best": rules.find_best,
        "order": rules.order.lower().replace("_", "-"),
        "seed": rules.seed,
        "time_limit_seconds": rules.time_limit_seconds,
    }
    arguments = {"problem": request, "options": options, "stop_path": str(_stop_path())}
    jobs.start("rules.job:search", arguments, label="Composing", on_done=store, on_error=fail, key=_JOB_KEY)


def active_result(scene: bpy.types.Scene) -> Any | None:
    return active_item(scene.cuesmith.rules.results, scene.cuesmith.rules.active_result_index)


def keep_active_result(scene: bpy.types.Scene) -> Any:
    """Add the chosen result to the motifs. The first bridge that is kept also goes into its cue."""
    from .bridges import keep_bridge

    rules = scene.cuesmith.rules
    result = active_result(scene)
    if result is None:
        raise CuesmithError("There is no result to keep. Compose something first.")
    name = free_motif_name(scene, rules.result_name)
    cue = cue_with_uid(scene, rules.bridge_cue_uid) if rules.bridge_cue_uid else None
    if cue is None:
        return add_motif(scene, name, result.text)
    motif = keep_bridge(scene, cue, rules.bridge_hit or None, name, result.text)
    rules.bridge_cue_uid = ""
    return motif
