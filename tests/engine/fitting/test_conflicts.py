import re
from random import Random

import pytest

from cuesmith.addon.engine.fitting.fit import fit_cue
from cuesmith.addon.engine.fitting.request import FitError, Hit
from support.fits import checked_fit, request_of
from support.plans import plan_of

BARS = plan_of("d*", d=4)


def refusal(plan, request):
    with pytest.raises(FitError) as caught:
        fit_cue(plan, request)
    return caught.value


def mended_requests(request, message):
    """The request after each mend in `message` that can be carried out to the letter."""
    for name, amount, way in re.findall(r"[Mm]ove (the end|'\w+') ([\d.]+) s (later|earlier)", message):
        shift = float(amount) * (1 if way == "later" else -1)
        # As in a ripple edit, what follows moves too.
        moved = next((hit.seconds for hit in request.hits if f"'{hit.name}'" == name), request.seconds)
        hits = [hit._replace(seconds=hit.seconds + shift * (hit.seconds >= moved)) for hit in request.hits]
        yield request._replace(hits=hits, seconds=request.seconds + shift)
    for name in re.findall(r"off Exact for '(\w+)'", message):
        yield request._replace(
            hits=[hit._replace(hard=hit.hard and hit.name != name) for hit in request.hits]
        )
    names = {"up": "max_bpm", "down": "min_bpm", "longer": "longer_seconds", "shorter": "shorter_seconds"}
    settings = {names[way]: float(bpm) for way, bpm in re.findall(r"tempo (up|down) to ([\d.]+)", message)}
    settings |= {names[way]: float(time) for time, way in re.findall(r"([\d.]+) s (longer|shorter)", message)}
    if settings:
        yield request._replace(**settings)
    if "allow jumps" in message:
        yield request._replace(allow_jumps=True)


def random_conflict(random):
    first, gap = random.uniform(8, 12), random.uniform(0.05, 1.3)
    settings = {"min_bpm": random.uniform(80, 105), "max_bpm": random.uniform(135, 180)}
    kind = random.choice(["placed", "bar", "beat", "length", "tolerance"])
    if kind == "length":
        return plan_of("l l?", l=16), request_of(random.choice([gap + 3, first + 20]), **settings)
    if kind == "tolerance":
        request = request_of(8 + gap + 1, shorter_seconds=0.5, longer_seconds=0.25, **settings)
        return plan_of("l*", l=16), request
    gap /= 4 if kind == "beat" else 1
    hits = [Hit("x", first, kind), Hit("y", first + gap, kind), Hit("z", first + 15, "beat")]
    plan = plan_of("d* @x d+ @y d*" if kind == "placed" else "d*", d=4)
    return plan, request_of(first + 25, hits, **settings)


@pytest.mark.parametrize("seed", range(60))
def test_a_conflict_names_its_hits_and_every_mend_works(seed):
    plan, request = random_conflict(Random(seed))
    error = refusal(plan, request)
    assert error.hit_names == (("x", "y") if request.hits else ())
    mended = list(mended_requests(request, str(error)))
    assert mended
    for each in mended:
        checked_fit(plan, each)


def test_a_turn_too_sharp_for_the_range_asks_for_jumps():
    plan = plan_of("d{4} @x d{5}", d=4)
    request = request_of(18, [Hit("x", 9.6)], min_bpm=100, max_bpm=143)
    error = refusal(plan, request)
    assert error.hit_names == ("x",)
    assert "100 bpm from the start to 'x', then 143 bpm" in str(error)
    assert len([checked_fit(plan, each) for each in mended_requests(request, str(error))]) == 2


def test_a_pinned_point_in_the_way_is_named():
    request = request_of(9.6, min_bpm=100, pinned_points=[0])
    assert "unpin tempo point 1" in str(refusal(plan_of("d{4}", d=4), request))


def test_other_counts_are_taken_when_the_best_allow_no_curve():
    request = request_of(9.1, max_bpm=131.9)
    assert checked_fit(BARS, request).counts == (5,)
    assert checked_fit(BARS, request._replace(pinned_points=[0])).counts == (4,)


def test_all_conflicts_are_reported_at_once():
    hits = [
        Hit(f"{name}{at}", 5 * at + late, "bar")
        for at in range(1, 6)
        for name, late in (("x", 0), ("y", 0.2))
    ]
    error = refusal(BARS, request_of(32, hits))
    assert set(error.hit_names) == {hit.name for hit in hits}
    assert str(error).endswith("There are 2 more conflicts.")


@pytest.mark.parametrize(
    ("expression", "hits", "names", "words"),
    [
        ("d*", [Hit("x", -1, "beat"), Hit("y", 21, "motif")], ("x", "y"), "1.000 s after the cue's end"),
        ("d* @x d* @y d*", [Hit("x", 12), Hit("y", 8)], ("x", "y"), "'y' comes 4.000 s earlier"),
        ("d* @dor d*", [Hit("door", 8)], ("dor",), "Did you mean 'door'"),
        ("d* @x d*", [Hit("x", 8), Hit("x", 12)], ("x",), "Several hits"),
        ("d* @x d* @X d*", [Hit("x", 8)], ("x",), "twice"),
        ("d* @x", [Hit("x", 8)], ("x",), "no music for the 12.00 s from 'x' to the end"),
        ("@x d*", [Hit("x", 8)], ("x",), "no music for the 8.00 s from the start to 'x'"),
        ("d @x d*", [Hit("x", 0)], ("x",), "at least 4 beats"),
        ("d{2}", [], (), "at most 8 beats"),
    ],
)
def test_misplaced_hits_are_named(expression, hits, names, words):
    error = refusal(plan_of(expression, d=4), request_of(20, hits))
    assert error.hit_names == names
    assert words in str(error)


@pytest.mark.parametrize("mode", ["scale", "point", "leave"])
def test_a_rigid_curve_reports_the_exact_hits_that_it_misses(mode):
    error = refusal(plan_of("d* @x d*", d=4), request_of(20, [Hit("x", 8.9)], mode=mode))
    assert error.hit_names == ("x",)
    assert "shape the curve" in str(error)
