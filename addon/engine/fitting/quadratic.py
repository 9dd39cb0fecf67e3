"""A sparse quadratic programme with equations and bounds, by a primal-dual interior-point method.

SciPy's own solvers for this are dense or general, and take seconds where this takes milliseconds.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

_GIVE = 1e-13
"""The equations yield this much, so that they can be solved where the bounds leave one answer only."""
_MOST_STEPS = 80


def minimise(
    hessian: sparse.csr_matrix,
    equations: sparse.csr_matrix,
    totals: np.ndarray,
    low: np.ndarray,
    high: np.ndarray,
) -> np.ndarray:
    """The x from `low` to `high` with `equations @ x == totals` for which `x @ hessian @ x` is least."""
    free = high - low > 1e-10
    answer = np.where(free, 0.0, low)
    size = int(free.sum())
    if size:
        right_side = np.concatenate([-(hessian @ answer)[free], totals - equations @ answer])
        rows = equations[:, free]
        give = -_GIVE * sparse.identity(len(totals))
        system = sparse.bmat([[hessian[free][:, free], rows.T], [rows, give]], format="csc")
        unbounded = splu(system).solve(right_side)[:size]
        is_inside = np.all((low[free] <= unbounded) & (unbounded <= high[free]))
        answer[free] = unbounded if is_inside else _within_bounds(system, right_side, low[free], high[free])
    return answer


def _within_bounds(
    system: sparse.csc_matrix, right_side: np.ndarray, low: np.ndarray, high: np.ndarray
) -> np.ndarray:
    size = len(low)
    point = np.concatenate([(low + high) / 2, np.zeros(len(right_side) - size)])
    # Row 0 is for the lower bounds and row 1 for the upper.
    signs = np.array([[1.0], [-1.0]])
    gaps, forces = np.tile((high - low) / 2, (2, 1)), np.ones((2, size))
    stiffened = system.copy()
    columns = np.repeat(np.arange(len(right_side)), np.diff(system.indptr))
    diagonal = np.flatnonzero(system.indices == columns)[:size]
    for _ in range(_MOST_STEPS):
        residual, slackness = right_side - system @ point, float(np.mean(gaps * forces))
        if slackness < 1e-13 and np.abs(residual[size:]).max() < 1e-9:
            break
        aim = max(0.1 * slackness, 1e-15) / gaps
        stiffened.data[diagonal] = system.data[diagonal] + (forces / gaps).sum(axis=0)
        residual[:size] += (signs * aim).sum(axis=0)
        step = splu(stiffened).solve(residual)
        gap_step = signs * step[:size]
        force_step = aim - forces - forces / gaps * gap_step
        share = min(1.0, 0.995 / max(np.max(-gap_step / gaps), np.max(-force_step / forces), 1e-9))
        point += share * step
        gaps += share * gap_step
        forces += share * force_step
    return np.clip(point[:size], low, high)
