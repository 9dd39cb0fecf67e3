"""Bridges: motifs that fill the time that a score cue's repeats leave before a hit."""

from contextlib import suppress
from typing import Any

import bpy

from ...engine.errors import CuesmithError
from ...engine.fitting.job import job_request
from ...engine.rules.gap import Gap, gap_before, section_up_to, with_bridge
from ...engine.rules.score.harmony import key_of
from ...engine.score.notation_writer import motif_to_text
from ...engine.score.signatures import checked_key
from ..choices import choose, plan_of
from ..items import find_item
from ..motifs import add_motif
from ..sources.score import score_job
from .requests import Request, preset_request


def _gap(scene: bpy.types.Scene, cue: Any, hit_name: str | None) -> Gap:
    job = score_job(scene, cue)
    if hit_name is not None:
        find_item(cue.hits, hit_name, "hit")
    return gap_before(plan_of(job), job_request(job), hit_name)


def bridge_request(scene: bpy.types.Scene, cue: Any, hit_name: str | None, *, key: str = "") -> Request:
    """A bridge up to a hit, or with None up to the end of the cue."""
    gap = _gap(scene, cue, hit_name)
    both = gap.before._replace(notes=gap.before.notes + gap.after.notes)
    return preset_request(
        "bridge",
        beats=str(gap.beats),
        before=motif_to_text(gap.before),
        after=motif_to_text(gap.after),
        key=checked_key(key) if key else key_of(both).name,
    )


def keep_bridge(scene: bpy.types.Scene, cue: Any, hit_name: str | None, name: str, text: str) -> Any:
    """Add a bridge as a motif, write it into the expression, and take the counts that it was made for."""
    plan = plan_of(score_job(scene, cue))
    section = section_up_to(plan, hit_name)
    counts = None
    with suppress(CuesmithError):  # the picture may have changed since the search
        counts = _gap(scene, cue, hit_name).counts
    motif = add_motif(scene, name, text)
    cue.score.expression = with_bridge(plan, section, motif.name)
    if counts is not None and cue.score.chosen_json:
        with suppress(CuesmithError):  # another section may not fit yet, which the cue itself reports
            choose(scene, cue, counts, section=section)
    return motif
