"""The sonograph's preview, a drawn trajectory, undo, a rendered dissolve and painting, in a real window."""

import math
from pathlib import Path

import bpy
import numpy as np

from cuesmith.addon import api
from cuesmith.addon.engine.picture.opencv import cv2
from cuesmith.addon.host import compat, status
from cuesmith.addon.host.sonograph.preview import preview_of
from cuesmith.addon.host.sonograph.viewer import frame_to_region
from support import window as ui
from support.editing import write_video


def landscape(frame):
    y, x = np.mgrid[1:0:360j, 0:1:640j]
    pixels = np.dstack([0.55 + 0.3 * y, 0.6 - 0.2 * y, 0.95 - 0.8 * y]) * 255
    cv2.circle(pixels, (80 + 5 * frame, round(170 - 110 * math.sin(frame / 34))), 34, (150, 235, 255), -1)
    for depth, colour in enumerate([(120, 85, 70), (50, 95, 40), (25, 45, 70)]):
        across = x + frame * depth / 300
        ridge = 0.55 - 0.17 * depth + 0.1 * np.sin(across * (7 + 3 * depth)) + 0.03 * np.sin(across * 29)
        pixels[y < ridge] = colour
    return pixels.astype(np.uint8)


def cue():
    return bpy.context.scene.cuesmith.cues[0]


def preview():
    shown, is_current = preview_of(cue(), status.check_cue(bpy.context.scene, cue()).job)
    return shown if is_current else None


def in_sidebar():
    area = ui.sequencer("PREVIEW")
    return bpy.context.temp_override(window=ui.window(), area=area, region=ui.region("UI", area))


def draw_a_path():
    region = ui.region("PREVIEW", ui.sequencer("PREVIEW"))
    start, end = (
        np.add(frame_to_region(bpy.context.scene, region, *place), (region.x, region.y))
        for place in ((0.1, 0.8), (0.9, 0.6))
    )
    with in_sidebar():
        bpy.ops.ed.undo_push(message="Before")
        bpy.ops.cuesmith.trajectory_draw("INVOKE_DEFAULT", True)
    yield from ui.drag(start, end)
    points = [point.position[:] for point in cue().sonograph.trajectories[2].points]
    assert np.allclose([points[0], points[-1]], [(0.1, 0.8), (0.9, 0.6)], atol=0.01), points
    with in_sidebar():
        bpy.ops.ed.undo()
    yield 0.3
    assert len(cue().sonograph.trajectories[2].points) == 129


def steps():
    scene = bpy.context.scene
    scene.render.resolution_x, scene.render.resolution_y = 640, 360
    scene.view_settings.view_transform = "Standard"
    yield from ui.open_sequencer()
    clip = write_video(Path(bpy.app.tempdir) / "hills.avi", [landscape(frame) for frame in range(96)])
    compat.top_strips(scene).new_movie("Hills", str(clip), 1, 1)
    api.add_sonograph(scene, "Hills", start=1, end=97, preset="music_box", pulses_per_beat=4)
    yield from ui.show_sidebar()
    yield from ui.wait_until(preview, "the preview")
    assert preview().icon_id
    yield from ui.screenshot("sonograph-panel")

    api.set_sonograph(scene, cue(), preset="mobiles")
    scene.frame_current = 30
    ui.sequencer().spaces.active.view_type = "PREVIEW"
    yield from ui.wait_until(preview, "the trajectories' preview")
    yield from ui.screenshot("sonograph-trajectories")
    yield from draw_a_path()

    scene = bpy.context.scene
    compat.top_strips(scene)[0].color_saturation = 2
    api.set_sonograph(scene, cue(), preset="plain", interval_seconds=2, chords="Am F")
    yield from ui.wait_until(preview, "the note that frames must be rendered")
    assert preview().needs_render
    with in_sidebar():
        bpy.ops.cuesmith.sonograph_preview()
    yield from ui.wait_until(lambda: preview().icon_id, "the rendered preview")
    assert len(bpy.data.scenes) == 1
    with in_sidebar():
        bpy.ops.cuesmith.sonograph_paint(layer="mask")
    yield 1.5
    painter = bpy.context.window_manager.windows[-1].screen.areas[0].spaces.active
    assert (painter.image, painter.ui_mode) == (cue().sonograph.mask.image, "PAINT")


ui.drive(steps())
