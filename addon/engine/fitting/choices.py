"""What the interface shows of one section: its solutions, its target, and the tempo that each would need."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from ..errors import CuesmithError
from ..expression.plan import Plan
from ..timing.tempo import TempoCurve
from .request import FitRequest
from .sections import section_fitters
from .solutions import SolutionSpace


@dataclass(frozen=True)
class SectionChoices:
    """The target and the tolerances in beats are the space's. Lengths in seconds are at the wanted tempo."""

    space: SolutionSpace
    start_seconds: float
    end_seconds: float
    wanted: TempoCurve

    @property
    def target_seconds(self) -> float:
        return self.end_seconds - self.start_seconds

    @property
    def low_seconds(self) -> float:
        return self.length_seconds(self.space.low_beats)

    @property
    def high_seconds(self) -> float:
        return self.length_seconds(self.space.high_beats)

    def length_seconds(self, length_beats: Fraction | float) -> float:
        end_beats = self.wanted.seconds_to_beats(self.start_seconds) + float(length_beats)
        return self.wanted.beats_to_seconds(end_beats) - self.start_seconds

    def bpm_needed(self, length_beats: Fraction | float) -> float:
        """The mean tempo at which a solution fills the section."""
        if not self.target_seconds:
            return self.wanted.bpm_at(self.start_seconds)
        return 60 * float(length_beats) / self.target_seconds

    def tempo_change(self, length_beats: Fraction | float) -> float:
        """The same as a signed share of the wanted tempo: 0.1 is a tenth faster."""
        return float(length_beats) / self.space.target_beats - 1 if self.space.target_beats else 0.0


def section_choices(plan: Plan, request: FitRequest, section_index: int) -> SectionChoices:
    """Outside the section, each solution holds the request's pinned or preferred counts."""
    if not 0 <= section_index < len(plan.sections):
        raise CuesmithError(
            f"There is no section {section_index + 1}: the expression has {len(plan.sections)}."
        )
    fitter = section_fitters(plan, request)[section_index]
    counts = plan.counts_from({**request.preferred, **request.pinned})
    space = SolutionSpace(
        plan, section_index, fitter.target_beats, *fitter.window, pinned=request.pinned, counts=counts
    )
    return SectionChoices(space, fitter.span.start.seconds, fitter.span.end.seconds, request.tempo)


def with_choice(plan: Plan, request: FitRequest, section_index: int, counts: Sequence[int]) -> FitRequest:
    """The request as it is once the user has picked `counts` for a section."""
    section = plan.sections[section_index]
    chosen = {plan.unknowns[index].key: counts[index] for index in section.unknowns}
    accepted = {key: change for key, change in request.accepted.items() if key != section.key}
    return request._replace(preferred={**request.preferred, **chosen}, accepted=accepted)
