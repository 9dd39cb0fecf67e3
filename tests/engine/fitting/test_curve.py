from itertools import accumulate
from random import Random

import numpy as np
import pytest
from scipy import optimize, sparse

from cuesmith.addon.engine.fitting.curve import gentlest_frame, shape_curve
from cuesmith.addon.engine.fitting.knots import STEEP, build_frame
from cuesmith.addon.engine.fitting.quadratic import minimise
from cuesmith.addon.engine.fitting.strain import Stop
from support.fits import beats_at, request_of


@pytest.mark.parametrize("seed", range(15))
def test_the_quadratic_solver_agrees_with_scipy(seed):
    random = np.random.default_rng(seed)
    root, equations = random.normal(size=(12, 12)), random.uniform(size=(3, 12))
    hessian, low = root @ root.T + np.eye(12), random.uniform(-1, 0.3, 12)
    high = low + random.choice([0, 0.5, 1, 2], 12)
    totals = equations @ random.uniform(low, high)
    reference = optimize.minimize(
        lambda x: x @ hessian @ x,
        low,
        jac=lambda x: 2 * hessian @ x,
        method="SLSQP",
        bounds=optimize.Bounds(low, high),
        constraints={"type": "eq", "fun": lambda x: equations @ x - totals},
        tol=1e-12,
    )
    ours = minimise(sparse.csr_matrix(hessian), sparse.csr_matrix(equations), totals, low, high)
    assert ours == pytest.approx(reference.x, abs=1e-4)
    assert equations @ ours == pytest.approx(totals, abs=1e-8)


@pytest.mark.parametrize("seed", range(40))
def test_a_curve_is_found_exactly_when_linear_programming_finds_one(seed):
    random = Random(seed)
    gaps = [random.uniform(0.4, 6) for _ in range(6)]
    beats = [gap * random.choice([100.2, 101, 110, 130, 139, 139.8]) / 60 for gap in gaps]
    stops = [Stop(0, 0), *map(Stop, accumulate(gaps), accumulate(beats))]
    request = request_of(stops[-1].seconds, min_bpm=100, max_bpm=140)
    loosest = build_frame(request, stops, [STEEP] * 6)
    areas = np.zeros((6, len(loosest.knots)))
    for row, leg in zip(areas, loosest.legs, strict=True):
        row[leg] = loosest.minutes(leg)
    reference = optimize.linprog(np.zeros(areas.shape[1]), A_eq=areas, b_eq=beats, bounds=(100, 140))
    frame, blocked = gentlest_frame(request, stops)
    assert reference.success == (not blocked)
    if not blocked:
        curve = shape_curve(request, stops, frame)
        assert [beats_at(curve, stop.seconds) for stop in stops] == pytest.approx(
            [s.beats for s in stops], abs=1e-6
        )
