"""The active section of a score cue, as the interface shows it. Kept between redraws."""

from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from ..engine.errors import CuesmithError
from ..engine.job import Job

if TYPE_CHECKING:
    from ..engine.expression.plan import Plan, Section
    from ..engine.fitting.choices import SectionChoices
    from ..engine.fitting.request import FitRequest
    from ..engine.fitting.solutions import Solution
    from .editors.wording import Wording

BEST_SHOWN = 4
AWAITING_TEXT = "The picture has outgrown this arrangement. Update the cue, and its pack writes a new one."
_LARGE_NUMBERS = ("billion", "trillion", "quadrillion")


class SectionView(NamedTuple):
    plan: "Plan"
    request: "FitRequest"
    section: "Section"
    counts: tuple[int, ...]
    """The cue's fit or, while its hits are in conflict, what the user last chose."""
    choices: "SectionChoices"
    best: "list[Solution]"
    wording: "Wording"

    @property
    def ways_text(self) -> str:
        count = self.choices.space.count
        thousands = (len(str(count)) - 1) // 3
        if thousands < 3:
            number = f"{count:,}"
        elif thousands - 3 < len(_LARGE_NUMBERS):
            number = f"Over {count // 1000**thousands} {_LARGE_NUMBERS[thousands - 3]}"
        else:
            number = f"Over 10^{len(str(count)) - 1}"
        return "1 arrangement fits" if count == 1 else f"{number} arrangements fit"


_last: dict[tuple[str, int], SectionView] = {}


def section_view(cue: Any, job: Job) -> SectionView:
    from ..engine.fitting.job import fit_key

    key = (fit_key(job), cue.score.active_section)
    if key not in _last:
        _last.clear()
        _last[key] = _make_view(cue, job)
    return _last[key]


def _make_view(cue: Any, job: Job) -> SectionView:
    from ..engine.fitting.choices import section_choices
    from ..engine.fitting.job import job_request
    from .choices import plan_of
    from .editors.wording import Wording
    from .sources.score import fitted_job

    try:
        plan, request, fit = fitted_job(cue, job)
        request = request._replace(preferred=fit.preferred, accepted=fit.accepted)
    except CuesmithError:
        plan, request = plan_of(job), job_request(job)
    section = plan.sections[min(cue.score.active_section, len(plan.sections)) - 1]
    choices = section_choices(plan, request, section.index)
    counts = plan.counts_from({**request.preferred, **request.pinned})
    return SectionView(
        plan, request, section, counts, choices, choices.space.ranked(BEST_SHOWN), Wording(plan)
    )


def awaits_its_pack(cue: Any, job: Job) -> bool:
    """Whether the next update would write the cue's expression anew, should it fail to fit."""
    from .packs.record import untouched_record

    try:
        record = untouched_record(cue)
    except CuesmithError:  # the update reports the damage
        return False
    if record is None:
        return False
    times = (hit["seconds"] for hit in job["hits"] if hit["name"] in record.hits)
    return [float(Fraction(time)) for time in (*times, job["seconds"])] != record.picture
