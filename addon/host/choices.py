"""The user's say in a score cue's fit: choosing among the solutions, pinning counts, and steady tempos."""

import json
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any

import bpy

from ..engine.errors import CuesmithError
from ..engine.fitting.job import job_plan, job_request
from ..engine.fitting.request import FitRequest, Hit
from ..engine.job import Job
from ..engine.motifs import job_motifs
from ..engine.suggest import did_you_mean
from .cues import find_cue
from .items import stored_json
from .migrations import open_for_writing
from .sources.score import fitted_job, score_job
from .values import checked_number, checked_whole

if TYPE_CHECKING:
    from ..engine.expression.plan import Plan
    from ..engine.fitting.choices import SectionChoices
    from ..engine.fitting.classic import ConstantTempo


def plan_of(job: Job) -> "Plan":
    return job_plan(job, job_motifs(job))


def _standing(scene: bpy.types.Scene, cue: Any) -> tuple["Plan", FitRequest]:
    """The cue's plan, and its request with the arrangement that it has now, if any, as the preferred."""
    job = score_job(scene, cue)
    plan, request = plan_of(job), job_request(job)
    with suppress(CuesmithError):
        fit = fitted_job(cue, job).fit
        request = request._replace(preferred=fit.preferred, accepted=fit.accepted)
    return plan, request


def _checked_section(plan: "Plan", section: int) -> int:
    return checked_whole(section, "The section", 0, len(plan.sections) - 1)


def solutions(scene: bpy.types.Scene, cue: Any, section: int = 0) -> "SectionChoices":
    """What fits one section of a score cue: the stretch up to an @hit or the end, counted from 0."""
    from ..engine.fitting.choices import section_choices

    plan, request = _standing(scene, find_cue(scene, cue))
    return section_choices(plan, request, _checked_section(plan, section))


def choose(scene: bpy.types.Scene, cue: Any, counts: Sequence[int], *, section: int | None = None) -> None:
    """Choose a solution: one count for each open part of the expression. Later refits stay close to it.

    With `section`, only the counts of that section are taken. A choice that does not fit is refused.
    """
    from ..engine.fitting.choices import with_choice
    from ..engine.fitting.fit import fit_cue

    open_for_writing(scene)
    cue = find_cue(scene, cue)
    plan, request = _standing(scene, cue)
    if not isinstance(counts, Iterable):
        raise CuesmithError(f"Give a list with one count for each open part, not {counts!r}.")
    counts = [checked_whole(count, "A count") for count in counts]
    plan.check_counts(counts)
    sections = plan.sections if section is None else (plan.sections[_checked_section(plan, section)],)
    for each in sections:
        request = with_choice(plan, request, each.index, counts)
    fit = fit_cue(plan, request)
    for each in sections:
        if any(fit.counts[index] != counts[index] for index in each.unknowns):
            raise CuesmithError(
                f"These counts do not fit from {each.label}: they make "
                f"{float(plan.length_beats(counts, each.index)):g} beats. "
                "Widen the tolerances or the tempo range, or take out a pin."
            )
    cue.score.chosen_json = json.dumps({"preferred": fit.preferred, "accepted": fit.accepted})


def forget_choice(scene: bpy.types.Scene, cue: Any) -> None:
    """Go back to the best-ranked fit. Pins stay."""
    open_for_writing(scene)
    find_cue(scene, cue).score.chosen_json = ""


def pin_count(scene: bpy.types.Scene, cue: Any, part: int | str, count: int | None) -> None:
    """Hold one part at `count` through every refit, or free it with None.

    `part` is its place among the open parts of the expression, from 0, or its text, such as "drive*".
    """
    open_for_writing(scene)
    cue = find_cue(scene, cue)
    plan = plan_of(score_job(scene, cue))
    labels = [unknown.label for unknown in plan.unknowns]
    if isinstance(part, float) or part not in (*labels, *range(len(labels))):
        raise CuesmithError(f"The expression has no open part {part!r}.{did_you_mean(str(part), labels)}")
    key = plan.unknowns[labels.index(part) if isinstance(part, str) else part].key
    pinned = {name: pin for name, pin in stored_json(cue.score.pinned_json).items() if name != key}
    if count is not None:
        pinned[key] = checked_whole(count, "A count")
    plan.bounds(pinned)  # refuses a count outside the part's range
    cue.score.pinned_json = json.dumps(pinned) if pinned else ""


def steady_tempos_for(job: Job, *, grid_beats: float = 1.0, limit: int = 10) -> "list[ConstantTempo]":
    from ..engine.fitting.classic import rank_constant_tempos

    request = job_request(job)
    hits = [hit for hit in request.hits if 0 < hit.seconds < request.seconds]
    return rank_constant_tempos(
        [*hits, Hit("end", request.seconds)], *request.bpm_range, grid_beats=grid_beats, limit=limit
    )


def steady_tempos(
    scene: bpy.types.Scene, cue: Any, *, grid_beats: float = 1.0, limit: int = 10
) -> "list[ConstantTempo]":
    """Constant tempos in the cue's range, ranked by the hits and the end that their beats come near."""
    grid_beats, limit = checked_number(grid_beats, "grid_beats"), checked_whole(limit, "limit")
    return steady_tempos_for(score_job(scene, find_cue(scene, cue)), grid_beats=grid_beats, limit=limit)
