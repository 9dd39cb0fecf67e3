"""Puts a cue's sound on the timeline, and brings its strip up to date around the user's own changes."""

import math
from itertools import pairwise
from typing import Any

import bpy

from ..engine.errors import CuesmithError
from . import compat
from .animation import first_key_frame, move_keys
from .compat import Strip, left_frame, right_frame
from .strips import TRIMS, Stand, claim_pieces, origin_frame, siblings, stand_of

MAX_CHANNEL = 128
# Blender shows these in the strip's panel, but keeps them on its sound. Pan needs Mono.
_SOUND_SETTINGS = ("use_mono", "use_memory_cache")


def _free_channel(scene: bpy.types.Scene, piece: Strip, wanted: int = 0) -> int:
    """`wanted` if there is room. Else a free channel, if possible one with no strips but cues'."""
    left, right = left_frame(piece), right_frame(piece)
    others = [strip for strip in siblings(scene, piece) if strip.cuesmith_cue != piece.cuesmith_cue]
    blocked = {strip.channel for strip in others if left_frame(strip) < right and left < right_frame(strip)}
    if wanted and wanted not in blocked:
        return wanted
    channels = (piece.parent_meta() or scene.sequence_editor).channels
    blocked |= {number for number, channel in enumerate(channels) if channel.mute or channel.lock}
    users = {strip.channel for strip in others if not strip.cuesmith_cue}
    free = [channel for channel in range(1, MAX_CHANNEL + 1) if channel not in blocked]
    if not free:
        raise CuesmithError(f"No channel is free from frame {left} to {right}.")
    return min(free, key=lambda channel: (channel in users, channel < wanted, channel))


def _new_strip(scene: bpy.types.Scene, cue: Any, sound: bpy.types.Sound, start_frame: int) -> Strip:
    if not bpy.app.build_options.audaspace:
        raise CuesmithError("This Blender was built without sound, as bpy 4.2 is, so it has no sound strips.")
    level = compat.top_strips(scene)
    # Its length is not known until it is there, so it is made on the top channel and then moved down.
    strip = level.new_sound(cue.name, bpy.path.abspath(sound.filepath), MAX_CHANNEL, start_frame)
    loaded = strip.sound
    _play_whole(strip, sound)
    if not loaded.users:
        bpy.data.sounds.remove(loaded)
    strip.cuesmith_cue, strip.show_waveform, strip.select = cue.uid, True, False
    try:
        strip.channel = _free_channel(scene, strip)
    except CuesmithError:
        level.remove(strip)
        raise
    return strip


def _wanted_spans(
    stands: list[Stand], *, follows_picture: bool, keeps_trims: bool, is_cut_short: bool
) -> list[tuple[int, int | None]]:
    """The frames of the file that each piece should play: from, and up to. None is the end of the file."""
    if follows_picture and all(before.left < after.left for before, after in pairwise(stands)):
        firsts = [stands[0].first + stand.left - stands[0].left for stand in stands]
    else:
        firsts = [stand.first for stand in stands]
    stops: list[int | None] = []
    for (before, after), first in zip(pairwise(stands), firsts[1:], strict=True):
        # A ripple edit parts pieces on the timeline or in the file. Only the user's own gap is in both.
        gap = min(abs(after.left - before.right), after.first - before.stop)
        stops.append(first - gap if gap > before.doubt_frames else first)
    last = stands[-1]
    stops.append(firsts[-1] + last.stop - last.first if keeps_trims and is_cut_short else None)
    return list(zip([max(firsts[0], 0) if keeps_trims else 0, *firsts[1:]], stops, strict=True))


def _play_whole(piece: Strip, sound: bpy.types.Sound) -> None:
    piece.sound = sound
    compat.reset_sound_timing(piece)
    # Setting a trim is also what makes Blender read the new file's length.
    for name in TRIMS:
        setattr(piece, name, 0)


def _slide_to(piece: Strip, start_frame: int) -> None:
    """Put the start of the piece's file on a frame.

    A change of frame rate leaves a strip between two frames for good: Blender moves it by whole frames only,
    and rounds towards zero, so one step may fall short.
    """
    for _ in range(2):
        if frames := start_frame - origin_frame(piece):
            now = compat.content_start(piece)
            setattr(piece, compat.CONTENT_START, now + frames + math.copysign(0.25, frames) * bool(now % 1))


def _reshape(
    piece: Strip, stand: Stand, sound: bpy.types.Sound, start_frame: int, first: int, stop: int | None
) -> bool:
    """Make `piece` play frames `first` to `stop` of `sound`. False if the sound has no such frames."""
    for name in _SOUND_SETTINGS if piece.sound not in (None, sound) else ():
        setattr(sound, name, getattr(piece.sound, name))
    key_frame = first_key_frame(piece)
    _play_whole(piece, sound)
    length = right_frame(piece) - left_frame(piece)
    stop = length if stop is None else min(stop, length)
    if stop <= first:
        return False
    setattr(piece, compat.LEFT_HANDLE_OFFSET, first)
    _slide_to(piece, start_frame)
    if stop < length:
        setattr(piece, compat.RIGHT_HANDLE, start_frame + stop)
    # Some of those steps took the keys along, and which ones differs between versions.
    slid = round(first_key_frame(piece) - key_frame)
    left_shift, right_shift = left_frame(piece) - stand.left - slid, right_frame(piece) - stand.right - slid
    if left_shift or right_shift:
        middle = (stand.left + stand.right) / 2 + slid
        move_keys(piece, lambda frame: frame + (left_shift if frame < middle else right_shift))
    return True


def place(
    scene: bpy.types.Scene, cue: Any, sound: bpy.types.Sound, start_frame: int, length_frames: int
) -> None:
    """Have the cue's strip play `sound` from `start_frame`. Its channel, volume, fades and mute stay."""
    render, pieces = cue.render, claim_pieces(scene, cue)
    kept: list[tuple[Strip, int]] = []
    if pieces:
        channels = [piece.channel for piece in pieces]
        if channels[0] == render.channel and render.home_channel:
            channels = [render.home_channel if channel == render.channel else channel for channel in channels]
        stands = [stand_of(piece, cue) for piece in pieces]
        end_trims = (
            getattr(pieces[-1], name) for name in (compat.RIGHT_HANDLE_OFFSET, compat.CONTENT_TRIM_END)
        )
        spans = _wanted_spans(
            stands,
            follows_picture=sound != render.sound,
            keeps_trims=length_frames == render.length_frames,
            is_cut_short=max(end_trims) > 0,
        )
        for piece, stand, channel, span in zip(pieces, stands, channels, spans, strict=True):
            if _reshape(piece, stand, sound, start_frame, *span):
                kept.append((piece, channel))
            else:
                siblings(scene, piece).remove(piece)
        # Last, because Blender pushes a strip to another channel whenever it overlaps one.
        for piece, channel in kept:
            piece.channel = _free_channel(scene, piece, channel)
    strip, wanted_channel = kept[0] if kept else (_new_strip(scene, cue, sound, start_frame), 0)
    render.strip_name, render.channel = strip.name, strip.channel
    render.home_channel = 0 if wanted_channel == strip.channel else wanted_channel
    render.start_frame, render.length_frames = start_frame, length_frames
