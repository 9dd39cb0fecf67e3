"""Changing as little as possible of what the user has."""

from collections.abc import Sequence

from .lengths import SectionLengths
from .options import Option, SectionFitter
from .ranking import OTHER_ALTERNATIVE_COST
from .strain import COMFORTABLE_CHANGE, UNNOTICED_CHANGE

_ROUNDING = 1e-9


def hold_new_choice(fitter: SectionFitter) -> SectionFitter:
    """Pins the counts that the user has just chosen, provided that they are a solution of the section."""
    if not fitter.preferred or fitter.section.key in fitter.request.accepted:
        return fitter
    bounds = list(fitter.bounds)
    for index, count in fitter.preferred.items():
        least, most = bounds[index]
        if least == most:
            continue
        if count < least or (most is not None and count > most):
            return fitter
        bounds[index] = (count, count)
    if not SectionLengths(fitter.plan, fitter.span.section, bounds, fitter.window[1]).possible(
        *fitter.window
    ):
        return fitter
    return SectionFitter(fitter.plan, fitter.span, bounds, fitter.request, fitter.leeway)


def is_accepted(change: float, accepted: float) -> bool:
    """Whether a change of tempo is no worse, to the ear, than one that the user has lived with."""

    def reach(share: float) -> float:
        farthest = max(share, 0.0) + UNNOTICED_CHANGE
        is_comfortable = share <= COMFORTABLE_CHANGE + _ROUNDING
        return (min(farthest, COMFORTABLE_CHANGE) if is_comfortable else farthest) + _ROUNDING

    return -reach(-accepted) <= change <= reach(accepted)


def kept_option(fitter: SectionFitter) -> Option | None:
    """The section as it was, if its tempo is still acceptable. It may no longer fit."""
    counts, accepted = fitter.preferred_counts(), fitter.request.accepted.get(fitter.section.key)
    if counts is None or accepted is None:
        return None
    # Stored counts can be anything, and laying out music of any length is not safe.
    beats = float(fitter.plan.length_beats(counts, fitter.span.section))
    if beats > (1 + max(abs(accepted), 1) + UNNOTICED_CHANGE) * fitter.target_beats:
        return None
    option = fitter.option(counts)
    return option if is_accepted(option.peak_change, accepted) else None


def accepted_change(fitter: SectionFitter, option: Option) -> float:
    """Kept counts keep their old figure, or many small edits would add up unseen."""
    before = fitter.request.accepted.get(fitter.section.key)
    is_kept = option.counts == fitter.preferred_counts() and not option.excess_beats
    if before is not None and is_kept and is_accepted(option.peak_change, before):
        return before
    return option.peak_change


def _distance(fitter: SectionFitter, counts: Sequence[int]) -> float:
    return sum(
        OTHER_ALTERNATIVE_COST * (counts[index] != count)
        if fitter.plan.unknowns[index].options
        else (counts[index] - count) ** 2
        for index, count in fitter.preferred.items()
    )


def shortlist(fitter: SectionFitter, options: list[Option]) -> list[Option]:
    """Of the options whose tempo is nearly the best, those nearest to the preferred counts."""
    if not options:
        return []
    peak = max(COMFORTABLE_CHANGE, min(abs(option.peak_change) for option in options)) + _ROUNDING
    if not fitter.preferred and peak > COMFORTABLE_CHANGE + _ROUNDING:
        return options
    options = [option for option in options if abs(option.peak_change) <= peak]
    if not fitter.preferred:
        return options
    mean = min(option.mean_change for option in options) + UNNOTICED_CHANGE + _ROUNDING
    options = [option for option in options if option.mean_change <= mean]
    least = min(_distance(fitter, option.counts) for option in options)
    return [option for option in options if _distance(fitter, option.counts) == least]
