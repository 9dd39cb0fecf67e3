"""What bending the tempo costs. A change is a signed share of the wanted tempo: 0.1 is a tenth faster."""

from typing import Any, NamedTuple

COMFORTABLE_CHANGE = 0.125
"""Half a bar in four. With a ramp at each end, this mean change still peaks under PEAK_CHANGE."""
PEAK_CHANGE = 0.15
UNNOTICED_CHANGE = 0.03
"""How much more the tempo may bend to spare the counts that the user has."""
ROUGHNESS_SECONDS = 1.0
"""A step in tempo costs as much as holding a change of its size for this long."""

_DISCOMFORT_COST = 10.0


class Stop(NamedTuple):
    """A place in the music that is tied to a time."""

    seconds: float
    beats: float
    hits: tuple[int, ...] = ()
    """Indices into the request's hits; none at the cue's ends."""
    is_hard: bool = True


def bend_cost(change: Any, seconds: float) -> Any:
    """The cost of holding a change, or each in an array of them."""
    beyond = abs(change) - COMFORTABLE_CHANGE
    return seconds * (change * change + _DISCOMFORT_COST * (beyond + abs(beyond)) / 2)


def step_cost(change: Any, next_change: Any) -> Any:
    return ROUGHNESS_SECONDS * (next_change - change) ** 2
