import bpy
import mido
import numpy as np
import pytest
import soundfile

from cuesmith.addon import api
from cuesmith.addon.host import compat, status
from cuesmith.addon.host.motifs import built_motif
from cuesmith.addon.host.tpl.mistakes import cue_mistake, locate, missing_events
from support import editing, keying
from support.mixdown import heard_frames

DOOR = """define calm is [note(C4, H) | calm]; define chase is [note(G4, Q) | chase];
do calm until event marker("door") then chase"""


def cue_of(scene, script, **options):
    return api.add_tpl_cue(scene, "Cue", script, **{"start": 1, "end": 97, **options})


def frames(scene, cue, start=1):
    """(frame, pitch) of each note."""
    score, tempo, _ = api.cue_piece(scene, cue)
    return [
        (round(start + 24 * tempo.beats_to_seconds(float(n.start_beats)), 3), n.pitch) for n in score.notes
    ]


def test_a_cue_follows_its_marker_through_a_re_edit(scene, tmp_path):
    door, other = scene.timeline_markers.new("door", frame=42), scene.timeline_markers.new("other", frame=9)
    cue_of(scene, DOOR, instrument="click")
    assert api.render(scene) == ["Cue"]
    assert heard_frames(scene, tmp_path / "a.wav", 1, 96) == pytest.approx(
        [1, 25, 42, 54, 66, 78, 90], abs=0.01
    )
    other.frame = 20
    assert api.render(scene) == []
    door.frame = 71
    assert api.render(scene) == ["Cue"]
    assert heard_frames(scene, tmp_path / "b.wav", 1, 96) == pytest.approx([1, 25, 49, 71, 83, 95], abs=0.01)


def test_a_cue_that_only_moves_is_not_rendered_again(scene):
    markers = [
        scene.timeline_markers.new(name, frame=at) for name, at in (("in", 1), ("door", 9), ("out", 49))
    ]
    ball = keying.add_ball(scene)
    script = 'define keyframe is note(C4, S); do loop(note(60 + property("z"), Q)) until marker("door")'
    cue = cue_of(scene, script, start="in", end="out", instrument="click")
    api.add_tpl_property(scene, cue, ball, "location", array_index=2, name="z")
    api.render(scene)
    for marker in markers:
        marker.frame += 1000
    keying.retime(ball, lambda frame: frame + 1000)
    assert api.update(scene).moved == ["Cue"]
    keying.curve_of(ball).keyframe_points[1].interpolation = "LINEAR"
    assert api.render(scene) == ["Cue"]


def test_hits_arrive_by_name_on_the_tempo_curve(scene):
    script = 'define hit(name) is note(if name = "bang" then 1 else 2, Q)'
    cue = cue_of(scene, script, hits={"bang": 30, "thud": 50, "early": -5, "late": 500})
    api.add_tempo_point(scene, cue, 4, 200)
    assert frames(scene, cue) == [(30, 1), (50, 2)]


def test_cuts_are_where_the_rendered_picture_jumps(scene, tmp_path):
    movie = editing.numbered_movie(tmp_path)
    base = editing.add_movie(scene, movie, "Base")
    editing.trim(base, right=60)
    editing.split(scene, base, 10)
    cutaway = editing.add_movie(scene, movie, "Cutaway", start=-30, channel=3)
    editing.trim(cutaway, left=20, right=30)
    editing.make_meta(scene, cutaway)
    muted = editing.add_movie(scene, movie, "Muted", start=40, channel=5)
    muted.mute = True
    editing.add_movie(scene, movie, "Last", start=60)
    shown = editing.numbers_shown(scene, tmp_path, 1, 70)
    jumps = [frame for frame in range(2, 71) if shown[frame] != shown[frame - 1] + 1]
    cue = cue_of(scene, 'define cut(strip) is note(if strip = "Cutaway" then 1 else 2, S)')
    assert frames(scene, cue) == list(zip(jumps, [1, 2, 2], strict=True))


def test_a_fade_or_a_title_over_the_picture_is_no_cut(scene):
    editing.add_colour(scene, "Red", 1, 30).color = (1, 0, 0)
    editing.add_colour(scene, "Black", 30, 60)
    editing.add_colour(scene, "Fade", 20, 40, channel=2)
    compat.new_effect(compat.top_strips(scene), "Title", "TEXT", 3, 5, 70)
    assert frames(scene, cue_of(scene, "define cut is note(1, S)")) == [(30, 1), (60, 1)]


