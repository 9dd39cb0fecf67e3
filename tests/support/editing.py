"""Editing with Blender's own operators, on footage whose frames show their own numbers."""

from contextlib import contextmanager
from pathlib import Path

import bpy
import numpy as np

from cuesmith.addon.engine.picture.opencv import cv2
from cuesmith.addon.host import compat
from cuesmith.addon.host.anchors import LostAnchorError, Timeline, refresh_anchor, set_anchor
from support.footage import write_video

_BITS = 8
_BAR_PIXELS = 8


def numbered_movie(folder, *, count=100, rate=24):
    """A movie in which each frame shows its index, from 0, as black and white bars."""
    path = Path(folder) / f"numbered-{count}-{rate}.avi"
    if not path.exists():
        bits = (np.arange(count)[:, None] >> np.arange(_BITS) & 1).astype(np.uint8) * 255
        rows = bits.repeat(_BAR_PIXELS, axis=1)
        write_video(path, [np.tile(row[None, :, None], (16, 1, 3)) for row in rows], rate)
    return path


def rendered_frames(scene, folder, first, last):
    """What Blender renders at each frame from `first` to `last`, as small pictures."""
    # Blender 5.2 rounds to find a frame but truncates to look it up in the cache.
    scene.sequence_editor.use_cache_raw = False
    render = scene.render
    render.resolution_x, render.resolution_y, render.resolution_percentage = _BITS * _BAR_PIXELS, 16, 100
    render.image_settings.file_format = "BMP"
    render.filepath = str(Path(folder) / "shown-")
    scene.frame_start, scene.frame_end = first, last
    bpy.ops.render.render(animation=True, scene=scene.name)
    return {frame: cv2.imread(render.frame_path(frame=frame)) for frame in range(first, last + 1)}


def numbers_shown(scene, folder, first, last):
    """The index of the frame of `numbered_movie` that Blender renders at each frame."""
    return {
        frame: int((picture[8, _BAR_PIXELS // 2 :: _BAR_PIXELS, 1] > 100) @ (1 << np.arange(_BITS)))
        for frame, picture in rendered_frames(scene, folder, first, last).items()
    }


def add_movie(scene, path, name="Shot", *, start=1, channel=1):
    return compat.top_strips(scene).new_movie(name, str(path), channel, start)


def import_movie(scene, path, *, start=1):
    """As Add > Movie does it: unlike with `add_movie`, the clip keeps its own frame rate."""
    bpy.context.preferences.system.sequencer_proxy_setup = "MANUAL"
    add = bpy.ops.sequencer.movie_strip_add
    # Moving with the mouse crashes a Blender without a window. The option's name depends on the version.
    properties = add.get_rna_type().properties
    options = {name: False for name in ("move_strips", "move_strips_after_add") if name in properties}
    with editor(scene):
        add(
            filepath=str(path),
            frame_start=start,
            sound=False,
            use_framerate=False,
            fit_method="ORIGINAL",
            **options,
        )
    return scene.sequence_editor.active_strip


def add_colour(scene, name, start, end, *, channel=1):
    return compat.new_effect(compat.top_strips(scene), name, "COLOR", channel, start, end)


def move(strip, frames):
    setattr(strip, compat.CONTENT_START, compat.content_start(strip) + frames)


def trim(strip, *, left=None, right=None):
    for name, frame in ((compat.LEFT_HANDLE, left), (compat.RIGHT_HANDLE, right)):
        if frame is not None:
            setattr(strip, name, frame)


def strip_at(scene, frame):
    (strip,) = (s for s in compat.top_strips(scene) if compat.left_frame(s) <= frame < compat.right_frame(s))
    return strip


@contextmanager
def editor(scene, *selected, kind="SEQUENCE_EDITOR"):
    """The context of an editor, with just these strips selected and the last one active."""
    if selected:
        for strip in compat.all_strips(scene):
            strip.select = strip in selected
        scene.sequence_editor.active_strip = selected[-1]
    window = bpy.context.window_manager.windows[0]
    area = max(window.screen.areas, key=lambda area: area.height * area.width)
    area.type = kind
    region = next(region for region in area.regions if region.type == "WINDOW")
    with bpy.context.temp_override(window=window, area=area, region=region):
        yield


def split(scene, strip, frame, kind="SOFT"):
    """Returns the later piece."""
    channel = strip.channel
    with editor(scene, strip):
        bpy.ops.sequencer.split(frame=frame, channel=channel, type=kind, side="RIGHT")
    return next(s for s in compat.all_strips(scene) if compat.left_frame(s) == frame and s.channel == channel)


def duplicate(scene, strip, frames):
    """Returns the copy, moved by `frames`."""
    names = set(compat.all_strips(scene).keys())
    with editor(scene, strip):
        bpy.ops.sequencer.duplicate()
    (copy,) = (s for s in compat.top_strips(scene) if s.name not in names)
    move(copy, frames)
    return copy


def make_meta(scene, *strips):
    with editor(scene, *strips):
        bpy.ops.sequencer.meta_make()
    return scene.sequence_editor.active_strip


def attach(scene, target):
    """A new anchor on `target`, as the start of a cue of its own."""
    cues = scene.cuesmith.cues
    set_anchor(scene, cues.add().start, target)


def frames(scene):
    """Where each anchor made by `attach` is now: None if it is lost."""
    timeline, found = Timeline(scene), []
    for cue in scene.cuesmith.cues:
        try:
            found.append(float(timeline.frame_of(cue.start)))
        except LostAnchorError:
            found.append(None)
    return found


def refresh(scene):
    timeline = Timeline(scene)
    for cue in scene.cuesmith.cues:
        refresh_anchor(timeline, cue.start)


def reopen(folder):
    """Save the file and open it again. Returns its scene."""
    path = str(Path(folder) / "edit.blend")
    bpy.ops.wm.save_as_mainfile(filepath=path)
    bpy.ops.wm.open_mainfile(filepath=path)
    return bpy.context.scene
