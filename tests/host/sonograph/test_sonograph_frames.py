"""The frames that a sonograph reads, against Blender's own render of the same edit."""

import bpy
import numpy as np
import pytest

from cuesmith.addon import api
from cuesmith.addon.engine.picture.edit import Edit
from cuesmith.addon.engine.picture.opencv import cv2
from cuesmith.addon.host import compat
from cuesmith.addon.host.pipeline import cue_job
from support.editing import add_colour, editor, import_movie, make_meta, move, split, trim
from support.media import shared_media
from support.sonographs import CODED_SIZE, coded_frame, coded_number, write_clip

FIRST, END = 8, 48


@pytest.fixture(scope="module")
def clips(tmp_path_factory):
    folder, frames = tmp_path_factory.mktemp("clips"), [coded_frame(number) for number in range(1, 61)]
    for number, frame in enumerate(frames[:30]):
        cv2.imwrite(str(folder / f"{number:02}.png"), frame)
    for rate in ("24", "30000/1001", "10"):
        write_clip(folder / f"{rate[:2]}.mp4", frames, rate=rate)
    uneven = "settb=1/600,setpts=N*20+floor(N/4)*25+floor(N/15)*130"
    write_clip(
        folder / "uneven.mp4", frames, "-vf", uneven, "-fps_mode", "passthrough", "-enc_time_base", "1/600"
    )
    write_clip(folder / "late.mkv", frames, "-output_ts_offset", "1.5", rate="30000/1001")
    turned = write_clip(
        folder / "turned.mp4", [np.rot90(frame) for frame in frames], "-movflags", "faststart"
    )
    data = bytearray(turned.read_bytes())
    matrix = data.index(b"tkhd") + 44
    data[matrix : matrix + 20] = np.array([0, 65536, 0, -65536, 0], ">i4").tobytes()
    turned.write_bytes(data)
    return folder


@pytest.fixture
def scene(scene):
    scene.render.resolution_x, scene.render.resolution_y = CODED_SIZE
    scene.view_settings.view_transform = "Standard"
    return scene


def blenders_frames(scene, folder):
    scene.render.image_settings.file_format, scene.render.filepath = "BMP", str(folder / "shown-")
    # Blender 5.2 files a source frame in its cache under a number rounded the other way.
    scene.sequence_editor.use_cache_raw = False
    scene.frame_start, scene.frame_end = FIRST, END - 1
    bpy.ops.render.render(animation=True, scene=scene.name)
    return np.array([cv2.imread(scene.render.frame_path(frame=frame)) for frame in range(FIRST, END)])


def our_frames(scene, **settings):
    """The frames, and how many of them went through Blender's render."""
    cue = api.add_sonograph(scene, "Sound", start=FIRST, end=END, method="summary", **settings)
    edit = cue_job(scene, cue)["source"]["edit"]
    frames = Edit(edit).visit(range(END - FIRST), lambda place, frame: frame.picture()[..., :3])
    pictures = [np.broadcast_to(picture, (*picture.shape[:2], 3)) for picture in frames]
    return np.array(pictures), sum("placement" not in shot for shot in edit["_shots"])


def assert_same(ours, theirs):
    assert theirs.any()
    assert list(map(coded_number, ours)) == list(map(coded_number, theirs))
    assert np.abs(ours.astype(int) - theirs).mean(axis=(1, 2, 3)).max() < 4


def movie(scene, clips, name="24.mp4"):
    return import_movie(scene, clips / name, start=10)


def trims_and_cuts(scene, clips):
    strip = movie(scene, clips)
    trim(strip, left=13)
    later = split(scene, strip, 25)
    trim(later, left=40)
    move(later, -12)


def hard_cut_and_held_ends(scene, clips):
    strip = movie(scene, clips)
    setattr(strip, compat.CONTENT_TRIM_START, 9)
    setattr(strip, compat.CONTENT_TRIM_END, 25)
    trim(strip, left=5, right=50)


