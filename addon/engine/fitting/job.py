"""A score cue's job: from its expression, hits and wanted tempo to a fit, and on to a piece.

job["source"] holds the expression, its motifs, the wanted tempo, and the options of a `FitRequest`. It may
also hold "_fit", a fit already made for this very job.
"""

from collections.abc import Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from ..errors import CuesmithError
from ..job import Job, job_hash, job_seconds
from ..score.model import Marker, Motif, Piece
from ..timing.tempo import TempoCurve
from .request import Fit, FitRequest, Hit, HitFit

if TYPE_CHECKING:
    from ..expression.plan import Plan


class Fitted(NamedTuple):
    plan: "Plan"
    request: FitRequest
    fit: Fit


def fit_key(job: Job) -> str:
    """Equal for jobs that differ in nothing but their mix."""
    return job_hash([job[name] for name in ("frame_rate", "seconds", "seed", "hits", "source")])


def job_plan(job: Job, motifs: Mapping[str, Motif]) -> "Plan":
    from ..expression.plan import compile_expression

    if not job["source"]["expression"].strip():
        raise CuesmithError("The expression is empty. Write the motifs to play, such as: intro theme* ending")
    return compile_expression(job["source"]["expression"], motifs)


def job_request(job: Job) -> FitRequest:
    frame_seconds = 1 / float(Fraction(job["frame_rate"]))
    hits = [
        Hit(
            hit["name"],
            float(Fraction(hit["seconds"])),
            hit["kind"],
            hit["hard"],
            hit["weight"],
            hit["tolerance_frames"] * frame_seconds,
        )
        for hit in job["hits"]
    ]
    options = {name: value for name, value in job["source"]["options"].items() if name in FitRequest._fields}
    return FitRequest(job_seconds(job), TempoCurve(job["source"]["tempo"]), hits, **options)


def fit_to_data(fit: Fit) -> dict[str, Any]:
    """A fit as JSON data."""
    return fit._asdict() | {"tempo": fit.tempo.points, "length_beats": str(fit.length_beats)}


def fit_from_data(data: Mapping[str, Any]) -> Fit:
    return Fit(
        counts=tuple(data["counts"]),
        tempo=TempoCurve(data["tempo"]),
        length_beats=Fraction(data["length_beats"]),
        hits=tuple(HitFit(*hit) for hit in data["hits"]),
        gap_seconds=data["gap_seconds"],
        preferred=data["preferred"],
        accepted=data["accepted"],
    )


def fit_job(job: Job, motifs: Mapping[str, Motif]) -> Fitted:
    plan, request = job_plan(job, motifs), job_request(job)
    if "_fit" in job["source"]:
        return Fitted(plan, request, fit_from_data(job["source"]["_fit"]))
    from .fit import fit_cue

    return Fitted(plan, request, fit_cue(plan, request))


def compose(job: Job, motifs: Mapping[str, Motif]) -> Piece:
    from ..expression.arrange import add_one_off, arrange

    plan, request, fit = fit_job(job, motifs)
    score = arrange(plan, fit.counts)
    for described, hit in zip(job["hits"], request.hits, strict=True):
        if hit.kind == "motif":
            score = add_one_off(score, motifs[described["motif"]], fit.tempo.seconds_to_beats(hit.seconds))
    markers = (Marker(hit.name, hit.seconds) for hit in request.hits if 0 <= hit.seconds <= request.seconds)
    return Piece(score, fit.tempo, tuple(markers))
