"""Sonograph cues in a scene: settings, staleness, images, operators and the sidebar's preview."""

import bpy
import numpy as np
import pytest
import soundfile

from cuesmith.addon import api
from cuesmith.addon.engine.job import no_progress
from cuesmith.addon.engine.picture.images import read_image, write_image
from cuesmith.addon.engine.picture.opencv import cv2
from cuesmith.addon.engine.picture.packing import unpack_grey
from cuesmith.addon.engine.sonograph.filtered import filtered_image
from cuesmith.addon.engine.sonograph.presets import PRESETS
from cuesmith.addon.engine.sonograph.settings import ScaleSettings, Settings, read_settings
from cuesmith.addon.host import compat, status
from cuesmith.addon.host.pipeline import cue_job
from cuesmith.addon.host.sonograph import preview
from cuesmith.addon.host.sonograph.reading import plain_values
from support.editing import add_colour, add_movie, make_meta, move, numbered_movie, trim
from support.sonographs import cents, middle, strongest_hz

WHITE = {"formula": "1"}
FROM_C = {"base_hz": 261.6256, "octaves": 11 / 12, "harmonics": 1}


def add(scene, **settings):
    return api.add_sonograph(scene, "Sound", start=1, end=49, **settings)


def state(scene, cue):
    return status.check_cue(scene, cue).state


def digest(scene, cue):
    checked = status.check_cue(scene, cue)
    assert checked.job_hash, checked.problem
    return checked.job_hash


def levels(scene, cue, columns):
    return filtered_image(cue_job(scene, cue), columns, no_progress).planes[0]


@pytest.fixture
def strip(scene, tmp_path):
    scene.render.resolution_x, scene.render.resolution_y = 64, 16
    return add_movie(scene, numbered_movie(tmp_path))


def test_a_line_is_heard_at_its_time_and_pitch_in_blenders_mixdown(scene, tmp_path):
    api.add_sonograph(scene, "Line", start=13, end=61, picture={"formula": "row = 1920 and t >= 1"})
    assert api.render(scene) == ["Line"]
    scene.frame_end = 72
    bpy.ops.sound.mixdown(filepath=str(tmp_path / "mix.wav"), container="WAV", codec="PCM", format="F32")
    samples, rate = soundfile.read(tmp_path / "mix.wav")
    assert np.argmax(np.abs(samples[:, 0]) > 0.002) / rate == pytest.approx(1.5, abs=0.004)
    assert cents(strongest_hz(middle(samples[:, 0], 2)), 220) < 0.1


def test_stored_defaults_are_the_engines(scene, strip):
    settings = read_settings(cue_job(scene, add(scene))["source"])
    different = {
        name for name, value in settings._asdict().items() if value != Settings._field_defaults[name]
    }
    assert different == {"method", "edit", "waveform_harmonics", "fm_waveform_harmonics"}


def key_opacity(scene, strip):
    strip.keyframe_insert("blend_alpha", frame=5)


EDITS = {
    "trim": lambda scene, strip: trim(strip, left=5),
    "slip": lambda scene, strip: (move(strip, -3), trim(strip, left=1)),
    "reverse": lambda scene, strip: setattr(strip, "use_reverse_frames", True),
    "crop": lambda scene, strip: setattr(strip.crop, "min_x", 3),
    "flip": lambda scene, strip: setattr(strip, "use_flip_y", True),
    "scale": lambda scene, strip: setattr(strip.transform, "scale_x", 2),
    "origin": lambda scene, strip: setattr(strip.transform, "origin", (0.1, 0.5)),
    "colour space": lambda scene, strip: setattr(strip.colorspace_settings, "name", "Non-Color"),
    "modifier": lambda scene, strip: strip.modifiers.new("Curves", "CURVES"),
    "keyframe": key_opacity,
    "cover": lambda scene, strip: add_colour(scene, "Cover", 10, 20, channel=5),
    "new file": lambda scene, strip: numbered_movie(
        bpy.path.abspath(strip.filepath).rpartition("numbered")[0], count=90
    ).replace(strip.filepath),
    "read again": lambda scene, strip: bpy.ops.cuesmith.sonograph_reread(),
}


@pytest.mark.parametrize("edit", EDITS)
def test_a_re_edit_makes_the_cue_stale(scene, strip, edit):
    cue = add(scene, scale=FROM_C)
    api.render(scene)
    assert state(scene, cue) == status.FRESH
    EDITS[edit](scene, strip)
    assert state(scene, cue) == status.STALE


