"""The demo's cut: four shots, and a ball that bounces in the last."""

from pathlib import Path
from typing import NamedTuple

import bpy

from ..host import compat
from ..host.animation import find_fcurve
from ..host.compat import Strip
from .pictures import HEIGHT, WIDTH, write_picture

_SHOT_FRAMES = {"Dawn": 101, "City": 139, "Tunnel": 105, "Night": 110}
_DROP_PIXELS = 230
_FALL_FRAMES = 15
_BOUNCES = 6
_SPEED_KEPT = 0.78


class Cut(NamedTuple):
    dawn: Strip
    city: Strip
    tunnel: Strip
    night: Strip
    ball: Strip


def make_cut(scene: bpy.types.Scene, picture_folder: Path) -> Cut:
    render = scene.render
    render.resolution_x, render.resolution_y, render.resolution_percentage = WIDTH, HEIGHT, 100
    scene.view_settings.view_transform = "Standard"

    def add_still(name: str, channel: int, start: int, frames: int) -> Strip:
        strip = compat.top_strips(scene).new_image(
            name, str(write_picture(name, picture_folder)), channel, start
        )
        setattr(strip, compat.RIGHT_HANDLE, start + frames)
        return strip

    shots, start = [], 1
    for name, frames in _SHOT_FRAMES.items():
        shots.append(add_still(name, 1, start, frames))
        start += frames
    for shot in shots[:-1]:
        _push_in(shot)
    ball = add_still("Ball", 2, compat.left_frame(shots[-1]), _SHOT_FRAMES["Night"])
    ball.blend_type = "ALPHA_OVER"
    _bounce(ball)
    return Cut._make([*shots, ball])


def _key(owner: bpy.types.bpy_struct, name: str, values_by_frame: dict[int, float]) -> bpy.types.FCurve:
    for frame, value in values_by_frame.items():
        setattr(owner, name, value)
        owner.keyframe_insert(name, frame=frame)
    return find_fcurve(owner, name)


def _push_in(shot: Strip) -> None:
    start = compat.left_frame(shot)
    for name in ("scale_x", "scale_y"):
        for key in _key(shot.transform, name, {start: 1.0, start + 200: 1.3}).keyframe_points:
            key.interpolation = "LINEAR"


def _bounce(ball: Strip) -> None:
    start = compat.left_frame(ball)
    frame, speed = start + _FALL_FRAMES, 1.0
    heights = {start: float(_DROP_PIXELS), frame: 0.0}
    for _ in range(_BOUNCES - 1):
        speed *= _SPEED_KEPT
        rise_frames = round(_FALL_FRAMES * speed)
        heights |= {frame + rise_frames: _DROP_PIXELS * speed**2, frame + 2 * rise_frames: 0.0}
        frame += 2 * rise_frames
    for key in _key(ball.transform, "offset_y", heights).keyframe_points:
        key.interpolation, key.easing = "QUAD", "EASE_IN" if key.co.y else "EASE_OUT"
    _key(ball.transform, "offset_x", {start: -240.0, frame + 12: 160.0})


def lengthen_shot(scene: bpy.types.Scene, shot: Strip, frames: int) -> None:
    """A ripple edit of the picture, which leaves the music where it was."""
    end = compat.right_frame(shot)
    later = [
        strip
        for strip in compat.all_strips(scene)
        if strip.type == "IMAGE" and compat.left_frame(strip) >= end
    ]
    for strip in sorted(later, key=compat.left_frame, reverse=True):
        setattr(strip, compat.CONTENT_START, compat.content_start(strip) + frames)
    setattr(shot, compat.RIGHT_HANDLE, end + frames)