def one_over_another(scene, clips):
    movie(scene, clips)
    upper = movie(scene, clips, "30.mp4")
    upper.channel = 4
    trim(upper, left=20, right=30)
    add_colour(scene, "Muted", 1, 60, channel=5).mute = True
    add_colour(scene, "In a muted channel", 1, 60, channel=6)
    scene.sequence_editor.channels[6].mute = True


def reverse(scene, clips):
    movie(scene, clips).use_reverse_frames = True


def retimed(scene, clips):
    strip = movie(scene, clips, "30.mp4")
    with editor(scene, strip):
        bpy.ops.sequencer.retiming_key_add(timeline_frame=24)
    strip.retiming_keys[1].timeline_frame = 33


def double_speed_backwards(scene, clips):
    strip = movie(scene, clips)
    with editor(scene, strip):
        bpy.ops.sequencer.retiming_segment_speed_set(speed=200)
    strip.use_reverse_frames = True


def speed_control(scene, clips):
    effect = compat.new_effect(
        compat.top_strips(scene), "Speed", "SPEED", 3, 10, 70, input1=movie(scene, clips)
    )
    effect.speed_control, effect.speed_factor = "MULTIPLY", 0.73


def crop_and_flip(scene, clips):
    strip = movie(scene, clips)
    strip.crop.min_x, strip.crop.max_x, strip.crop.min_y, strip.crop.max_y = 13, 38, 20, 4
    strip.use_flip_x = True


def moved_and_flipped(scene, clips):
    strip = movie(scene, clips)
    strip.transform.offset_x, strip.transform.offset_y, strip.crop.min_y = 13, 9, 12
    strip.use_flip_x = strip.use_flip_y = True


def scaled_and_turned(scene, clips):
    strip = movie(scene, clips)
    transform = strip.transform
    transform.scale_x, transform.scale_y, transform.rotation, transform.origin = 1.5, 0.8, 0.3, (0.3, 0.6)
    transform.filter, strip.use_flip_y = "NEAREST", True


def image_strips(scene, clips):
    strips = compat.top_strips(scene)
    sequence = strips.new_image("Sequence", str(clips / "00.png"), 1, 4)
    for number in range(1, 30):
        sequence.elements.append(f"{number:02}.png")
    trim(strips.new_image("Still", str(clips / "07.png"), 1, 36), right=44)


def clip(name):
    def edit(scene, clips):
        movie(scene, clips, name)

    edit.__name__ = name
    return edit


@pytest.mark.parametrize(
    "edit",
    [
        *(trims_and_cuts, hard_cut_and_held_ends, one_over_another, reverse, retimed, double_speed_backwards),
        *(speed_control, crop_and_flip, moved_and_flipped, scaled_and_turned, image_strips),
        *map(clip, ("30.mp4", "10.mp4", "uneven.mp4", "late.mkv", "turned.mp4")),
    ],
    ids=lambda edit: edit.__name__,
)
def test_frames_read_from_files(scene, clips, tmp_path, edit):
    edit(scene, clips)
    ours, rendered_count = our_frames(scene)
    theirs = blenders_frames(scene, tmp_path)
    if edit is retimed and bpy.app.version < (4, 4):
        # Older versions take a segment's speed from its length in whole frames of the clip.
        assert list(map(coded_number, ours)) == pytest.approx(list(map(coded_number, theirs)), abs=1)
    else:
        assert_same(ours, theirs)
    assert rendered_count == 0


def dissolve(scene, clips):
    first, second = movie(scene, clips), movie(scene, clips)
    second.channel = 4
    trim(first, right=30)
    trim(second, left=24)
    compat.new_effect(compat.top_strips(scene), "Cross", "CROSS", 5, 24, 30, input1=first, input2=second)


def fade_in(scene, clips):
    strip = movie(scene, clips)
    strip.channel = 3
    add_colour(scene, "Black", 10, 60).color = (0, 0, 0)
    for frame, opacity in ((10, 0.6), (14, 1)):
        strip.blend_alpha = opacity
        strip.keyframe_insert("blend_alpha", frame=frame)


def picture_in_picture(scene, clips):
    movie(scene, clips)
    inset = movie(scene, clips, "10.mp4")
    inset.channel, inset.transform.offset_y = 4, -36
    trim(inset, left=20, right=27)