@pytest.mark.parametrize("in_nla", [False, True])
def test_a_property_is_read_as_blender_evaluates_it(scene, in_nla):
    ball = keying.add_ball(scene)
    if in_nla:
        strip = keying.push_down(ball, 5)
        strip.scale, strip.repeat = 0.75, 2
    cue = cue_of(scene, 'loop(note(60 + property("ball location z"), 1/12))')
    api.add_tpl_property(scene, cue, ball, "location", array_index=2)
    heights = [keying.height_at(scene, ball, frame) for frame in range(1, 97)]
    assert [pitch - 60 for _, pitch in frames(scene, cue)] == pytest.approx(heights, abs=1e-3)


def test_a_condition_holds_on_the_first_frame_that_meets_it(scene):
    ball = keying.add_ball(scene)
    cue = cue_of(scene, 'do rest(99) until property("height") < 1 then note(1, Q)')
    api.add_tpl_property(scene, cue, ball, "location", array_index=2, name="height")
    ball.name = "Renamed"
    assert frames(scene, cue) == [(next(f for f in range(1, 97) if keying.height_at(scene, ball, f) < 1), 1)]


def test_keyframes_arrive_through_scene_strips_and_cycles(scene):
    shot = bpy.data.scenes.new("Shot")
    ball = keying.add_ball(shot, [(1, 0.0), (11, 3.0), (21, 0.0)])
    keying.curve_of(ball).modifiers.new("CYCLES")
    editing.trim(compat.top_strips(scene).new_scene("Shot", shot, 1, 31), left=35, right=75)
    cue = cue_of(scene, 'define keyframe(name, value) is note(10 * value + property("z"), S)')
    api.add_tpl_property(scene, cue, ball, "location", array_index=2, name="z")
    assert frames(scene, cue) == [(41, 33), (51, 0), (61, 33), (71, 0)]


def test_properties_without_keys_and_those_that_cannot_be_read(scene):
    camera = keying.add_object(scene, "Camera", bpy.data.cameras.new("Camera"))
    cue = cue_of(scene, 'note(property("lens"), Q)')
    api.add_tpl_property(scene, cue, camera, "lens", name="lens")
    assert frames(scene, cue) == [(1, 50)]
    camera.driver_add("scale", 0)
    for path, reason in (
        ("lense", "no number at"),
        ("name", "no number at"),
        ("", "no number"),
        ("scale", "driver"),
    ):
        with pytest.raises(api.CuesmithError, match=reason):
            api.add_tpl_property(scene, cue, camera, path)
    assert len(cue.tpl.properties) == 1
    bpy.data.objects.remove(camera)
    with pytest.raises(api.CuesmithError, match="Property 'lens': It has no owner"):
        api.render(scene)


def test_a_midi_file_performs_at_its_own_tempo_or_the_cues(scene, tmp_path):
    moves = [mido.Message("note_on", note=70, time=480), mido.Message("note_off", note=70, time=480)]
    moves += [mido.Message("control_change", control=64, value=depth, time=240) for depth in (30, 90, 127, 0)]
    mido.MidiFile(tracks=[mido.MidiTrack(moves)]).save(tmp_path / "keys.mid")
    script = "define keydown(k) is note(k, S); define pedal(n) is note(n, S); define pedalup is note(2, S)"
    cue = cue_of(scene, script, bpm=80, performer=tmp_path / "keys.mid")
    assert frames(scene, cue) == [(13, 70), (37, 1), (49, 2)]
    cue.tpl.performer_follows_tempo = True
    assert frames(scene, cue) == [(19, 70), (55, 1), (73, 2)]


def test_scripts_and_expressions_share_motifs(scene):
    api.add_motif(scene, "a", "C4:q")
    api.add_tpl_motif(scene, "up", "define rise(n) is repeat i from 1 to n in a(transpose: i)", "rise(2)")
    score_cue = api.add_cue(scene, "Score", start=1, end=49, expression="up*")
    assert frames(scene, score_cue) == [(1, 61), (13, 62), (25, 61), (37, 62)]
    assert frames(scene, cue_of(scene, "[a | up]")) == [(1, 60), (13, 61), (25, 62)]


def test_a_tapestry_template_sounds_on_a_marker(scene, tmp_path):
    knock = np.cos(np.arange(960) * 0.3) * np.linspace(0.5, 0, 960)
    soundfile.write(tmp_path / "knock.wav", knock, 48000)
    api.add_transient(scene, "Door Knock", tmp_path / "knock.wav")
    for frame in (13, 62):
        scene.timeline_markers.new("knock", frame=frame)
    cue_of(scene, 'define marker is template("door knock", Q)').mix.reverb = 0
    api.render(scene)
    assert heard_frames(scene, tmp_path / "out.wav", 1, 96) == pytest.approx([13, 62], abs=0.05)


