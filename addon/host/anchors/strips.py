"""Anchors on the edges and the content of strips.

After a split or a duplication several strips carry an anchor's tag. The original keeps its name and,
in a split, the first piece. A later piece differs from a copy in that it goes on where the original stops.
"""

import math
import re
from collections.abc import Callable

from ..compat import LEFT_HANDLE, RIGHT_HANDLE, Strip
from ..strip_time import StripTime
from .index import SceneIndex
from .records import LostAnchorError, Record
from .tags import own_tag

_SAME_FRAME = 0.5
_NUMBERING = re.compile(r"\.\d+$")
"""What Blender adds to the name of a copy."""


def remember_strip(index: SceneIndex, time: StripTime, frame: float, position: float = 0) -> Record:
    """The record of a strip on which an anchor now lies at timeline `frame` and source frame `position`."""
    unit = _frames_per_unit(index, time)
    return Record(
        tag=own_tag(time.strip, index.strips_by_tag),
        name=time.strip.name,
        frame=frame,
        first_position=time.position_at(time.left) / unit,
        last_position=time.position_at(time.right) / unit,
        position=position / unit,
    )


def refresh_edge(index: SceneIndex, record: Record, *, is_end: bool) -> Record:
    family = _visible_family(index, record)
    original = _original(index, record, family)
    pieces = [original]
    if not _shows_same_span(index, record, original):
        pieces += _later_pieces(index, record, original, family)
    time = find_edge_strip(index, record, is_end=is_end)
    fresh = remember_strip(index, time, time.right if is_end else time.left)
    heirs = [own_tag(piece.strip, index.strips_by_tag) for piece in (pieces[::-1] if is_end else pieces)]
    heirs += [tag for tag in record.heirs if tag in index.strips_by_tag]
    return fresh._replace(heirs=tuple(tag for tag in dict.fromkeys(heirs) if tag != fresh.tag))


def edge_frame(index: SceneIndex, record: Record, *, is_end: bool) -> int:
    tagged = index.strips_by_tag.get(record.tag, ())
    if len(tagged) == 1 and tagged[0].parent_meta() is None:
        return getattr(tagged[0], RIGHT_HANDLE if is_end else LEFT_HANDLE)
    time = find_edge_strip(index, record, is_end=is_end)
    return time.right if is_end else time.left


def find_edge_strip(index: SceneIndex, record: Record, *, is_end: bool) -> StripTime:
    """The strip that has the anchor's edge now."""
    family = _visible_family(index, record)
    original = _original(index, record, family)
    if not is_end or _shows_same_span(index, record, original):
        return original
    later = _later_pieces(index, record, original, family)
    if not later:
        return original
    if original.is_still:
        return later[-1]
    direction = -1 if original.is_reversed else 1
    furthest = max(direction * time.position_at(time.right) for time in later)
    last = [time for time in later if direction * time.position_at(time.right) > furthest - _SAME_FRAME]
    return _only(record, last, lambda time: in_step(time, original), lambda time: time.right == record.frame)


def find_content(index: SceneIndex, record: Record) -> tuple[StripTime, float]:
    """The strip that shows the anchor's piece of content now, and the timeline frame at which it does."""
    tagged = index.strips_by_tag.get(record.tag, ())
    if len(tagged) == 1:
        time = index.time_of(tagged[0])
        if (frame := _frame_showing(index, record, time)) is not None:
            return time, frame
    family = _visible_family(index, record)
    original = _original(index, record, family)
    if (frame := _frame_showing(index, record, original)) is not None:
        return original, frame
    later = _later_pieces(index, record, original, family)
    if original.is_still:
        return _find_in_still(record, [original, *later])
    # Rolling a split hands frames over to the piece next door, which may have a tag of its own by now.
    relatives = map(index.time_of, index.strips_by_tag[original.strip.cuesmith_tags.split()[0]])
    pieces = dict.fromkeys([*later, *(time for time in relatives if in_step(time, original))])
    frames = {time: frame for time in pieces if (frame := _frame_showing(index, record, time)) is not None}
    if not frames:
        raise LostAnchorError(f"The frame was trimmed out of strip '{original.strip.name}'.")
    if len(set(frames.values())) == 1:
        return next(iter(frames.items()))
    time = _only(
        record, list(frames), lambda time: in_step(time, original), lambda time: frames[time] == record.frame
    )
    return time, frames[time]


def content_position(index: SceneIndex, record: Record, time: StripTime, frame: float) -> float:
    """The source frame of a content anchor that was found on `time` at timeline `frame`."""
    return time.position_at(frame) if time.is_still else record.position * _frames_per_unit(index, time)


