"""The whole job by simulated clicks: score a cut, choose another solution, drag a tempo point, re-edit,
update and undo. Then the same editors at a UI scale of 2, in a narrow sidebar, and while being disabled.
"""

import addon_utils
import bpy

from cuesmith.addon import api
from cuesmith.addon.host import audition, compat, jobs
from cuesmith.addon.host.editors.memory import state
from cuesmith.addon.host.editors.screen import screen_in
from cuesmith.operators.overlay.base import DragOperator
from support.editors import add_click_cue
from support.scenes import add_markers, add_shots
from support.window import (
    click,
    click_in_sidebar,
    drag,
    drive,
    in_sequencer,
    move,
    open_sequencer,
    press,
    region,
    resize_region,
    screenshot,
    sequencer,
    show_only_panels,
    show_sidebar,
    view_all,
    wait_until,
    window,
)

CUTS = (1, 260, 610, 900, 1201)
SHOT_COLOURS = ((0.1, 0.2, 0.4), (0.4, 0.25, 0.1), (0.1, 0.3, 0.25), (0.3, 0.15, 0.3))


def scene():
    return window().scene


def cue():
    return scene().cuesmith.cues[0]


def counts():
    return api.cue_fit(scene(), cue()).counts


def shown():
    with in_sequencer():
        return screen_in(bpy.context)


def in_window(x, y):
    return region().x + x, region().y + y


def middle(rect):
    return in_window((rect.left + rect.right) / 2, (rect.bottom + rect.top) / 2)


def on_timeline(frame, channel):
    return in_window(*region().view2d.view_to_region(frame, channel + 0.4, clip=False))


def button(*action):
    return middle(next(each.rect for each in shown().chooser.buttons if each.action == action))


def handle():
    return in_window(*shown().lane.place_of(shown().lane.tempos.active))


def points():
    return [(point.seconds, point.bpm, point.is_pinned) for point in cue().tempo_points]


def rendered():
    yield from wait_until(lambda: not jobs.running() and not window().modal_operators, "the render")
    assert api.cue_status(scene(), cue()).state == "FRESH"


def undo():
    yield from press("Z", *on_timeline(100, 3), ctrl=True)
    yield 0.3


def score_the_cut():
    for shot, colour in zip(add_shots(scene(), *CUTS), SHOT_COLOURS, strict=True):
        shot.color, shot.select = colour, False
    add_markers(scene(), door=610)
    scene().frame_end = CUTS[-1] + 150
    scene().cuesmith.scoring.pack = "Tender"
    sequencer().spaces.active.timeline_overlay.show_strip_source = False
    yield from show_sidebar()
    yield from view_all()
    yield from screenshot("job-1-empty")
    yield from press("A", *on_timeline(100, 3))
    yield from click_in_sidebar("cut_score")
    yield from wait_until(lambda: scene().cuesmith.cues, "the cue")
    yield from rendered()
    assert compat.left_frame(api.cue_strips(scene(), cue())[0]) == CUTS[0]
    yield from screenshot("job-2-scored")


def choose_another():
    yield from click_in_sidebar("show_chooser")
    plan = shown().chooser.plane.view.plan
    fullest = max(plan.sections, key=lambda section: len(section.unknowns)).index
    for _ in range(fullest):
        yield from click(*button("section", 1))
    assert cue().score.active_section == fullest + 1
    best, chooser = counts(), shown().chooser
    change = chooser.plane.view.choices.tempo_change
    other = min(
        (bar for bar in chooser.bars if bar.spot.counts != best),
        key=lambda bar: abs(change(bar.spot.length_beats)),
    )
    yield from move(*middle(other.cell))
    yield from screenshot("job-3-hover")
    yield from press("SPACE", *middle(other.cell))
    # Some builds have no aud, so the sound itself is checked in tests/host/editors.
    assert audition.is_under_way() and not window().screen.is_animation_playing and counts() == best
    audition.stop()
    yield 0.3

    yield from click(*middle(other.cell))
    assert counts() == other.spot.counts
    assert len(compat.selected_strips(scene())) >= len(CUTS) - 1, "the click reached the strips"
    frame = scene().frame_current
    for key in ("UP_ARROW", "DOWN_ARROW"):
        yield from press(key, *middle(other.cell))
        if counts() != other.spot.counts:
            break
    assert counts() != other.spot.counts and scene().frame_current == frame
    yield from undo()
    assert counts() == other.spot.counts
    assert state.pointer is None
    yield from press("RET", *button("update"))
    yield from rendered()
    yield from screenshot("job-4-chosen")


