"""What the editors' clicks and keys do to a cue's arrangement."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import bpy

from ...engine.errors import CuesmithError
from ...engine.expression.nodes import Counts
from ...engine.fitting.job import fit_to_data
from .. import audition
from ..choices import choose
from ..properties.cue import MAX_BPM, MIN_BPM
from ..section_view import section_view
from ..sounds import make_readable
from ..sources.score import fitted, score_job
from ..tempo import active_point, fitting_bpm
from .plane import Plane


def choose_first(scene: bpy.types.Scene, cue: Any, plane: Plane, candidates: Iterable[Counts]) -> bool:
    """Choose the first that meets the cue's exact hits. If none does, the stance holds the reason."""
    stance = plane.stance
    stance.message = "There is no arrangement that way."
    for counts in candidates:
        if plane.is_chosen and counts == plane.centre:
            stance.message = ""
            return False
        try:
            choose(scene, cue, counts, section=plane.view.section.index)
        except CuesmithError as error:
            stance.message, stance.refused = str(error), stance.refused | {counts}
        else:
            stance.message = ""
            return True
    return False


def play_solution(scene: bpy.types.Scene, cue: Any, counts: Counts) -> None:
    """Play the cue from its active section on, with these counts there. Nothing is chosen."""
    from ...engine.fitting.choices import with_choice
    from ...engine.fitting.fit import fit_cue

    job = score_job(scene, cue)
    view = section_view(cue, job)
    view.plan.check_counts(counts)
    if counts not in view.choices.space:
        raise CuesmithError(f"These counts do not fit from {view.section.label}.")
    request = with_choice(view.plan, view.request, view.section.index, counts)
    fit = fit_to_data(fit_cue(view.plan, request))
    # The file is named by the job's hash, which passes over "_fit".
    job["source"] = job["source"] | {"_fit": fit, "auditioned": [fit["counts"], fit["tempo"]]}
    make_readable(job)
    audition.play_job(job, start_seconds=view.choices.start_seconds)


def use_exact_tempo(scene: bpy.types.Scene, cue: Any) -> None:
    """Give the active point the tempo that the arrangement fits at, and keep that arrangement."""
    _, request, fit = fitted(scene, cue)
    point = active_point(cue)
    bpm = fitting_bpm(cue, point, fit.length_beats, request.seconds)
    if bpm is None or not MIN_BPM <= bpm <= MAX_BPM:
        raise CuesmithError("No tempo of this point alone makes the music fit. Try another point.")
    (point or cue).bpm = bpm
    # Another wanted tempo can rank another arrangement first, which would not fit exactly.
    with suppress(CuesmithError):  # the Score panel shows it
        if fitted(scene, cue).fit.counts != fit.counts:
            choose(scene, cue, fit.counts)