def _frames_per_unit(index: SceneIndex, time: StripTime) -> float:
    # A sound keeps its speed when the frame rate changes, so places in it are remembered in seconds.
    return index.frames_per_second if time.kind == "SOUND" else 1


def _frame_showing(index: SceneIndex, record: Record, time: StripTime) -> float | None:
    if time.kind != "SOUND":
        return time.frame_showing(record.position)
    frame = round(time.frame_at(record.position * index.frames_per_second), 3)
    return frame if time.left <= frame < time.right else None


def _visible_family(index: SceneIndex, record: Record) -> list[StripTime]:
    tagged: list[Strip] = next(filter(None, map(index.strips_by_tag.get, (record.tag, *record.heirs))), [])
    if not tagged:
        raise LostAnchorError(f"Strip '{record.name}' was deleted.")
    visible = [time for time in map(index.time_of, tagged) if time.is_visible]
    if not visible:
        raise LostAnchorError(f"Strip '{tagged[0].name}' was trimmed out of its meta strip.")
    return visible


def _original(index: SceneIndex, record: Record, family: list[StripTime]) -> StripTime:
    def starts_as_before(time: StripTime) -> bool:
        first = record.first_position * _frames_per_unit(index, time)
        return abs(time.position_at(time.left) - first) < _SAME_FRAME

    def leads_the_rest(time: StripTime) -> bool:
        return len(_later_pieces(index, record, time, family)) == len(family) - 1

    return _only(
        record,
        family,
        lambda time: time.strip.name == record.name,
        leads_the_rest,
        lambda time: _NUMBERING.sub("", time.strip.name) != _NUMBERING.sub("", record.name),
        starts_as_before,
        lambda time: time.left <= record.frame <= time.right,
    )


def _only(record: Record, times: list[StripTime], *clues: Callable[[StripTime], bool]) -> StripTime:
    """The one strip left when each clue that fits any of them has ruled out those it does not fit."""
    for clue in clues:
        if len(times) > 1:
            times = [time for time in times if clue(time)] or times
    if len(times) > 1:
        names = " and ".join(sorted(f"'{time.strip.name}'" for time in times[:2]))
        raise LostAnchorError(f"Strip '{record.name}' was copied, and both {names} could be meant.")
    return times[0]


def _shows_same_span(index: SceneIndex, record: Record, time: StripTime) -> bool:
    """Whether the strip shows as much as it did, as it does after a move or a slip but not after a split."""
    before = (record.last_position - record.first_position) * _frames_per_unit(index, time)
    return abs(time.position_at(time.right) - time.position_at(time.left) - before) < _SAME_FRAME


def in_step(time: StripTime, other: StripTime) -> bool:
    """Whether two strips would show the same source frame at the same time, as untouched pieces do."""
    return time.is_visible and abs(time.position_at(time.left) - other.position_at(time.left)) < _SAME_FRAME


def _later_pieces(
    index: SceneIndex, record: Record, original: StripTime, family: list[StripTime]
) -> list[StripTime]:
    """The strips that were split off the end of `original`, in timeline order."""
    others = sorted((time for time in family if time is not original), key=lambda time: time.left)
    if original.is_still:
        # Stills have no content to compare. A copy is as long as the whole was, or as the original is.
        whole = record.last_position - record.first_position
        if sum(time.right - time.left for time in family) == whole:
            return [time for time in others if time.left >= original.right]
        return _adjoining(original, [time for time in others if time.right - time.left != whole])
    direction = -1 if original.is_reversed else 1
    first, last = (direction * original.position_at(edge) for edge in (original.left, original.right))
    adjoining = _adjoining(original, others)

    def continues(time: StripTime) -> bool:
        start = direction * time.position_at(time.left)
        return start > last - _SAME_FRAME or (time in adjoining and start > first + _SAME_FRAME)

    return list(filter(continues, others))


def _adjoining(original: StripTime, others: list[StripTime]) -> list[StripTime]:
    row = [original]
    for time in others:
        if time.left == row[-1].right and time.strip.channel == original.strip.channel:
            row.append(time)
    return row[1:]


def _find_in_still(record: Record, pieces: list[StripTime]) -> tuple[StripTime, float]:
    remaining = math.floor(record.position)
    for time in pieces:
        if remaining < time.right - time.left:
            return time, time.left + remaining
        remaining -= time.right - time.left
    raise LostAnchorError(f"The frame was trimmed out of strip '{pieces[0].strip.name}'.")