def test_edits_inside_modifiers_metas_and_scene_strips_count(scene, strip):
    cue, seen = add(scene), []
    curves = strip.modifiers.new("Curves", "CURVES")
    inner, cube = bpy.data.scenes.new("Inner"), bpy.data.objects.new("Cube", None)
    inner.collection.objects.link(cube)
    meta = make_meta(scene, strip)
    compat.top_strips(scene).new_scene("Inner", inner, 4, 1)
    for edit in (
        lambda: None,
        lambda: curves.curve_mapping.curves[0].points.new(0.5, 0.7),
        lambda: setattr(strip, "use_flip_x", True),
        lambda: setattr(meta, "blend_alpha", 0.5),
        lambda: setattr(cube, "location", (1, 0, 0)),
        lambda: cube.keyframe_insert("scale", frame=3),
    ):
        edit()
        seen.append(digest(scene, cue))
    assert len(set(seen)) == len(seen)


def test_what_leaves_the_picture_alone_keeps_the_hash(scene, strip):
    modifier = strip.modifiers.new("Lighter", "BRIGHT_CONTRAST")
    for frame, opacity in ((1, 0), (30, 1)):
        strip.blend_alpha = opacity
        strip.keyframe_insert("blend_alpha", frame=frame)
        strip.transform.offset_x = modifier.bright = opacity
        strip.transform.keyframe_insert("offset_x", frame=frame)
        modifier.keyframe_insert("bright", frame=frame)
    end = scene.timeline_markers.new("out", frame=49)
    cue = api.add_sonograph(scene, "Sound", start=api.strip_edge(strip, "start"), end="out")
    before = digest(scene, cue)
    scene.frame_set(9)
    strip.name, strip.select, strip.lock, strip.channel = 'A "new" name', False, True, 3
    trim(strip, right=70)
    add_colour(scene, "Later", 200, 220)
    assert digest(scene, cue) == before
    move(strip, 17)
    end.frame += 17
    assert digest(scene, cue) == before


def test_harmony_and_beats_come_from_a_score_cue(scene):
    api.add_motif(scene, "a", "[C4 E4 G4]:w [D4 F4 A4]:w")
    score = api.add_cue(scene, "Score", start=1, end=97, expression="a", bpm=120)
    cue = api.add_sonograph(
        scene, "Sound", start=25, end=73, picture=WHITE, scale=FROM_C, harmony_cue="Score"
    )
    assert [np.flatnonzero(column).tolist() for column in levels(scene, cue, 2)] == [[0, 4, 7], [2, 5, 9]]
    api.render(scene)
    score.name, score.mix.level_db = "Renamed", -3
    assert (state(scene, cue), cue.sonograph.harmony_cue) == (status.FRESH, "Renamed")
    scene.cuesmith.motifs["a"].text = "C4:w D4:w"
    assert state(scene, cue) == status.STALE
    api.remove_cue(scene, "Renamed")
    with pytest.raises(api.CuesmithError, match="Choose a score"):
        api.render(scene)


