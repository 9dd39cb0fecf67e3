"""The demo, which is also an example of the scripting interface at work."""

from pathlib import Path

import bpy

from .. import api
from ..engine.errors import FileError
from ..engine.files import atomic_path
from ..engine.quiet import STANDARD_OUTPUT, silenced
from ..host import compat
from .cut import lengthen_shot, make_cut
from .music import score


def make_demo(folder: Path) -> None:
    """Write demo.blend and demo.mp4, with the pictures and renders that they use, into `folder`."""
    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    scene = bpy.context.scene
    compat.show_in_sequencer(bpy.context, scene)
    cut = make_cut(scene, folder / "demo_pictures")
    score(scene, cut)
    print(f"Scored the cut: {', '.join(api.render(scene))}")

    lengthen_shot(scene, cut.city, 41)
    report = api.update(scene)
    if report.errors:
        raise api.CuesmithError(report.error_text)
    print("Made the second shot 41 frames longer, and updated the cues:")
    print("\n".join(f"  {line}" for line in report.lines()))

    scene.frame_end = max(map(compat.right_frame, compat.all_strips(scene))) - 1
    _write(scene, folder)
    print(f"Wrote {folder / 'demo.blend'} and {folder / 'demo.mp4'}")


def _write(scene: bpy.types.Scene, folder: Path) -> None:
    compat.use_video_output(scene)
    movie = scene.render.ffmpeg
    movie.format, movie.codec, movie.audio_codec, movie.ffmpeg_preset = "MPEG4", "H264", "AAC", "REALTIME"
    try:
        with atomic_path(folder / "demo.mp4") as partial, silenced(STANDARD_OUTPUT):
            scene.render.filepath = str(partial)
            bpy.ops.render.render(animation=True)
        scene.render.filepath = "//demo.mp4"
        for strip in compat.all_strips(scene):
            if strip.type == "IMAGE":
                strip.directory = "//demo_pictures/"
        with silenced(STANDARD_OUTPUT):
            bpy.ops.wm.save_as_mainfile(filepath=str(folder / "demo.blend"), relative_remap=False)
    except RuntimeError as error:
        raise FileError(f"Blender cannot write the demo into '{folder}': {str(error).strip()}") from None
