"""Score cues: what the engine is asked to fit, and the fit that it gave."""

import json
from collections import OrderedDict
from typing import Any

import bpy

from ...engine.errors import CuesmithError
from ...engine.expression.names import match_name, names_in, quote_name
from ...engine.fitting.job import Fitted, fit_from_data, fit_job, fit_key, fit_to_data
from ...engine.fitting.request import Fit
from ...engine.job import Job
from ...engine.motifs import job_motifs
from ...engine.suggest import did_you_mean
from ..describe import describe_job
from ..items import stored_json
from ..motifs import active_motif, describe_material
from ..tempo import points_in_order, typed_value, wanted_points
from ..timing import CueTiming, cue_timing

_MODES = {"SHAPE": "shape", "SCALE": "scale", "POINT": "point", "KEEP": "leave"}
_REMEMBERED_FITS = 256
_MAX_COUNTS_LISTED = 6
_fits: OrderedDict[str, Fitted | CuesmithError] = OrderedDict()


def set_up(scene: bpy.types.Scene, cue: Any) -> None:
    if (motif := active_motif(scene)) is not None:
        cue.score.expression = f"{quote_name(motif.name)}+"


def describe(scene: bpy.types.Scene, cue: Any, timing: CueTiming) -> dict[str, Any]:
    expression = cue.score.expression
    memo = timing.timeline.memo
    if "motif names" not in memo:
        memo["motif names"] = tuple(scene.cuesmith.motifs.keys())
    motif_names = names_in(expression, memo["motif names"])[0]
    for hit, _, _ in timing.hits:
        if hit.kind == "ONE_OFF":
            if not hit.motif:
                raise CuesmithError(f"Hit '{hit.name}' plays a one-off motif, but none is chosen.")
            motif_names += (hit.motif,)
    # Templates have keyframes, which each cue meets at times of its own.
    if motif_names not in memo or memo[motif_names]["templates"]:
        memo[motif_names] = describe_material(scene, motif_names, timing=timing)
    return {
        "expression": expression,
        "tempo": wanted_points(cue),
        "options": _options(cue),
        **memo[motif_names],
    }


def _options(cue: Any) -> dict[str, Any]:
    """The fields of a FitRequest that differ from its defaults."""
    score = cue.score
    options = {
        "mode": _MODES[score.tempo_mode],
        "min_bpm": typed_value(score.min_bpm),
        "max_bpm": typed_value(score.max_bpm),
        "allow_jumps": score.allow_jumps,
        "pinned_points": [index for index, point in enumerate(points_in_order(cue)) if point.is_pinned],
        "pinned": stored_json(score.pinned_json),
        **stored_json(score.chosen_json),
    }
    options = {name: value for name, value in options.items() if value}
    if options["mode"] == "point":
        options["point_index"] = score.fit_point - 1
    if score.use_tolerances:
        options["shorter_seconds"] = typed_value(score.shorter_seconds)
        options["longer_seconds"] = typed_value(score.longer_seconds)
    # Parts are keyed by users' names, and the hash would pass over a key that starts with "_".
    options["keys"] = [sorted(options.get(name, {}).items()) for name in ("pinned", "preferred")]
    return options


def fitted_job(cue: Any, job: Job) -> Fitted:
    """The fit of a job of this cue: the one that was rendered, if it was made for the same request."""
    key = fit_key(job)
    stored = stored_json(cue.score.fit_json)
    if key not in _fits:
        if stored.get("key") == key:
            job = job | {"source": job["source"] | {"_fit": stored["fit"]}}
        try:
            _check_hit_names(job)
            _fits[key] = fit_job(job, job_motifs(job))
        except CuesmithError as error:
            _fits[key] = error
        if len(_fits) > _REMEMBERED_FITS:
            _fits.popitem(last=False)
    found = _fits[key]
    if isinstance(found, CuesmithError):
        raise found.with_traceback(None)
    return found


def _check_hit_names(job: Job) -> None:
    known = [hit["name"] for hit in job["hits"]]
    for name in names_in(job["source"]["expression"], ())[1]:
        if match_name(name, known) is None:
            raise CuesmithError(
                f"The expression names @{name}, but there is no hit or marker called '{name}'."
                f"{did_you_mean(name, known)}"
            )


def score_job(scene: bpy.types.Scene, cue: Any) -> Job:
    if cue.source != "SCORE":
        raise CuesmithError(f"Cue '{cue.name}' is not a score cue.")
    return describe_job(scene, cue, cue_timing(scene, cue))


def fitted(scene: bpy.types.Scene, cue: Any) -> Fitted:
    """The plan, request and fit of a score cue as the picture is now. Writes nothing."""
    return fitted_job(cue, score_job(scene, cue))


def rendered_fit(cue: Any) -> Fit | None:
    """The fit that the cue's strip plays."""
    stored = stored_json(cue.score.fit_json)
    return fit_from_data(stored["fit"]) if stored else None


def prepare(scene: bpy.types.Scene, cue: Any, job: Job) -> None:
    job["source"]["_fit"] = fit_to_data(fitted_job(cue, job).fit)


def record(cue: Any, job: Job) -> list[str]:
    before = rendered_fit(cue)
    plan, _, fit = fitted_job(cue, job)
    cue.score.fit_json = json.dumps({"key": fit_key(job), "fit": job["source"]["_fit"]})
    if before is None:
        return []
    changes = [
        f"{unknown.label} went from {before.preferred[unknown.key]} to {count}"
        for unknown, count in zip(plan.unknowns, fit.counts, strict=True)
        if before.preferred.get(unknown.key, count) != count
    ]
    if len(changes) > _MAX_COUNTS_LISTED:
        changes = [f"{len(changes)} counts changed"]
    if tempo_text(before) != tempo_text(fit):
        changes.append(f"the tempo is {tempo_text(fit)}, and was {tempo_text(before)}")
    return changes


def tempo_text(fit: Fit) -> str:
    tempos = [point.bpm for point in fit.tempo.points]
    slowest, fastest = f"{min(tempos):.1f}", f"{max(tempos):.1f}"
    return f"{slowest} bpm" if slowest == fastest else f"{slowest} to {fastest} bpm"