def meta(scene, clips):
    move(make_meta(scene, movie(scene, clips)), 20)


def scene_strip(scene, clips):
    inner = bpy.data.scenes.new("Inner")
    inner.render.resolution_x, inner.render.resolution_y = CODED_SIZE
    compat.top_strips(inner).new_movie("Shot", str(clips / "24.mp4"), 1, 1)
    compat.top_strips(scene).new_scene("Inner", inner, 1, 40).scene_input = "SEQUENCER"


@pytest.mark.parametrize(
    ("edit", "count"), [(dissolve, 6), (fade_in, 4), (picture_in_picture, 7), (meta, 18), (scene_strip, 8)]
)
def test_only_what_needs_it_goes_through_the_render(scene, clips, tmp_path, edit, count):
    edit(scene, clips)
    before = len(bpy.data.scenes), len(bpy.data.actions), scene.render.filepath, scene.frame_end
    ours, rendered_count = our_frames(scene)
    assert (len(bpy.data.scenes), len(bpy.data.actions), scene.render.filepath, scene.frame_end) == before
    assert_same(ours, blenders_frames(scene, tmp_path))
    assert rendered_count == count


def test_strips_above_the_top_channel_are_left_out(scene, clips, tmp_path):
    meta(scene, clips)
    expected = blenders_frames(scene, tmp_path)
    cover = add_colour(scene, "Title", 1, 60, channel=7)
    assert_same(our_frames(scene, top_channel=6)[0], expected)
    assert not cover.mute


def test_a_real_phone_clip(scene, tmp_path):
    import_movie(scene, shared_media("video/phone_rotated_vfr.mp4"), start=FIRST - 10)
    for strip in compat.top_strips(scene):
        strip.mute = strip.stream_index > 0  # Blender 5.2 lays the clip's one-frame second track on top
    ours, theirs = our_frames(scene)[0].astype(int), blenders_frames(scene, tmp_path)
    errors = (ours[:, None, ..., 1] - theirs[..., 1]).std(axis=(2, 3))
    assert len(np.unique(theirs, axis=0)) > 20
    # No other frame of Blender's is more like each of ours than the one at the same time.
    assert np.array_equal(errors.diagonal(), errors.min(axis=1))
    assert errors.diagonal().max() < 1.5


def test_a_camera_scene_before_frame_zero(scene):
    inner = bpy.data.scenes.new("Inner")
    inner.render.engine, inner.cycles.samples, inner.cycles.use_denoising = "CYCLES", 1, False
    inner.camera = bpy.data.objects.new("Camera", bpy.data.cameras.new("Camera"))
    inner.collection.objects.link(inner.camera)
    inner.world = bpy.data.worlds.new("Sky")
    compat.top_strips(scene).new_scene("Inner", inner, 1, -10)
    cue = api.add_sonograph(scene, "Sound", start=-10, end=14, interval_seconds=0.5)
    edit = cue_job(scene, cue)["source"]["edit"]
    assert [shot["first"] for shot in edit["_shots"]] == [0, 12]
    # A new world's grey of 0.05 is 63 in sRGB.
    greys = Edit(edit).visit([0, 12], lambda place, frame: frame.picture().mean())
    assert list(greys) == pytest.approx([63, 63], abs=2)


@pytest.mark.parametrize(
    ("name", "matrix"), [("a.mp4", "bt709"), ("a.mkv", "bt2020nc"), ("a.mp4", "smpte170m")]
)
def test_colours_are_those_of_blenders_render(scene, tmp_path, name, matrix):
    frames = [np.full((*CODED_SIZE[::-1], 3), (40, 180, 70), np.uint8)] * 40
    options = "-vf", f"scale=out_color_matrix={matrix.removesuffix('nc')}", "-colorspace", matrix
    import_movie(scene, write_clip(tmp_path / name, frames, *options), start=FIRST)
    ours, rendered_count = our_frames(scene)
    assert np.abs(ours.astype(int) - blenders_frames(scene, tmp_path)).max() <= 3
    assert rendered_count == 0
