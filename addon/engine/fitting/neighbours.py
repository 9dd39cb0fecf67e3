"""Solutions a trade away from one: less of one part, and as much more of another."""

from collections.abc import Iterator
from itertools import permutations

from ..expression.nodes import Counts
from ..expression.plan import Plan
from ..expression.shape import Bounds, Chain


def _refilled(chain: Chain, counts: list[int], unknown: int, ticks: int, bounds: Bounds) -> Iterator[Counts]:
    """`counts` with the two values of one repeat that come nearest to `ticks`."""
    least, most = bounds[unknown]
    now = chain.ticks(counts)
    pass_ticks = chain.ticks([count + (index == unknown) for index, count in enumerate(counts)]) - now
    if not pass_ticks:
        return
    fewer = counts[unknown] + (ticks - now) // pass_ticks
    for count in (fewer, fewer + 1) if (ticks - now) % pass_ticks else (fewer,):
        if least <= count and (most is None or count <= most):
            filled = [*counts[:unknown], count, *counts[unknown + 1 :]]
            chain.settle(filled, bounds)
            yield tuple(filled)


def neighbours(plan: Plan, section: int, bounds: Bounds, counts: Counts) -> Iterator[Counts]:
    """Small trades first. Their lengths are near that of `counts`, but need not be within any tolerance."""
    chain, unknowns = plan.sections[section].chain, plan.sections[section].unknowns
    free = [index for index in unknowns if bounds[index][0] != bounds[index][1]]
    ticks = chain.ticks(counts)
    for share in (0, 0.25, 0.5, 1):
        for giver, taker in permutations(free, 2):
            if plan.unknowns[taker].options:
                continue
            if options := plan.unknowns[giver].options:
                values = [] if share else [value for value in range(len(options)) if value != counts[giver]]
            else:
                spare = counts[giver] - bounds[giver][0]
                values = [counts[giver] - max(1, round(share * spare))] if spare else []
            for value in values:
                yield from _refilled(
                    chain, [*counts[:giver], value, *counts[giver + 1 :]], taker, ticks, bounds
                )
