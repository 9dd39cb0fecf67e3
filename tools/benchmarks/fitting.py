"""Refitting a five-minute cue with 30 exact hits, and how far the tempo bends over random cuts."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from itertools import accumulate
from random import Random

from cuesmith.addon.engine.expression.plan import compile_expression
from cuesmith.addon.engine.fitting.fit import fit_cue
from cuesmith.addon.engine.fitting.request import Fit, FitRequest, Hit
from cuesmith.addon.engine.score.model import Motif
from cuesmith.addon.engine.timing.tempo import TempoCurve

from .measure import Row, best_seconds

MOTIFS = {name: Motif(name, Fraction(beats), ()) for name, beats in {"a": 1, "b": 2, "c": 3, "d": 4}.items()}
SECTION = "b cycle(d c d)* (a | b) d* c"
KINDS = {
    "named in the expression": ["placed"],
    "on bar lines": ["bar"],
    "on motif boundaries": ["boundary"],
    "on beats": ["beat"],
    "of mixed kinds": ["placed", "bar", "beat", "boundary"],
}


def _request(gaps: Sequence[float], kinds: Sequence[str]) -> FitRequest:
    *times, seconds = accumulate(gaps)
    hits = [Hit(f"h{index}", time, kinds[index % len(kinds)]) for index, time in enumerate(times)]
    return FitRequest(seconds, TempoCurve.constant(120), hits)


def _fit(request: FitRequest) -> Fit:
    """From the text, as after an edit in Blender."""
    starts = ["", *(f"@{hit.name}" for hit in request.hits if hit.kind == "placed")]
    return fit_cue(compile_expression(" ".join(f"{start} {SECTION}" for start in starts), MOTIFS), request)


def _five_minutes(random: Random) -> list[float]:
    shares = [random.uniform(5, 15) for _ in range(31)]
    return [300 * share / sum(shares) for share in shares]


def run() -> list[Row]:
    random, rows = Random(1), []
    for what, kinds in KINDS.items():
        request, edited = (_request(_five_minutes(random), kinds) for _ in range(2))
        before = _fit(request)
        refit = edited._replace(preferred=before.preferred, accepted=before.accepted)
        first_ms, refit_ms = (1000 * best_seconds(partial(_fit, each)) for each in (request, refit))
        measured = f"{refit_ms:.0f} ms (first fit {first_ms:.0f} ms)"
        is_met = max(first_ms, refit_ms) < 200
        rows.append(Row(f"refit of 5 minutes, 30 hits {what}, all moved", measured, "under 200 ms", is_met))
    peak = error_seconds = 0.0
    for index in range(200):
        gaps = [random.choice([8, random.uniform(8, 12)]) for _ in range(8)]
        fit = _fit(_request(gaps, list(KINDS.values())[index % len(KINDS)]))
        peak = max(peak, *(abs(point.bpm / 120 - 1) for point in fit.tempo.points))
        error_seconds = max(error_seconds, *(abs(hit.error_seconds) for hit in fit.hits))
    what = "200 random cuts, hits 8 to 12 s apart"
    return [
        *rows,
        Row(f"largest change of tempo, {what}", f"{peak:.2%}", "15% at most", peak <= 0.15),
        Row(
            f"largest error of a hit, {what}", f"{1e9 * error_seconds:.0f} ns", "1 ms", error_seconds <= 1e-3
        ),
    ]
