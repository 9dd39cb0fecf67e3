"""Frames through Blender's own render: scene, meta and effect strips, and all that is composited."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby
from pathlib import Path

import bpy

from ...engine.errors import CuesmithError
from ...engine.quiet import STANDARD_OUTPUT, silenced
from .. import compat
from ..sounds import scratch_folder
from .stack import Stack

_MAX_RENDERED_HEIGHT = 540
_BATCH_FRAMES = 240


def frame_path(edit_hash: str, frame: int) -> Path:
    """Where a rendered frame of an edit is kept until Blender quits."""
    return scratch_folder() / f"frames-{edit_hash}" / f"{frame}.jpg"


@contextmanager
def _copy_to_render(stack: Stack, folder: Path) -> Iterator[bpy.types.Scene]:
    """The user's scene keeps its output settings, its frame range and its playhead."""
    scene = stack.scene.copy()
    action = getattr(scene.animation_data, "action", None)
    try:
        render, view = scene.render, scene.view_settings
        render.resolution_percentage = min(math.ceil(100 * _MAX_RENDERED_HEIGHT / render.resolution_y), 100)
        render.use_sequencer = render.use_overwrite = render.use_file_extension = True
        render.use_stamp = render.use_border = render.use_multiview = render.use_placeholder = False
        render.filepath, render.dither_intensity, scene.frame_step = str(folder / "rendering-"), 0, 1
        compat.use_image_output(scene, "JPEG")
        render.image_settings.color_mode, render.image_settings.quality = "RGB", 95
        # Frames that are read from files have no view transform, and a dissolve must not jump in level.
        render.image_settings.color_management = "FOLLOW_SCENE"
        view.view_transform, view.look, view.exposure, view.gamma = "Standard", "None", 0, 1
        view.use_curve_mapping = False
        # Blender 5.2's cache can give a slowed clip the frame before the right one.
        scene.sequence_editor.use_cache_raw = False
        for strip in compat.top_strips(scene):
            strip.mute |= 0 < stack.top_channel < strip.channel
        yield scene
    except TypeError as error:  # a studio's own colour configuration may have no Standard view
        raise CuesmithError(f"Cannot set up the render of the picture: {error}") from None
    finally:
        bpy.data.scenes.remove(scene)
        if action is not None and not action.users:
            bpy.data.actions.remove(action)


def _render_run(scene: bpy.types.Scene, first: int, last: int) -> list[Path]:
    if first >= 0:
        scene.frame_end, scene.frame_start, scene.frame_end = last, first, last
        bpy.ops.render.render(animation=True, scene=scene.name)
        return [Path(scene.render.frame_path(frame=frame)) for frame in range(first, last + 1)]
    # An animation cannot start before frame 0.
    scene.frame_current = first
    bpy.ops.render.render(write_still=True, scene=scene.name)
    return [Path(f"{scene.render.filepath}.jpg")]


def render_frames(stack: Stack, edit_hash: str, frames: Sequence[int]) -> None:
    """Render rising `frames`, which count from the cue's first, each to its `frame_path`."""

    def run_of(item: tuple[int, int]) -> tuple[int, int]:
        place, frame = item
        return frame - place, min(stack.first + frame, (stack.first + frame) // _BATCH_FRAMES)

    window_manager = bpy.context.window_manager
    window_manager.progress_begin(0, len(frames))
    try:
        with _copy_to_render(stack, frame_path(edit_hash, 0).parent) as scene, silenced(STANDARD_OUTPUT):
            for _, items in groupby(enumerate(frames), run_of):
                places, run = zip(*items, strict=True)
                window_manager.progress_update(places[0])
                paths = _render_run(scene, stack.first + run[0], stack.first + run[-1])
                for frame, path in zip(run, paths, strict=True):
                    path.replace(frame_path(edit_hash, frame))
    except (RuntimeError, OSError) as error:
        reason = str(error).removeprefix("Error: ").strip()
        raise CuesmithError(f"Blender could not render the picture: {reason}") from None
    finally:
        window_manager.progress_end()
