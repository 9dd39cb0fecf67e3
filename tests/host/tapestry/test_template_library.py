import numpy as np
import pytest
import soundfile

from cuesmith.addon import api
from cuesmith.addon.host import compat
from cuesmith.addon.host.sounds import absolute_path
from support.mixdown import heard_frames
from support.tapestry import RATE, burst, level_db, noise, peak_hz, saved, short_levels_db, tone


@pytest.fixture
def step(scene, tmp_path):
    return api.add_transient(scene, "step", saved(tmp_path / "step.wav", burst(0.01))).name


def cue_sound(scene, name):
    return soundfile.read(absolute_path(api.find_cue(scene, name).render.sound.filepath))[0]


def test_a_footstep_lands_on_each_contact_in_blender_s_mixdown(scene, tmp_path, step):
    scene.render.fps_base = 1.001
    contacts = {f"foot {frame}": scene.timeline_markers.new("", frame=frame) for frame in (20, 33, 47)}
    api.add_tapestry_cue(scene, "Walk", start=10, end=60, hits={**contacts, "door": 40})
    api.add_event_loop(scene, "steps", step, pitch_spread_semitones=2, level_spread_db=3)
    api.add_layer(scene, "Walk", "steps", hit_prefix="Foot")
    api.render(scene)
    assert heard_frames(scene, tmp_path / "mix.wav", 1, 60) == pytest.approx([20, 33, 47], abs=0.01)
    contacts["foot 33"].frame = 36
    assert api.render(scene) == ["Walk"]
    assert heard_frames(scene, tmp_path / "mix.wav", 1, 60) == pytest.approx([20, 36, 47], abs=0.01)


def test_keyframes_are_heard_and_the_playhead_makes_nothing_stale(scene, tmp_path, step):
    room = api.add_background(scene, "room", saved(tmp_path / "room.wav", noise(1)))
    for frame, value in ((25, 0), (49, -20)):
        room.level_db = value
        room.keyframe_insert("level_db", frame=frame)
    api.add_tapestry_cue(scene, "Room", "room", start=1, end=73)
    api.render(scene)
    levels = short_levels_db(cue_sound(scene, "Room"), RATE)
    assert levels[0] - levels[2] == pytest.approx(20, abs=0.7)
    api.remove_template(scene, step)
    scene.frame_set(40)
    assert api.render(scene) == []


def test_keyframes_move_with_the_only_cue_that_plays_their_template(scene, step):
    api.add_event_loop(scene, "steps", step)
    for frame, name in ((10, step), (20, "steps")):
        api.find_template(scene, name).keyframe_insert("pan", frame=frame)
    markers = [scene.timeline_markers.new(name, frame=frame) for name, frame in (("in", 1), ("out", 30))]
    api.add_tapestry_cue(scene, "Walk", "steps", start="in", end="out")
    api.add_tapestry_cue(scene, "Other", step, start=1, end=10)
    api.render(scene)
    for marker in markers:
        marker.frame += 100
    assert api.update(scene).moved == ["Walk"]
    assert [curve.keyframe_points[0].co.x for curve in compat.active_fcurves(scene)] == [10, 120]
    assert api.cue_status(scene, "Walk").state == "FRESH"


def test_an_analysed_event_is_an_instrument_in_tune_and_follows_its_keyframes(scene, tmp_path):
    api.analyse(scene, saved(tmp_path / "horn.wav", tone(311, 0.6) + tone(622, 0.6, 0.05) + noise(0.6, 1e-3)))
    horn = api.keep_part(scene, "sines", "horn")
    for frame, value in ((10, 0), (12, -12)):
        horn.level_db = value
        horn.keyframe_insert("level_db", frame=frame)
    api.add_motif(scene, "call", "A4:q E5:q", instrument="template:horn")
    api.add_cue(scene, "Call", start=1, end=25, expression="call").mix.reverb = 0
    api.render(scene)
    notes = [cue_sound(scene, "Call")[first : first + 12_000] for first in (5000, 29_000)]
    assert [peak_hz(note) for note in notes] == pytest.approx([440, 659.26], abs=1)
    assert level_db(notes[0]) - level_db(notes[1]) == pytest.approx(12, abs=0.3)
    scene.frame_set(20)
    assert api.render(scene) == []


