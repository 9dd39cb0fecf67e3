"""A cue's sound strip: finding it, placing it, and bringing it up to date around the user's own changes."""

from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import bpy

from ..engine.errors import CuesmithError
from . import compat
from .animation import move_keys
from .compat import Strip, left_frame, right_frame

MAX_CHANNEL = 128
_TRIMS = (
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
    """The frame where the first sample of the strip's file would play."""
    return round(compat.content_start(strip) - getattr(strip, compat.CONTENT_TRIM_START))


def _played(strip: Strip) -> range:
    origin = origin_frame(strip)
    return range(left_frame(strip) - origin, right_frame(strip) - origin)


def _pieces_among(tagged: list[Strip], cue: Any) -> list[Strip]:
    """The cue's strip, or the pieces that it was split into, in time order.

    Blender gives a duplicate the tag too. It is the one that plays what another already plays.
    """
    if len(tagged) < 2:
        return tagged
    pieces: list[Strip] = []
    name, start = cue.render.strip_name, cue.render.start_frame
    for strip in sorted(
        tagged, key=lambda strip: (strip.name != name, origin_frame(strip) != start, strip.name)
    ):
        own = _played(strip)
        if all(own.stop <= other.start or other.stop <= own.start for other in map(_played, pieces)):
            pieces.append(strip)
    return sorted(pieces, key=left_frame)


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
        and not any(getattr(named, name) for name in _TRIMS)
    ):
        return [named]
    memo = {} if memo is None else memo
    if __name__ not in memo:
        memo[__name__] = strips_by_cue(strips)
    return _pieces_among(memo[__name__].get(cue.uid, []), cue)


def _siblings(scene: bpy.types.Scene, strip: Strip) -> Any:
    return compat.child_strips(strip.parent_meta() or scene.sequence_editor)


def release(scene: bpy.types.Scene, cue: Any, *, keep: bool) -> None:
    """Cut the ties between a cue and its strips. Duplicates stay in any case, as they are the user's."""
    pieces = cue_strips(scene, cue)
    for strip in _tagged(scene, cue):
        strip.cuesmith_cue = ""
    for piece in () if keep else pieces:
        _siblings(scene, piece).remove(piece)


def _free_channel(scene: bpy.types.Scene, others: list[Strip], span: range, wanted: int = 0) -> int:
    """`wanted` if it is free over `span`. Else a free channel, if possible one with no strips but cues'."""
    blocked = {
        strip.channel for strip in others if left_frame(strip) < span.stop and span.start < right_frame(strip)
    }
    if wanted and wanted not in blocked:
        return wanted
    blocked |= {
        number
        for number, channel in enumerate(scene.sequence_editor.channels)
        if channel.mute or channel.lock
    }
    users = {strip.channel for strip in others if not strip.cuesmith_cue}
    free = [channel for channel in range(1, MAX_CHANNEL + 1) if channel not in blocked]
    if not free:
        raise CuesmithError(f"No channel is free from frame {span.start} to {span.stop}.")
    return min(free, key=lambda channel: (channel in users, channel < wanted, channel))


def _new_strip(scene: bpy.types.Scene, cue: Any, sound: bpy.types.Sound, start_frame: int) -> Strip:
    level = compat.top_strips(scene)
    others = list(level)
    # Its length is not known until it is there, so it is made on the top channel and then moved down.
    strip = level.new_sound(cue.name, bpy.path.abspath(sound.filepath), MAX_CHANNEL, start_frame)
    loaded, strip.sound = strip.sound, sound
    if not loaded.users:
        bpy.data.sounds.remove(loaded)
    strip.cuesmith_cue, strip.show_waveform, strip.select = cue.uid, True, False
    try:
        strip.channel = _free_channel(scene, others, range(left_frame(strip), right_frame(strip)))
    except CuesmithError:
        level.remove(strip)
        raise
    return strip