def move_and_close_the_chooser():
    before = shown().chooser
    x, y = middle(before.title_rect)
    yield from drag((x, y), (x - 200, y))
    assert shown().chooser.rect.left == before.rect.left - 200
    x, y = middle(shown().chooser.grip)
    yield from drag((x, y), (x + 100, y + 40))
    assert (shown().chooser.rect.width, shown().chooser.rect.height) == (
        before.rect.width + 100,
        before.rect.height - 40,
    )
    yield from press("ESC", *middle(shown().chooser.rect))
    assert shown().chooser is None


def drag_a_tempo_point():
    show_only_panels("CUESMITH_PT_cues", "CUESMITH_PT_tempo")
    yield 0.5
    yield from click_in_sidebar("show_tempo")
    wanted, (x, y) = cue().bpm, handle()
    yield from drag((x, y), (x, y - 15))
    assert cue().bpm < wanted - 2 and not points()
    x, y = in_window(*shown().lane.hint_place)
    yield from click(x, y + (16 if y > handle()[1] else -16))
    assert shown().lane.tempos.is_exact
    yield from undo()
    yield from undo()
    assert cue().bpm == wanted

    lane = shown().lane
    start = in_window(lane.x_at(10), lane.y_at(wanted))
    yield from click(*start)
    assert [(round(seconds), bpm) for seconds, bpm, _ in points()] == [(0, wanted), (10, wanted)]
    end = in_window(lane.x_at(15), lane.y_at(wanted + 7))
    yield from drag(start, end)
    dragged = points()
    assert abs(dragged[1][0] - 15) < 0.1 and abs(dragged[1][1] - wanted - 7) < 1.2, dragged
    yield from screenshot("job-5-tempo")

    yield from press("P", *handle())
    assert points()[1][2]
    yield from undo()
    yield from press("X", *handle())
    assert len(points()) == 1 and len(compat.all_strips(scene())) == len(CUTS)
    yield from undo()
    assert points() == dragged
    yield from press("RIGHTMOUSE", *handle())
    yield from screenshot("job-6-tempo-menu")
    yield from press("ESC", *handle())

    x, y = handle()
    yield from move(x, y)
    window().event_simulate("LEFTMOUSE", "PRESS", x=round(x), y=round(y))
    yield from move(x + 60, y - 25)
    assert points() != dragged
    yield from press("ESC", x + 60, y - 25)
    window().event_simulate("LEFTMOUSE", "RELEASE", x=round(x), y=round(y))
    assert points() == dragged
    yield from click_in_sidebar("cues_update")
    yield from rendered()


def re_edit_update_and_undo():
    def last_shot():
        return compat.all_strips(scene())[f"Shot {len(CUTS) - 1}"]

    sound = cue().render.job_hash
    yield from click(*on_timeline(1050, 1))
    assert compat.selected_strips(scene()) == [last_shot()]
    yield from drag(on_timeline(1050, 1), on_timeline(1150, 1))
    end = compat.right_frame(last_shot())
    assert end > CUTS[-1] + 40
    yield from wait_until(lambda: shown().band.boxes[0].outline.note == "stale", "the stale note", 10)
    assert shown().band.boxes[0].outline.gap_frames == CUTS[-1] - end
    yield from screenshot("job-7-stale")
    yield from click_in_sidebar("cues_update")
    yield from rendered()
    assert cue().render.length_frames == end - CUTS[0] and shown().band.boxes[0].outline.gap_frames == 0

    yield from undo()
    assert cue().render.job_hash == sound and api.cue_status(scene(), cue()).state == "STALE"
    yield from undo()
    assert compat.right_frame(last_shot()) == CUTS[-1] and api.cue_status(scene(), cue()).state == "FRESH"


