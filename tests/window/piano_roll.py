"""Scores a cut from the Add menu's operator, then edits a motif in the piano roll by mouse and keys."""

from fractions import Fraction

import bpy

from cuesmith.addon import api
from cuesmith.addon.host import compat, jobs
from cuesmith.addon.host.piano_roll.stance import stance
from cuesmith.addon.host.piano_roll.view import roll_in
from support.scenes import add_shots
from support.window import (
    click,
    drag,
    drive,
    in_sequencer,
    move,
    open_sequencer,
    press,
    region,
    screenshot,
    show_only_panels,
    show_sidebar,
    view_all,
    wait_until,
    window,
)

TEXT = "tune: C4:q E4 G4 r; bass: C2:w # typed"


def roll():
    with in_sequencer():
        return roll_in(bpy.context)


def in_window(x, y):
    return region().x + x, region().y + y


def at(beats, pitch):
    return in_window(roll().x_at(beats), roll().y_at(roll().rows.index(pitch) + 0.5))


def button(kind, voice=None):
    (rect,) = (
        rect
        for rect, target in roll().buttons
        if target.kind == kind and (not voice or target.voice[0] == voice)
    )
    return in_window((rect.left + rect.right) / 2, (rect.bottom + rect.top) / 2)


def tune():
    return [note[:4] for note in api.motif_notes(window().scene, "a").notes if note.voice == "tune"]


def edit():
    api.add_motif(window().scene, "a", TEXT)
    bpy.ops.ed.undo_push(message="Before the edits")
    yield 0.3
    yield from click(*at(3.2, 64))
    assert tune()[-1] == (3, 1, 64, 80), tune()
    yield from drag(at(3.3, 64), at(2.3, 62))
    assert (2, 1, 62, 80) in tune(), tune()
    yield from drag(at(2.98, 62), at(3.98, 62))
    assert (2, 2, 62, 80) in tune(), tune()
    yield from click(*in_window(roll().x_at(0) + 2, roll().lane.top - 1))
    assert tune()[0][3] > 115, tune()
    yield from press("RIGHTMOUSE", *at(1.5, 64))
    assert len(tune()) == 3, tune()
    yield from click(*at(0.4, 60))
    yield from press("UP_ARROW", *at(0.4, 60))
    yield from press("RIGHT_ARROW", *at(0.4, 60))
    assert tune()[0][:3] == (Fraction(1, 2), 1, 61), tune()
    assert window().scene.cuesmith.motifs["a"].text.endswith("bass: C2:w # typed")
    strips = len(compat.all_strips(window().scene))
    yield from press("A", *at(1, 58))
    yield from press("X", *at(1, 58))
    assert not tune() and len(compat.all_strips(window().scene)) == strips
    for _ in range(8):
        assert window().scene.cuesmith.motifs["a"].text != TEXT
        yield from press("Z", *at(1, 58), ctrl=True)
    assert window().scene.cuesmith.motifs["a"].text == TEXT


def show(name):
    motifs = window().scene.cuesmith.motifs
    window().scene.cuesmith.active_motif_index = motifs.find(name)
    yield 0.3


def steps():
    yield from open_sequencer()
    add_shots(window().scene, 1, 100, 260, 300, 480)
    window().scene.timeline_markers.new("door", frame=180)
    yield from view_all()
    yield from show_sidebar()
    yield from move(300, 500)
    with in_sequencer():
        bpy.ops.wm.call_menu(name="SEQUENCER_MT_add")
    yield from screenshot("packs-add")
    yield from press("ESC", 300, 500)
    with in_sequencer():
        bpy.ops.cuesmith.cut_score("INVOKE_DEFAULT", True, pack="Chase")
    yield from wait_until(lambda: not jobs.running(), "the render")
    assert api.cue_strips(window().scene, "Chase")
    show_only_panels("CUESMITH_PT_score_cut", "CUESMITH_PT_motifs")
    window().workspace.cuesmith.show_piano_roll = True
    yield from edit()

    yield from show("chase_b1")
    yield from click(*at(1, 79))
    yield from screenshot("roll")
    yield from click(*button("VOICE", "kit"))
    assert roll().has_drums
    yield from press("WHEELUPMOUSE", *at(0.1, 38), ctrl=True)
    assert stance.beats_shown < 16
    yield from screenshot("roll-drums")
    yield from move(900, 800)
    with in_sequencer():
        bpy.ops.wm.call_panel(name="CUESMITH_PT_motif_text")
    yield from screenshot("roll-text")
    yield from press("ESC", 900, 800)

    yield from show("a")
    window().scene.cuesmith.motifs["a"].notes_1 = "C2:h H2"
    edge = region("UI").x - 1
    yield from drag((edge, 800), (edge + region("UI").width - 200, 800))
    assert region("UI").width < 260
    yield from screenshot("roll-narrow")
    yield from show("chase_a1")
    bpy.context.preferences.view.ui_scale = 2
    yield 1
    yield from screenshot("roll-large")
    yield from click(*button("CLOSE"))
    assert roll() is None


drive(steps())