def test_what_is_refused_leaves_nothing_behind(scene):
    with pytest.raises(api.TextError, match="line 1, column 1"):
        cue_of(scene, "[note(C4, Q)")
    with pytest.raises(api.CuesmithError, match="no marker named"):
        cue_of(scene, "note(C4, Q)", end="nowhere")
    with pytest.raises(api.LimitError, match="must end"):
        api.add_tpl_motif(scene, "m", "loop(rest(100))")
    assert not [*bpy.data.texts, *scene.cuesmith.cues, *scene.cuesmith.motifs]


def test_a_cue_is_fresh_after_reopening(scene, tmp_path):
    cue = cue_of(scene, 'do note(C4, W) until property("z") < 1', instrument="click")
    api.add_tpl_property(scene, cue, keying.add_ball(scene), "location", array_index=2, name="z")
    api.render(scene)
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "cue.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "cue.blend"))
    scene = bpy.context.scene
    scene.cuesmith.cues[0].tpl.script.name = "Renamed"
    assert api.render(scene) == []
    scene.cuesmith.cues[0].tpl.script.from_string("note(D4, Q)")
    assert api.render(scene) == ["Cue"]


@pytest.mark.parametrize(
    ("line", "culprit", "needs_playing"),
    [
        ("/* é♯ */ note(C4, Q) ]", "]", False),
        ("/* é♯ */ nite", "nite", False),
        ("/* é♯ */ rest(-1)", "-1", True),
    ],
)
def test_go_to_error_puts_the_cursor_on_it(scene, line, culprit, needs_playing):
    cue = cue_of(scene, "rest(1)")
    script = cue.tpl.script
    script.from_string(f"# first\n{line}\n# last")
    if needs_playing:
        api.update(scene)
    location = locate(scene, cue_mistake(status.check_cue(scene, cue)))
    bpy.ops.cuesmith.script_show(script=location.script.name, line=location.line, column=location.column)
    assert (script.current_line_index, script.current_character) == (1, line.index(culprit))
    script.cursor_set(0)
    with pytest.raises(RuntimeError, match="line 2"):
        bpy.ops.cuesmith.script_check()
    assert (script.current_line_index, script.current_character) == (1, line.index(culprit))


def test_an_error_in_a_motifs_script_leads_to_that_script(scene):
    motif = api.add_tpl_motif(scene, "m", "note(C4, Q)")
    motif.script.from_string("\nnote(C4)")
    with pytest.raises(api.TextError) as caught:
        built_motif(scene, motif)
    assert locate(scene, str(caught.value)) == (motif.script, 2, 1)


def test_a_misspelt_or_unquoted_marker_is_pointed_out(scene):
    scene.timeline_markers.new("doors", frame=42)
    job = status.check_cue(scene, cue_of(scene, DOOR)).job
    assert missing_events(scene, job) == ["No marker \"door\" falls within this cue. Did you mean 'doors'?"]
    job = status.check_cue(scene, cue_of(scene, "do rest(9) until event marker(doors)")).job
    (sentence,) = missing_events(scene, job)
    assert sentence.endswith('write marker("doors").')


def test_every_example_plays_from_the_buttons(scene, tmp_path):
    keys = [mido.Message("note_on", note=key, time=120) for key in (1, 60, 62, 64, 65)]
    mido.MidiFile(tracks=[mido.MidiTrack(keys)]).save(tmp_path / "keys.mid")
    keying.add_ball(scene)
    cue = cue_of(scene, "rest(1)", performer=tmp_path / "keys.mid", hits={"bang": 30})
    bpy.ops.cuesmith.script_property_add(channel="0")
    cue.tpl.properties["Ball location Z"].name = "height"
    assert len(api.tpl_examples()) >= 8
    for example in api.tpl_examples():
        bpy.ops.cuesmith.script_add(example=example, use="CUE")
        assert cue.tpl.script.name == f"{example}.tpl"
        assert bpy.ops.cuesmith.script_check() == {"FINISHED"}
        assert frames(scene, cue), example
    bpy.ops.cuesmith.script_property_remove()
    assert not cue.tpl.properties


def test_a_new_cue_from_the_add_menu_plays_at_once(scene):
    editing.add_colour(scene, "Shot", 1, 49).select = True
    bpy.ops.cuesmith.cue_add(source="TPL")
    assert len(frames(scene, scene.cuesmith.cues[0])) > 4
