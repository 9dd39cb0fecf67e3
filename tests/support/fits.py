"""Checks a fit against the arranged score and a numerical integral of its tempo."""

from itertools import accumulate, pairwise

import numpy as np

from cuesmith.addon.engine.expression.arrange import arrange
from cuesmith.addon.engine.fitting.fit import fit_cue
from cuesmith.addon.engine.fitting.request import FitRequest, Hit
from cuesmith.addon.engine.timing.tempo import TempoCurve
from support.plans import plan_of

STEADY = TempoCurve.constant(120)


def request_of(seconds, hits=(), tempo=STEADY, **settings):
    return FitRequest(seconds, tempo, hits, **settings)


def again(request, fit, **changes):
    """The request for a refit."""
    return request._replace(preferred=fit.preferred, accepted=fit.accepted, **changes)


def beats_at(tempo, seconds):
    times, bpm = np.array(tempo.points).T
    cuts = np.unique([0, seconds, *times[(times > 0) & (times < seconds)]])
    return float(np.diff(cuts) @ np.interp((cuts[1:] + cuts[:-1]) / 2, times, bpm)) / 60


def has_jumps(tempo):
    return any(left.seconds == right.seconds for left, right in pairwise(tempo.points))


def checked_fit(plan, request):
    """A fit that is exact, in range, and the same when it is handed back."""
    fit = fit_cue(plan, request)
    score = arrange(plan, fit.counts)
    end, bars = [score.length_beats], [bar.start_beats for bar in score.bars]
    places = {
        "bar": bars + end,
        "boundary": [block.start_beats for block in score.blocks if block.layer == 0] + end,
        "beat": [bar + beat for bar, to in pairwise(bars + end) for beat in range(9) if bar + beat < to]
        + end,
    }
    for hit in request.hits:
        wanted = places.get(hit.kind)
        if hit.name in plan.hit_names:
            wanted = [
                sum(plan.length_beats(fit.counts, at) for at in range(plan.hit_names.index(hit.name) + 1))
            ]
        if hit.hard and wanted:
            assert np.abs(np.array(wanted, float) - beats_at(fit.tempo, hit.seconds)).min() < 1e-3, hit
    if request.mode != "leave":
        slowest, fastest = request.bpm_range
        assert abs(beats_at(fit.tempo, request.seconds) - score.length_beats) < 1e-5
        assert abs(fit.gap_seconds) < 1e-5
        assert all(slowest - 1e-6 <= point.bpm <= fastest + 1e-6 for point in fit.tempo.points)
    assert request.allow_jumps or has_jumps(request.tempo) or not has_jumps(fit.tempo)
    assert fit_cue(plan, again(request, fit)) == fit
    return fit


def spread_hits(random):
    """A plan of motifs of a bar or less, and a request whose exact hits are 8 s or more apart."""
    gaps = (
        random.choice([8, random.uniform(8, 10), random.uniform(8, 20)]) for _ in range(random.randint(2, 8))
    )
    *times, seconds = accumulate(gaps)
    kinds = random.choice([["placed"], ["bar"], ["boundary"], ["placed", "bar", "boundary", "beat"]])
    hits = [Hit(f"h{index}", time, random.choice(kinds)) for index, time in enumerate(times)]
    sections = ["d*", "b d*", "d+ a", "e d* b", "cycle(d e d)*", "d* e*", "a d* b* d", "(d | e) d*"]
    starts = ["", *(f"@{hit.name}" for hit in hits if hit.kind == "placed")]
    expression = " ".join(f"{start} {random.choice(sections)}" for start in starts)
    return plan_of(expression, a=1, b=2, e=3, d=4), request_of(seconds, hits)
