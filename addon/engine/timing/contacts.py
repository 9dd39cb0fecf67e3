"""The peaks of a sampled animation curve, and its contacts: where a fall ends in a bounce or a rest."""

from collections.abc import Iterator, Sequence

_REST_FRAMES = 2.0
_SETTLED_SHARE = 0.03
"""Captured motion jitters on the ground, so a fall is over once this little of it is left."""
_ABRUPT_RATIO = 10
_STILL_SHARE = 1e-6


def find_peaks(values: Sequence[float], min_share: float) -> list[int]:
    """The first index of each top that the curve climbs to and falls from by `min_share` of its range."""
    tops = [top for top, _ in _falls(values, min_share)]
    # Every fall but the first follows a climb.
    if tops and values[tops[0]] - min(values[: tops[0] + 1]) < _range(values) * max(min_share, _STILL_SHARE):
        return tops[1:]
    return tops


def find_contacts(frames: Sequence[float], values: Sequence[float], min_share: float) -> list[int]:
    """The indices at which falls of at least `min_share` of the curve's range end.

    The floor may be at any height, as on stairs. The curve is taken to rest after its last sample.
    """
    contacts = []
    least = _range(values) * min_share
    for top, bottom in _falls(values, min_share):
        for rest in _rests(frames, values, top, bottom):
            if values[top] - values[rest] >= least and values[rest] - values[bottom] >= least:
                contacts.append(rest)
                top = rest
        settled = values[bottom] + (values[top] - values[bottom]) * _SETTLED_SHARE
        contact = next(index for index in range(top, bottom + 1) if values[index] <= settled)
        while contact < bottom and _is_easing_in(values, contact, values[bottom]):
            contact += 1
        contacts.append(contact)
    return contacts


def _is_easing_in(values: Sequence[float], index: int, floor: float) -> bool:
    """Whether the curve is still on its way down, rather than jittering after an abrupt stop."""
    last_drop = values[index - 1] - values[index]
    return values[index + 1] < values[index] and last_drop < _ABRUPT_RATIO * (values[index] - floor)


def _range(values: Sequence[float]) -> float:
    return max(values) - min(values) if values else 0.0


def _falls(values: Sequence[float], min_share: float) -> Iterator[tuple[int, int]]:
    """The first highest and first lowest index of each fall, passing over smaller wobbles."""
    least = _range(values) * max(min_share, _STILL_SHARE)
    if not least:
        return
    top, bottom = 0, None
    for index, value in enumerate(values):
        if bottom is None:
            if value > values[top]:
                top = index
            elif values[top] - value >= least:
                bottom = index
        elif value < values[bottom]:
            bottom = index
        elif value - values[bottom] >= least:
            yield top, bottom
            top, bottom = index, None
    if bottom is not None:
        yield top, bottom


def _rests(frames: Sequence[float], values: Sequence[float], top: int, bottom: int) -> Iterator[int]:
    """Where the curve starts to hold still on its way down."""
    still = (values[top] - values[bottom]) * _STILL_SHARE
    start = top
    for index in range(top + 1, bottom + 1):
        if abs(values[index] - values[start]) > still:
            if frames[index - 1] - frames[start] >= _REST_FRAMES:
                yield start
            start = index
