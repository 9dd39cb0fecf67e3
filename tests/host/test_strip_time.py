"""StripTime against what Blender renders."""

import ctypes

import bpy
import pytest

from cuesmith.addon.host import compat
from cuesmith.addon.host.strip_internals import retiming_keys
from cuesmith.addon.host.strip_time import StripTime
from support import editing
from support.editing import editor, make_meta, move, trim


def trimmed(scene, strip):
    trim(strip, left=15, right=40)


def held_offsets(scene, strip):
    setattr(strip, compat.CONTENT_TRIM_START, 7)
    setattr(strip, compat.CONTENT_TRIM_END, 5)


def stretched_past_its_ends(scene, strip):
    trim(strip, left=5, right=compat.right_frame(strip) + 5)


def backwards(scene, strip):
    trim(strip, left=14, right=40)
    strip.use_reverse_frames = True


def in_moved_meta(scene, strip):
    meta = make_meta(scene, make_meta(scene, strip))
    move(meta, 6)
    trim(meta, left=20, right=40)


def set_speed(percent):
    def edit(scene, strip):
        with editor(scene, strip):
            bpy.ops.sequencer.retiming_segment_speed_set(speed=percent)

    edit.__name__ = f"speed_{percent}"
    return edit


def retiming_key_moved(scene, strip):
    with editor(scene, strip):
        bpy.ops.sequencer.retiming_key_add(timeline_frame=20)
    strip.retiming_keys[1].timeline_frame = 33


def freeze_frame(scene, strip):
    scene.frame_current = 22
    with editor(scene, strip):
        bpy.ops.sequencer.retiming_freeze_frame_add(duration=8)


def smooth_transition(key_frame, duration):
    def edit(scene, strip):
        with editor(scene, strip):
            bpy.ops.sequencer.retiming_key_add(timeline_frame=25)
            strip.retiming_keys[1].timeline_frame = key_frame
            strip.show_retiming_keys = True
            # Only a click selects a key, so this sets the flag that a click would.
            ctypes.c_int.from_address(strip.retiming_keys[1].as_pointer() + 8).value |= 16
            bpy.ops.sequencer.retiming_transition_add(duration=duration)
        assert [key.starts_transition for key in retiming_keys(strip)][:3] == [False, True, False]

    edit.__name__ = f"smooth_transition_at_{key_frame}"
    return edit


def retimed_meta(scene, strip):
    meta = make_meta(scene, strip)
    set_speed(37)(scene, meta)
    trim(meta, right=90)


def speed_control(mode, **settings):
    def edit(scene, strip):
        trim(strip, left=14, right=33)
        effect = compat.new_effect(compat.top_strips(scene), "Speed", "SPEED", 2, 14, 33, input1=strip)
        effect.speed_control = mode
        for name, value in settings.items():
            setattr(effect, name, value)
        return effect

    edit.__name__ = f"speed_control_{mode}"
    return edit


def keyed_speed_control(scene, strip):
    effect = speed_control("MULTIPLY")(scene, strip)
    for frame, factor in ((14, 0.3), (34, 1.9)):
        effect.speed_factor = factor
        effect.keyframe_insert("speed_factor", frame=frame)
    effect.speed_factor = 1  # Blender sums the curve anew only when the property is set.


def new_frame_rate(scene, strip):
    scene.render.fps = 30


EDITS = [
    trimmed,
    held_offsets,
    stretched_past_its_ends,
    backwards,
    in_moved_meta,
    set_speed(200),
    set_speed(70),
    retiming_key_moved,
    freeze_frame,
    smooth_transition(19, 7),
    smooth_transition(31, 8),
    retimed_meta,
    speed_control("STRETCH"),
    speed_control("MULTIPLY", speed_factor=0.73),
    speed_control("FRAME_NUMBER", speed_frame_number=5),
    keyed_speed_control,
    new_frame_rate,
]


@pytest.mark.parametrize("clip_rate", [24, 32])  # 4:3 never falls halfway between two frames
@pytest.mark.parametrize("edit", EDITS, ids=lambda edit: edit.__name__)
def test_source_frames_are_those_that_blender_renders(scene, tmp_path, edit, clip_rate):
    path = editing.numbered_movie(tmp_path, count=48, rate=clip_rate)
    strip = editing.import_movie(scene, path, start=10)
    edit(scene, strip)
    time = StripTime(scene, strip)
    shown = editing.numbers_shown(scene, tmp_path, time.left, time.right - 1)
    if bpy.app.version < (4, 5) and (len(compat.all_strips(scene)) > 1 or clip_rate != 24):
        # Older versions drop the fraction of a frame at each step on the way to the source.
        assert {frame: time.source_frame(frame) for frame in shown} == pytest.approx(shown, abs=2)
        return
    assert {frame: time.source_frame(frame) for frame in shown} == shown
    first_showing = {number: frame for frame, number in reversed(shown.items()) if frame >= 10}
    assert {number: time.frame_showing(number) for number in first_showing} == first_showing