def test_a_painted_mask_sounds_and_survives_saving(scene, tmp_path):
    cue = add(scene, picture=WHITE, scale=FROM_C)
    bpy.ops.cuesmith.sonograph_paint(layer="mask")
    blank, image = digest(scene, cue), cue.sonograph.mask.image
    assert levels(scene, cue, 2).min() == pytest.approx(1)
    pixels = np.ones((*image.size[:][::-1], 4), np.float32)
    pixels[: image.size[1] // 4, 512:, :3] = 0
    image.pixels.foreach_set(pixels.ravel())
    assert digest(scene, cue) != blank
    api.render(scene)
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "a.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "a.blend"))
    scene = bpy.context.scene
    assert state(scene, scene.cuesmith.cues[0]) == status.FRESH
    assert levels(scene, "Sound", 2).round(3).tolist() == [[1] * 12, [0] * 3 + [1] * 9]


@pytest.mark.parametrize("is_packed", [False, True])
def test_sixteen_bits_come_in_and_go_out(scene, tmp_path, is_packed):
    grey = np.random.default_rng(0).integers(0, 2**16, (12, 100), np.uint16)
    cv2.imwrite(str(tmp_path / "in.png"), grey)
    cue = add(scene, picture=tmp_path / "in.png", scale=FROM_C)
    if is_packed:
        cue.sonograph.picture.image.pack()
    bpy.ops.cuesmith.sonograph_export(filepath=str(tmp_path / "out.bmp"), depth="PACKED")
    assert unpack_grey(read_image(tmp_path / "out.bmp")).astype(int) == pytest.approx(grey, abs=2 * is_packed)


def test_a_project_that_is_moved_stays_in_sync(scene, tmp_path):
    folder = tmp_path / "first é"
    folder.mkdir()
    add_movie(scene, numbered_movie(folder))
    write_image(folder / "mask.png", np.ones((4, 4)))
    (folder / "fifths.scl").write_text("Fifths\n1\n3/2\n")
    bpy.ops.wm.save_as_mainfile(filepath=str(folder / "a.blend"))
    add(scene, mask="//mask.png", scale={"file": "//fifths.scl", "harmonics": 1})
    api.render(scene)
    bpy.ops.file.make_paths_relative()
    bpy.ops.wm.save_as_mainfile(filepath=str(folder / "a.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(folder.rename(tmp_path / "second") / "a.blend"))
    assert state(bpy.context.scene, bpy.context.scene.cuesmith.cues[0]) == status.FRESH


def test_a_keyframed_trajectory(scene, strip):
    cue = add(scene)
    api.add_trajectory(scene, cue, "Gone", path=[(0, 0)])
    mobile = api.add_trajectory(
        scene, cue, amplitude_from="constant", fm_index=0, low_pitch=57, high_pitch=69
    )
    for frame, height in ((12, 0), (36, 1)):
        mobile.position = (0.5, height)
        mobile.keyframe_insert("position", frame=frame)
    api.remove_trajectory(scene, cue, "Gone")
    api.render(scene)
    samples = soundfile.read(bpy.path.abspath(cue.render.sound.filepath))[0][:, 0]
    assert [strongest_hz(middle(samples, at)) for at in (0.25, 1.75)] == pytest.approx([220, 440], abs=0.1)


def test_presets_replace_each_other_and_keep_what_was_drawn(scene, strip):
    move(strip, -5)
    cue = add(scene, mask=WHITE)
    for name in PRESETS:
        bpy.ops.cuesmith.sonograph_preset(preset=name.upper())
        assert levels(scene, cue, 40).any()
    assert ScaleSettings(**plain_values(cue.sonograph.scale, ScaleSettings)) == ScaleSettings()
    assert (cue.sonograph.mask.kind, len(cue.sonograph.trajectories)) == ("FORMULA", 3)


def test_numpy_numbers_and_a_list_that_implies_its_kind(scene):
    cue = add(
        scene, picture=WHITE, scale={"frequencies": [110, "A3"]}, gamma=np.float32(2), max_notes=np.int64(3)
    )
    assert (cue.sonograph.scale.kind, cue.sonograph.gamma, cue.sonograph.max_notes) == ("LIST", 2, 3)
    assert levels(scene, cue, 1).shape == (1, 2)
    with pytest.raises(api.CuesmithError, match="trajectory or its name"):
        api.remove_trajectory(scene, cue, 0)


def test_a_second_scale_starts_as_the_first(scene):
    cue = add(scene, picture=WHITE, scale={"harmonics": 4}, second_scale={"base_hz": 100})
    settings = read_settings(cue_job(scene, cue)["source"])
    assert (settings.glide, settings.second_scale) == ("time", ScaleSettings(harmonics=4, base_hz=100))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"gama": 2}, "Did you mean 'gamma'"),
        ({"gamma": 99}, "from 0.125 to 8"),
        ({"gamma": float("nan")}, "from 0.125 to 8"),
        ({"negative": "yes"}, "True or False"),
        ({"negative": np.ones(2)}, "True or False"),
        ({"scale": "lineal"}, "one of"),
        ({"mask": "nowhere.png"}, "does not exist"),
        ({"mask": {"formula": "1", "image": "a"}}, "'formula' alone"),
        ({"preset": "pads"}, "Did you mean 'pad'"),
        ({"preset": 3}, "no sonograph preset '3'"),
        ({"top_channel": 1.5}, "whole number from 0 to 128"),
        ({"edit": {}}, "comes from the cue"),
        ({"harmony_cue": "Sound"}, "no notes"),
    ],
)
def test_a_refused_setting_changes_nothing(scene, settings, message):
    cue = add(scene, picture=WHITE)
    before = digest(scene, cue)
    with pytest.raises(api.CuesmithError, match=message):
        api.set_sonograph(scene, cue, **{"preset": "pad", "contours": 1, **settings})
    with pytest.raises(api.CuesmithError):
        add(scene, **settings)
    assert (digest(scene, cue), len(scene.cuesmith.cues)) == (before, 1)


def test_no_picture_and_missing_footage_are_named(scene, tmp_path):
    cue = add(scene)
    assert "No strip shows a picture" in status.check_cue(scene, cue).problem
    path = numbered_movie(tmp_path)
    add_movie(scene, path)
    path.unlink()
    assert f"'{path}' does not exist" in status.check_cue(scene, cue).problem


def test_the_preview_renders_frames_only_when_asked(scene, strip):
    def shown(*, may_render):
        preview.start_preview(scene, cue, may_render=may_render)
        return preview.preview_of(cue, status.check_cue(scene, cue).job)

    add_colour(scene, "Black", 1, 60, channel=3).color = (0, 0, 0)
    cue = add(scene)
    assert shown(may_render=False)[0].needs_render
    picture, is_current = shown(may_render=True)
    assert (picture.problem, picture.is_silent, is_current) == ("", True, True)
    api.set_sonograph(scene, cue, chords="H7")
    assert "'H7' is not a chord" in shown(may_render=False)[0].problem
