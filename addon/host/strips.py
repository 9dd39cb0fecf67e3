"""Finds a cue's sound strip, or the pieces of it, among the user's own strips."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import bpy

from . import compat
from .compat import Strip, left_frame, right_frame
from .items import stored_json
from .timing import scene_frame_rate

TRIMS = (
    compat.LEFT_HANDLE_OFFSET,
    compat.RIGHT_HANDLE_OFFSET,
    compat.CONTENT_TRIM_END,
    compat.CONTENT_TRIM_START,
)


def strips_by_cue(strips: Iterable[Strip]) -> dict[str, list[Strip]]:
    found: dict[str, list[Strip]] = {}
    for strip in strips:
        if uid := strip.cuesmith_cue:
            found.setdefault(uid, []).append(strip)
    return found


def origin_frame(strip: Strip) -> int:
    """The frame where the first sample of the strip's file would play. Blender skips whole frames only."""
    skipped = int(getattr(strip, compat.LEFT_HANDLE_OFFSET)) + getattr(strip, compat.CONTENT_TRIM_START)
    return left_frame(strip) - skipped


class Stand(NamedTuple):
    """Where a piece stood on the timeline, and the frames of its file that it played."""

    left: int
    right: int
    first: int
    stop: int
    doubt_frames: int
    """How far off the last three can be."""


def stand_of(piece: Strip, cue: Any) -> Stand:
    """As the user left it, at the frame rate that the cue was last placed at."""
    left, length = left_frame(piece), right_frame(piece) - left_frame(piece)
    rate = float(scene_frame_rate(cue.id_data))
    stretch = rate / stored_json(cue.render.picture_json).get("frame_rate", rate)
    if stretch == 1:
        first = left - origin_frame(piece)
        # Blender puts a cut a frame out where an earlier change of rate left the strip between two frames.
        return Stand(left, left + length, first, first + length, int(compat.content_start(piece) % 1 > 0))
    # At a new rate Blender stretches a sound strip from its left handle, as if no hard cut had shortened it.
    frames, skipped = getattr(piece, compat.CONTENT_DURATION), getattr(piece, compat.CONTENT_TRIM_START)
    uncut = frames / stretch - skipped - getattr(piece, compat.CONTENT_TRIM_END)
    if uncut > 0 and frames + 1 >= cue.render.length_frames * stretch:
        scale = uncut / frames
    else:  # it was cut hard since
        scale, skipped = 1 / stretch, round(skipped / stretch)
    first, length = skipped + round(getattr(piece, compat.LEFT_HANDLE_OFFSET) * scale), round(length * scale)
    return Stand(left, left + length, first, first + length, 2 + int(scale))


def _pieces_among(tagged: list[Strip], cue: Any) -> list[Strip]:
    """The cue's strip, or the pieces that it was split into, in the order of what they play.

    Blender gives a duplicate the tag too. It plays what another already plays, or else stands far from the
    others and takes up where none of them stops.
    """
    if len(tagged) < 2:
        return tagged
    render = cue.render
    stands = {strip: stand_of(strip, cue) for strip in tagged}
    doubt_frames = max(stand.doubt_frames for stand in stands.values())

    def frames_between(one: Strip, other: Strip) -> int:
        """In the file. Below zero where both play the same."""
        return max(stands[one].first - stands[other].stop, stands[other].first - stands[one].stop)

    pieces: list[Strip] = []
    for strip in sorted(
        tagged,
        key=lambda each: (
            each.name != render.strip_name,
            abs(origin_frame(each) - render.start_frame),
            each.name,
        ),
    ):
        if all(frames_between(strip, other) >= -doubt_frames for other in pieces):
            pieces.append(strip)

    def are_parts(one: Strip, other: Strip) -> bool:
        slid_apart = abs(stands[one].left - stands[one].first - stands[other].left + stands[other].first)
        return frames_between(one, other) <= doubt_frames or slid_apart < render.length_frames

    linked = pieces[:1]
    for piece in linked:
        linked += [other for other in pieces if other not in linked and are_parts(piece, other)]
    return sorted(linked, key=lambda piece: stands[piece].first)


def _tagged(scene: bpy.types.Scene, cue: Any) -> list[Strip]:
    return strips_by_cue(compat.all_strips(scene)).get(cue.uid, [])


def cue_strips(scene: bpy.types.Scene, cue: Any, memo: dict[Any, Any] | None = None) -> list[Strip]:
    """The strip that plays the cue, or its pieces. Share a `memo` when asking about many cues."""
    strips = compat.all_strips(scene)
    named = strips.get(cue.render.strip_name) if scene.sequence_editor else None
    # A strip that plays the whole file has no other pieces, so the timeline need not be searched.
    if (
        named is not None
        and named.cuesmith_cue == cue.uid
        and not any(getattr(named, name) for name in TRIMS)
    ):
        return [named]
    memo = {} if memo is None else memo
    if __name__ not in memo:
        memo[__name__] = strips_by_cue(strips)
    return _pieces_among(memo[__name__].get(cue.uid, []), cue)


def siblings(scene: bpy.types.Scene, strip: Strip) -> Any:
    return compat.child_strips(strip.parent_meta() or scene.sequence_editor)


def metas_around(strip: Strip) -> Iterator[Strip]:
    while (strip := strip.parent_meta()) is not None:
        yield strip


def claim_pieces(scene: bpy.types.Scene, cue: Any) -> list[Strip]:
    """`cue_strips`, once the duplicates among them have been made ordinary strips."""
    tagged = _tagged(scene, cue)
    pieces = _pieces_among(tagged, cue)
    for duplicate in (strip for strip in tagged if strip not in pieces):
        duplicate.cuesmith_cue = ""
    return pieces


def release(scene: bpy.types.Scene, cue: Any, *, keep: bool) -> None:
    """Cut the ties between a cue and its strips. Duplicates stay in any case, as they are the user's."""
    for piece in claim_pieces(scene, cue):
        piece.cuesmith_cue = ""
        if not keep:
            siblings(scene, piece).remove(piece)