def _wanted_spans(pieces: list[Strip], keeps_trims: bool) -> list[list[int | None]]:
    """The frames of the file that each piece should play: from, and up to. None is the end of the file."""
    origin = origin_frame(pieces[0])
    spans: list[list[int | None]] = [
        [left_frame(piece) - origin, right_frame(piece) - origin] for piece in pieces
    ]
    for index, (before, after) in enumerate(pairwise(pieces)):
        # Pieces that slid apart were cut by a ripple edit, and must meet again. Any other gap is the user's.
        if origin_frame(before) != origin_frame(after):
            spans[index][1] = spans[index + 1][0]
    last = pieces[-1]
    is_cut_short = getattr(last, compat.RIGHT_HANDLE_OFFSET) > 0 or getattr(last, compat.CONTENT_TRIM_END) > 0
    if not (keeps_trims and is_cut_short):
        spans[-1][1] = None
    if not keeps_trims:
        spans[0][0] = 0
    return spans


def _reshape(piece: Strip, sound: bpy.types.Sound, start_frame: int, first: int, stop: int | None) -> bool:
    """Make `piece` play frames `first` to `stop` of `sound`. False if the sound has no such frames."""
    setattr(piece, compat.CONTENT_START, compat.content_start(piece) + start_frame - origin_frame(piece))
    old_left, old_right = left_frame(piece), right_frame(piece)
    piece.sound = sound
    # Setting a trim is also what makes Blender read the new file's length.
    for name in _TRIMS:
        setattr(piece, name, 0)
    setattr(piece, compat.CONTENT_START, start_frame)
    length = right_frame(piece) - start_frame
    stop = length if stop is None else min(stop, length)
    if stop <= first:
        return False
    if stop < length:
        setattr(piece, compat.RIGHT_HANDLE, start_frame + stop)
    if first > 0:
        setattr(piece, compat.LEFT_HANDLE, start_frame + first)
    left_shift, right_shift = left_frame(piece) - old_left, right_frame(piece) - old_right
    if left_shift or right_shift:
        middle = (old_left + old_right) / 2
        move_keys(piece, lambda frame: frame + (left_shift if frame < middle else right_shift))
    return True


def place(
    scene: bpy.types.Scene, cue: Any, sound: bpy.types.Sound, start_frame: int, length_frames: int
) -> None:
    """Have the cue's strip play `sound` from `start_frame`. Its channel, volume, fades and mute stay."""
    render = cue.render
    tagged = _tagged(scene, cue)
    pieces = _pieces_among(tagged, cue)
    for duplicate in (strip for strip in tagged if strip not in pieces):
        duplicate.cuesmith_cue = ""
    home_channel = 0
    if pieces:
        channels = [piece.channel for piece in pieces]
        if channels[0] == render.channel and render.home_channel:
            channels = [render.home_channel if channel == render.channel else channel for channel in channels]
        spans = _wanted_spans(pieces, keeps_trims=length_frames == render.length_frames)
        kept = []
        for piece, channel, (first, stop) in zip(pieces, channels, spans, strict=True):
            if _reshape(piece, sound, start_frame, first or 0, stop):
                kept.append((piece, channel))
            else:
                _siblings(scene, piece).remove(piece)
        # Last, because Blender pushes a strip to another channel whenever it overlaps one.
        for piece, channel in kept:
            others = [strip for strip in _siblings(scene, piece) if strip.cuesmith_cue != cue.uid]
            piece.channel = _free_channel(
                scene, others, range(left_frame(piece), right_frame(piece)), channel
            )
        pieces = [piece for piece, _ in kept]
        home_channel = kept[0][1] if kept and pieces[0].channel != kept[0][1] else 0
    strip = pieces[0] if pieces else _new_strip(scene, cue, sound, start_frame)
    render.strip_name, render.channel, render.home_channel = strip.name, strip.channel, home_channel
    render.start_frame, render.length_frames = start_frame, length_frames