def make_the_three_moves():
    """On a cue with more parts than a plane has axes."""
    other = add_click_cue(scene(), "a* b* c* d", 0, start=40, end=520)
    scene().cuesmith.active_cue_index = 0
    yield from wait_until(lambda: len(shown().band.boxes) == 2, "the second cue", 10)

    def title():
        rect = next(box.rect for box in shown().band.boxes if box.outline.name == "Cue")
        return in_window(rect.left + 60, rect.top - 6)

    def chosen():
        return api.cue_fit(scene(), other).counts

    x, y = title()
    frame, channel = map(int, region().view2d.region_to_view(x - region().x, y - region().y))
    (under,) = add_shots(scene(), frame - 30, frame + 30, channel=channel)
    under.select = False
    yield from click(x, y)
    assert under.select and scene().cuesmith.active_cue_index == 0, "a strip under the band keeps its clicks"
    compat.top_strips(scene()).remove(under)
    yield from click(*title())
    assert scene().cuesmith.active_cue_index == 1

    window().workspace.cuesmith.show_chooser = True
    yield 0.4
    place, (a, b, c) = middle(shown().chooser.plot), chosen()
    yield from press("RIGHT_ARROW", *place)
    assert chosen() == (a + 1, b, c)
    yield from press("PAGE_UP", *place)
    yield from click(*button("step", 2, 1))
    assert chosen() == (a + 1, b, c + 2)
    yield from press("DOWN_ARROW", *place, ctrl=True)
    assert {bar.spot.counts[1] for bar in shown().chooser.bars} == {b}
    yield from click(*button("turn", 1, True))
    assert {bar.spot.counts[0] for bar in shown().chooser.bars} == {a + 1}
    before = shown()
    yield from press("WHEELUPMOUSE", *place)
    assert (
        shown().chooser.window.rows[0] > before.chooser.window.rows[0]
        and shown().band.viewport == before.band.viewport
    )
    yield from press("HOME", *place)
    assert chosen() == (a, b, c)
    api.remove_cue(scene(), other)


def look_around():
    view = window().workspace.cuesmith
    view.show_chooser = view.show_streamers = view.show_punches = view.show_bar_lines = True
    view.property_unset("chooser_offset")
    view.property_unset("chooser_size")
    show_only_panels(
        "CUESMITH_PT_score", "CUESMITH_PT_arrangement", "CUESMITH_PT_tempo", "CUESMITH_PT_display"
    )
    sequencer().spaces.active.view_type = "SEQUENCER_PREVIEW"
    scene().frame_current = 590
    yield 1
    yield from resize_region("PREVIEW", 300)
    yield from resize_region("UI", 200)
    assert region("UI").width < 260
    yield from view_all()
    yield from screenshot("job-8-streamer-narrow")
    scene().frame_current = 610
    yield from move(300, 700)
    with in_sequencer():
        bpy.ops.wm.call_panel(name="SEQUENCER_PT_overlay")
    yield from screenshot("job-9-punch")
    yield from press("ESC", 300, 700)
    sequencer().spaces.active.view_type = "SEQUENCER"
    sequencer().spaces.active.show_region_channels = False
    bpy.context.preferences.view.ui_scale = 2
    yield 1
    yield from view_all()
    yield from screenshot("job-10-scale-2")
    before = counts()
    other = next(bar for bar in shown().chooser.bars if bar.spot.counts != before)
    yield from click(*middle(other.cell))
    assert counts() == other.spot.counts or shown().chooser.plane.stance.message
    view.show_tempo = False
    yield from screenshot("job-11-scale-2")


def disable_in_the_middle_of_a_drag():
    window().workspace.cuesmith.show_tempo = True
    window().workspace.cuesmith.show_chooser = False
    yield 0.5
    before = points()
    x, y = handle()
    yield from move(x, y)
    window().event_simulate("LEFTMOUSE", "PRESS", x=round(x), y=round(y))
    yield from move(x + 30, y - 20)
    assert DragOperator.running and points() != before
    addon_utils.disable("cuesmith")
    yield from move(x + 40, y - 30)
    window().event_simulate("LEFTMOUSE", "RELEASE", x=round(x), y=round(y))
    yield from screenshot("job-12-disabled")
    assert not any(window().modal_operators)
    keymaps = bpy.context.window_manager.keyconfigs.user.keymaps
    assert not [
        item for keymap in keymaps for item in keymap.keymap_items if "cuesmith" in item.idname.lower()
    ]
    addon_utils.enable("cuesmith")
    assert points() == before


def steps():
    yield from open_sequencer()
    yield from score_the_cut()
    yield from choose_another()
    yield from move_and_close_the_chooser()
    yield from drag_a_tempo_point()
    yield from re_edit_update_and_undo()
    yield from make_the_three_moves()
    yield from look_around()
    yield from disable_in_the_middle_of_a_drag()


drive(steps())
