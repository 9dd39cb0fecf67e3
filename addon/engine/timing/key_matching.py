"""Recognising keyframes after a curve is edited. They carry no identity but their frame and value."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

Key = tuple[float, float]
"""A frame and a value."""
_SAME_FRAME = 0.02
_MAX_CANDIDATES = 24
"""Keys of equal value that are tried as the new place of a remembered key."""


class _Move(NamedTuple):
    """What grabbing or scaling a selection does to its frames."""

    scale: float
    shift: float


@lru_cache(maxsize=1024)
def find_key(
    before: tuple[Key, ...], indices: tuple[int, ...], place: int, now: tuple[Key, ...]
) -> int | None:
    """The index in `now` of the key `before[place]`, or None if it was deleted or cannot be told from others.

    `before` may be an excerpt that includes the last key; `indices` says where each stood in the whole curve.
    """
    if len(now) == indices[-1] + 1 and _kept_their_order(before, [now[index] for index in indices]):
        return indices[place]
    old, new = dict(enumerate(before)), dict(enumerate(now))
    matched: dict[int, int] = {}
    while group := _largest_group(old, new, place, indices[place]):
        if place in group:
            return group[place]
        matched |= group
        for old_index, new_index in group.items():
            del old[old_index], new[new_index]
    return _find_among_leftovers(old, new, matched, place)


def _kept_their_order(before: Sequence[Key], now: Sequence[Key]) -> bool:
    """Whether the keys were only retimed, or only given other values."""
    if all(old[0] == new[0] for old, new in zip(before, now, strict=True)):
        return True
    if any(old[1] != new[1] for old, new in zip(before, now, strict=True)):
        return False
    # One key dragged past others of equal value looks like a row of keys that each moved by one place.
    changed = [index for index, key in enumerate(before) if key != now[index]]
    steps = {round(now[index][0] - before[index][0], 2) for index in changed}
    return len(steps) <= 1 or len(set(before) - set(now)) > 1


def _largest_group(old: dict[int, Key], new: dict[int, Key], place: int, index: int) -> dict[int, int]:
    """The most keys that one move accounts for. Empty if equally good moves disagree about `place`."""
    by_value: dict[float, list[int]] = defaultdict(list)
    for new_index, (_, value) in new.items():
        by_value[value].append(new_index)
    by_spot = {(round(frame / _SAME_FRAME), value): new_index for new_index, (frame, value) in new.items()}

    def group_of(move: _Move) -> dict[int, int]:
        group = {}
        for old_index, (frame, value) in old.items():
            spot = round((frame * move.scale + move.shift) / _SAME_FRAME)
            for near in (spot, spot - 1, spot + 1):
                if (near, value) in by_spot:
                    group[old_index] = by_spot[near, value]
        return group if len(set(group.values())) == len(group) else {}

    unmoved = group_of(_Move(1, 0))
    groups = []
    for move in set(_likely_moves(old, new, by_value, place, index)):
        group = group_of(move)
        # A shift fits any one key and a scale any two, so only a further key is evidence.
        if len(group) > (1 if move.scale == 1 else 2):
            groups.append(group)
    most = max(map(len, groups), default=0)
    if len(unmoved) >= most:
        return unmoved
    best = [group for group in groups if len(group) == most]
    return best[0] if len({group.get(place) for group in best}) == 1 else {}


def _likely_moves(
    old: dict[int, Key], new: dict[int, Key], by_value: dict[float, list[int]], place: int, index: int
) -> Iterator[_Move]:
    """Moves that take the sought key, or one next to it, to a key of the same value."""
    near = sorted(old, key=lambda old_index: abs(old_index - place))[:3]
    frames_now = {
        old_index: [
            new[new_index][0]
            for new_index in sorted(by_value[old[old_index][1]], key=lambda at: abs(at - index))[
                :_MAX_CANDIDATES
            ]
        ]
        for old_index in near
    }
    for first in near:
        for frame in frames_now[first]:
            yield _Move(1, frame - old[first][0])
            for second in near:
                span = old[second][0] - old[first][0]
                later = sorted(other for other in frames_now[second] if other > frame)
                for other in later[:2] if span > 0 else ():
                    scale = round((other - frame) / span, 6)
                    yield _Move(scale, frame - scale * old[first][0])


def _find_among_leftovers(
    old: dict[int, Key], new: dict[int, Key], matched: dict[int, int], place: int
) -> int | None:
    """The match of a key that was edited on its own."""
    frame, value = old[place]
    same_value = [index for index, key in new.items() if key[1] == value]
    if len(same_value) == 1 and sum(key[1] == value for key in old.values()) == 1:
        return same_value[0]
    earlier = max((index for index in matched if index < place), default=-1)
    later = min((index for index in matched if index > place), default=max(old) + 1)
    old_gap = [index for index in old if earlier < index < later]
    new_gap = [index for index in new if matched.get(earlier, -1) < index < matched.get(later, index + 1)]
    if len(old_gap) == len(new_gap):
        return new_gap[old_gap.index(place)]
    return next((index for index in new_gap if new[index][0] == frame), None) if matched else None