def test_the_library_is_saved_in_the_blend_and_needs_no_other_file(blender, scene, tmp_path, step):
    api.add_tapestry_cue(scene, "Steps", api.add_event_loop(scene, "steps", step), start=1, end=49)
    api.render(scene)
    before = cue_sound(scene, "Steps")
    (tmp_path / "step.wav").unlink()
    blender.ops.wm.save_as_mainfile(filepath=str(tmp_path / "film.blend"))
    blender.ops.wm.open_mainfile(filepath=str(tmp_path / "film.blend"))
    scene = blender.context.scene
    assert api.render(scene) == []
    assert api.render(scene, force=True) == ["Steps"]
    assert np.array_equal(cue_sound(scene, "Steps"), before)


def test_a_rename_is_followed_and_a_template_in_use_stays(blender, scene, step):
    api.add_mixed_bag(scene, "bag", {step: 2})
    api.add_tapestry_cue(scene, "Cue", step, start=1, end=10)
    api.add_motif(scene, "a", "C4:q", instrument="template:step")
    api.find_template(scene, step).name = "bag"
    assert api.template_names(scene) == ["bag 2", "bag"]
    with pytest.raises(api.CuesmithError, match="played by cue 'Cue', motif 'a', template 'bag'"):
        api.remove_template(scene, "bag 2")
    copy = api.copy_template(scene, "bag")
    assert (copy.name, copy.members[0].template, copy.members[0].likelihood) == ("bag 3", "bag 2", 2)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"density": 5000}, r"from 0\.001 to 1000"),
        ({"densty": 5}, "Did you mean 'density'"),
        ({"distribution": "even"}, "gaussian, poisson"),
        ({"pitch_table": [0, "x"]}, "not 'x'"),
    ],
)
def test_bad_settings_add_nothing(scene, step, settings, message):
    with pytest.raises(api.CuesmithError, match=message):
        api.add_event_loop(scene, "loop", step, **settings)
    assert api.template_names(scene) == [step]


def test_any_name_survives_a_library_file(scene, tmp_path, step):
    name = api.find_template(scene, step).name = "足\u3000音 👨\u200d🔧 /=\\"
    path = api.export_templates(scene, tmp_path / "steps")
    assert api.import_templates(scene, path) == [f"{name} 2"]


def test_the_sidebar_s_buttons_build_a_cue(blender, scene, tmp_path):
    buttons = blender.ops.cuesmith
    compat.top_strips(scene).new_sound(
        "knock", str(saved(tmp_path / "k.wav", burst(0.1))), 1, 1
    ).select = True
    for kind in ("TRANSIENT", "LOOP", "BAG", "TIMELINE"):
        buttons.template_add(kind=kind)
    buttons.member_add(template="knock loop")
    buttons.member_add(template="knock")
    buttons.member_remove()
    assert [member.template for member in api.find_template(scene, "Timeline").members] == [
        "Bag",
        "knock loop",
    ]
    buttons.template_copy()
    buttons.template_remove()
    buttons.cue_add(source="TAPESTRY")
    buttons.layer_add(template="knock")
    scene.cuesmith.cues[0].tapestry.active_layer_index = 0
    buttons.layer_remove()
    assert [layer.template for layer in scene.cuesmith.cues[0].tapestry.layers] == ["knock"]
    assert api.render(scene) == ["Cue"]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda scene: api.add_timeline(scene, "t", ["step"]), "pairs of seconds and a template"),
        (lambda scene: api.add_event_loop(scene, "l", 5), "Give a template or its name"),
        (lambda scene: api.add_mixed_bag(scene, "b", "steps"), "no template called 'steps'"),
        (lambda scene: api.analyse(scene, None), "Give a path"),
        (lambda scene: api.analyse(scene, "a.wav", start_seconds="1"), "start_seconds must be"),
        (lambda scene: api.fill_gaps(scene, "take"), "Give a sound strip"),
    ],
)
def test_arguments_of_the_wrong_kind_are_named(scene, call, message):
    with pytest.raises(api.CuesmithError, match=message):
        call(scene)
    assert not api.template_names(scene)
