"""What each button of the sidebar searches for."""

from typing import Any

import bpy

from ...engine.errors import CuesmithError
from ..cues import active_cue
from ..items import active_item
from ..motifs import active_motif, built_motif
from .results import start_search

_PRESETS_AND_SUFFIXES = {
    "VARY": ("vary", "varied"),
    "SECOND_VOICE": ("second-voice", "duet"),
    "HARMONISE": ("harmonise", "harmony"),
}


def bridge_target(scene: bpy.types.Scene) -> tuple[Any | None, str | None]:
    """The active cue if it is a score cue, and the name of its active hit, or None for its end."""
    cue = active_cue(scene)
    if cue is None or cue.source != "SCORE":
        return None, None
    hit = active_item(cue.hits, cue.active_hit_index)
    return cue, None if hit is None or scene.cuesmith.rules.bridge_to_end else hit.name


def guessed_key(scene: bpy.types.Scene, motif: Any) -> str:
    """The key that the jobs take for a motif, or nothing where the motif has a mistake."""
    from ...engine.rules.score.harmony import key_of

    try:
        return key_of(built_motif(scene, motif)).name
    except CuesmithError:
        return ""


def _start_motif_job(scene: bpy.types.Scene, job: str, motif: Any) -> None:
    from .requests import motif_request

    if motif is None:
        raise CuesmithError("Add a motif first.")
    rules, (preset, suffix) = scene.cuesmith.rules, _PRESETS_AND_SUFFIXES[job]
    settings = {"key": rules.key.strip()} | ({"side": rules.side.lower()} if job == "SECOND_VOICE" else {})
    request = motif_request(scene, preset, motif, **settings)
    start_search(scene, request, result_name=f"{motif.name}_{suffix}")


def start_job(scene: bpy.types.Scene, job: str) -> None:
    from .bridges import bridge_request
    from .requests import text_request, ticked_text

    rules = scene.cuesmith.rules
    if job in _PRESETS_AND_SUFFIXES:
        _start_motif_job(scene, job, active_motif(scene))
    elif job == "LIBRARY":
        start_search(scene, text_request(scene, ticked_text(scene), "Ticked rules"), result_name="composed")
    elif job == "TEXT":
        if rules.text is None:
            raise CuesmithError("Choose a text with rules, or start one from a preset.")
        request = text_request(scene, rules.text.as_string(), rules.text.name)
        start_search(scene, request, result_name=rules.text.name.removesuffix(".rules"))
    else:
        cue, hit_name = bridge_target(scene)
        if cue is None:
            raise CuesmithError("A bridge needs an active score cue.")
        request = bridge_request(scene, cue, hit_name, key=rules.key.strip())
        start_search(scene, request, result_name="bridge", bridge_cue_uid=cue.uid, bridge_hit=hit_name or "")
