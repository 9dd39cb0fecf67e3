"""Chooses the repeat counts and the tempo curve that put a plan's music on its hits and its end."""

from ..expression.plan import Plan
from .answers import answer_hits
from .preference import accepted_change, hold_new_choice
from .request import EXACT_SECONDS, Fit, FitError, FitRequest
from .rigid import fit_rigid, merge_counts
from .sections import section_fitters
from .shaping import fit_shaped


def fit_cue(plan: Plan, request: FitRequest) -> Fit:
    """The same arguments always give the same fit. Raises FitError when the hits cannot all be met."""
    fitters = [hold_new_choice(fitter) for fitter in section_fitters(plan, request)]
    options, tempo = fit_shaped(fitters) if request.mode == "shape" else fit_rigid(fitters)
    counts = merge_counts(fitters, options)
    answers = answer_hits(plan, request, counts, tempo)
    missed = [
        hit.name
        for hit, answer in zip(request.hits, answers, strict=True)
        if hit.hard and abs(answer.error_seconds) > EXACT_SECONDS + 1e-8
    ]
    if missed:
        raise FitError(f"No tempo curve meets '{missed[0]}' exactly. Widen the tempo range.", missed)
    length_beats = plan.length_beats(counts)
    gap_seconds = round(tempo.beats_to_seconds(float(length_beats)) - request.seconds, 6) + 0.0
    accepted = {
        fitter.section.key: accepted_change(fitter, option)
        for fitter, option in zip(fitters, options, strict=True)
    }
    return Fit(counts, tempo, length_beats, answers, gap_seconds, plan.keyed(counts), accepted)
