"""A fitted score without its notes: the motifs, bars and beats, in seconds from its start."""

from fractions import Fraction
from functools import cached_property
from itertools import groupby, pairwise
from typing import TYPE_CHECKING, NamedTuple

from ...engine.errors import LimitError
from ...engine.fitting.job import job_plan
from ...engine.fitting.request import Fit
from ...engine.job import Job
from ...engine.motifs import job_motifs
from ...engine.score.model import Motif, Score
from .wording import Wording

if TYPE_CHECKING:
    from ...engine.expression.plan import Plan


class Span(NamedTuple):
    start_seconds: float
    end_seconds: float
    label: str
    part: int | None


class Music:
    """Each list is worked out when it is first drawn: most cues are too small on screen to need any."""

    def __init__(self, job: Job, plan: "Plan", motifs: dict[str, Motif], fit: Fit) -> None:
        self._job, self._plan, self._motifs, self.fit = job, plan, motifs, fit
        self.seconds = fit.tempo.beats_to_seconds(float(fit.length_beats))

    @classmethod
    def of(cls, job: Job, fit: Fit) -> "Music | None":
        """None if `fit` was made for another expression, or for motifs of other lengths."""
        built = job_motifs(job)
        motifs = {name: motif._replace(notes=()) for name, motif in built.items()}
        plan = job_plan(job, motifs)
        if [unknown.key for unknown in plan.unknowns] != list(fit.preferred):
            return None
        plan.check_counts(fit.counts)
        return cls(job, plan, motifs, fit) if plan.length_beats(fit.counts) == fit.length_beats else None

    def _seconds(self, beats: Fraction | float) -> float:
        return self.fit.tempo.beats_to_seconds(float(beats))

    @cached_property
    def _wording(self) -> Wording:
        return Wording(self._plan)

    @cached_property
    def _score(self) -> Score:
        from ...engine.expression.arrange import add_one_off, arrange

        try:
            score = arrange(self._plan, self.fit.counts)
        except LimitError:  # the render reports it
            return Score(self.fit.length_beats, ())
        answers = {hit.name: hit.beats for hit in self.fit.hits}
        for hit in self._job["hits"]:
            if hit["kind"] == "motif" and hit["name"] in answers:
                score = add_one_off(score, self._motifs[hit["motif"]], answers[hit["name"]])
        return score

    @cached_property
    def parts(self) -> list[Span]:
        """The outermost parts of the expression, as RepChooser's bars show them."""
        spans, beats = [], 0.0
        for part, group in groupby(self._plan.part_beats(self.fit.counts), key=lambda pair: pair[0]):
            start, beats = beats, beats + float(sum(length for _, length in group))
            label = "" if part is None else self._wording.part(part)
            if beats > start:
                spans.append(Span(self._seconds(start), self._seconds(beats), label, part))
        return spans

    @cached_property
    def whole(self) -> Span:
        """All of it as one span, of the part that lasts longest."""
        longest = max(self.parts, key=lambda span: span.end_seconds - span.start_seconds, default=None)
        return Span(0.0, self.seconds, "", longest.part if longest else None)

    @cached_property
    def layers(self) -> list[list[Span]]:
        """Each playing of a motif. The first layer sets the length."""
        blocks = sorted(self._score.blocks, key=lambda block: block.layer)
        return [
            [
                Span(self._seconds(start), self._seconds(start + length), self._wording.short(motif), part)
                for motif, start, length, part, _ in layer
            ]
            for _, layer in groupby(blocks, key=lambda block: block.layer)
        ]

    @cached_property
    def bars(self) -> list[float]:
        return [self._seconds(bar.start_beats) for bar in self._score.bars]

    @cached_property
    def beats(self) -> list[float]:
        """Those within the bars, as a conductor counts them."""
        bars = self._score.bars
        edges = pairwise([*(bar.start_beats for bar in bars), self.fit.length_beats])
        return [
            self._seconds(start + count * bar.metre.pulse_beats)
            for bar, (start, end) in zip(bars, edges, strict=True)
            for count in range(1, -((start - end) // bar.metre.pulse_beats))
        ]

    @cached_property
    def section_ends(self) -> list[float]:
        ends, beats = [], 0.0
        for section in self._plan.sections:
            beats += float(self._plan.length_beats(self.fit.counts, section.index))
            ends.append(self._seconds(beats))
        return ends
