"""Follows docs/first-score.md in the Video Editing template, as a new user would."""

import tempfile
from pathlib import Path

import addon_utils
import bpy

from cuesmith.addon import api
from cuesmith.addon.host import compat, jobs
from cuesmith.addon.host.editors.screen import screen_in
from support.footage import shot, write_video
from support.window import (
    click,
    click_in_sidebar,
    drag,
    drive,
    find_in_sidebar,
    in_sequencer,
    move,
    press,
    region,
    screenshot,
    sequencer,
    show_only_panels,
    show_sidebar,
    view_all,
    wait_until,
    window,
)


def scene():
    return window().scene


def cue():
    return scene().cuesmith.cues[0]


def shown():
    with in_sequencer():
        return screen_in(bpy.context)


def middle(rect):
    return region().x + (rect.left + rect.right) / 2, region().y + (rect.bottom + rect.top) / 2


def on_timeline(frame, channel):
    x, y = region().view2d.view_to_region(frame, channel + 0.4, clip=False)
    return region().x + x, region().y + y


def type_text(text, x, y):
    """Into the field that has just been opened, in place of what it holds."""
    window().event_simulate("A", "PRESS", x=x, y=y, ctrl=True)
    for letter in text:
        window().event_simulate("A", "PRESS", unicode=letter, x=x, y=y)
    yield 0.3
    window().event_simulate("RET", "PRESS", x=x, y=y)
    window().event_simulate("RET", "RELEASE", x=x, y=y)
    yield 0.4


def type_in_sidebar(name, text):
    x, y = yield from find_in_sidebar(name)
    yield from click(x, y)
    yield from type_text(text, x, y)


def in_sync():
    yield from wait_until(lambda: not jobs.running() and not window().modal_operators, "the render")
    assert api.cue_status(scene(), cue()).state == "FRESH"


def score_the_cut(folder):
    footage = write_video(folder / "footage.avi", [frame for seed in range(3) for frame in shot(seed, 250)])
    with in_sequencer():
        bpy.ops.sequencer.movie_strip_add(filepath=str(footage), frame_start=1, channel=1, sound=False)
        bpy.ops.sequencer.set_range_to_strips()
    area = sequencer()
    edge = (area.x + area.width // 3, area.y + area.height + 1)
    yield from drag(edge, (edge[0], edge[1] + 330))
    yield from show_sidebar()
    yield from view_all()
    yield from screenshot("first-1-start")
    scene().cuesmith.scoring.pack, scene().cuesmith.scoring.use_shots = "Playful", True
    yield from click_in_sidebar("cut_score")
    yield from wait_until(lambda: scene().cuesmith.cues, "the cue")
    yield from in_sync()
    assert sorted(api.cue_status(scene(), cue()).picture.hits.values()) == [251, 501]
    yield from screenshot("first-2-scored")


def choose_and_re_edit():
    window().workspace.cuesmith.show_chooser = True
    yield 0.5
    best = api.cue_fit(scene(), cue()).counts
    change = shown().chooser.plane.view.choices.tempo_change
    others = (bar for bar in shown().chooser.bars if bar.spot.counts != best)
    yield from click(*middle(min(others, key=lambda bar: abs(change(bar.spot.length_beats))).cell))
    assert api.cue_fit(scene(), cue()).counts != best
    yield from screenshot("first-3-chooser")
    yield from press("RET", *middle(shown().chooser.plot))
    yield from in_sync()
    yield from press("ESC", *middle(shown().chooser.plot))

    movie = compat.all_strips(scene())["footage.avi"]
    setattr(movie, compat.RIGHT_HANDLE, 680)
    yield from screenshot("first-4-stale")
    yield from click_in_sidebar("cues_update")
    yield from in_sync()
    assert cue().render.length_frames == 679


def write_your_own():
    with in_sequencer():
        bpy.ops.cuesmith.cue_remove()
    scene().frame_current = 300
    x, y = map(round, on_timeline(300, 3))
    yield from press("M", x, y)
    yield from screenshot("first-5-marker")
    scene().timeline_markers[0].name = "door"
    show_only_panels("CUESMITH_PT_motifs")
    for notes in ("C4:e E4 G4 E4 A4:q G4", "f [C3 G3 E4 C5]:h; crash:h"):
        with in_sequencer():
            bpy.ops.cuesmith.motif_add()
        yield 0.5
        yield from type_in_sidebar("notes_0", notes)
    scene().cuesmith.motifs[-1].name = "crash"
    yield from screenshot("first-6-motifs")
    show_only_panels("CUESMITH_PT_cues", "CUESMITH_PT_score")
    with in_sequencer():
        bpy.ops.cuesmith.cue_add(source="SCORE")
    yield 0.5
    yield from type_in_sidebar("expression", "theme+ @door crash theme* crash")
    yield from click_in_sidebar("cues_update")
    yield from in_sync()
    piece = api.cue_piece(scene(), cue())
    crash = next(block for block in piece.score.blocks if block.motif == "crash")
    seconds = 299 * scene().render.fps_base / scene().render.fps
    assert abs(piece.tempo.beats_to_seconds(float(crash.start_beats)) - seconds) < 0.001
    assert {note.instrument for note in piece.score.notes} == {"piano", "drums"}
    yield from screenshot("first-7-own")


def steps():
    bpy.ops.wm.read_homefile(app_template="Video_Editing")
    yield 2
    addon_utils.enable("cuesmith")
    yield from move(600, 600)
    with tempfile.TemporaryDirectory() as folder:
        yield from score_the_cut(Path(folder))
        yield from choose_and_re_edit()
        yield from write_your_own()


drive(steps())
