import numpy as np
import pytest
import soundfile

from cuesmith.addon import api
from cuesmith.addon.host import compat
from support.mixdown import mixdown
from support.tapestry import (
    RATE,
    level_db,
    noise,
    octave_levels_db,
    placed,
    saved,
    short_levels_db,
    snr_db,
    tone,
)

FRAME = RATE // 24


def location(scene, path, samples, frame, *, channel=1, rate=RATE):
    return compat.top_strips(scene).new_sound(path.stem, str(saved(path, samples, rate)), channel, frame)


def heard(scene, tmp_path, last_frame):
    mixdown(scene, tmp_path / "mix.wav", 1, last_frame)
    return soundfile.read(tmp_path / "mix.wav")[0]


def spans(scene, names):
    return [api.cue_status(scene, name).picture[:2] for name in names]


@pytest.mark.parametrize(("channels", "rate", "pan"), [(1, 44_100, 0.0), (1, RATE, 0.5), (2, RATE, 0.0)])
def test_one_button_fills_the_gap_at_the_level_that_blender_plays(
    blender, scene, tmp_path, channels, rate, pan
):
    room = noise(3, channels=channels, rate=rate)
    strips = [location(scene, tmp_path / "røom 1.wav", room, frame, rate=rate) for frame in (1, 145)]
    for strip in strips:
        strip.volume, strip.pan, strip.select = 0.5, pan, True
    assert blender.ops.cuesmith.gaps_fill() == {"FINISHED"}
    mix = heard(scene, tmp_path, 216)
    own, fill = mix[: 72 * FRAME], mix[72 * FRAME : 144 * FRAME]
    assert np.abs(octave_levels_db(fill) - octave_levels_db(own))[1:].max() < 1
    assert [level_db(side) for side in fill.T] == pytest.approx([level_db(side) for side in own.T], abs=0.4)
    assert short_levels_db(mix[: 215 * FRAME], 960).min() > short_levels_db(own, 960).min() - 1.5


def test_the_fill_turns_one_room_into_the_next_and_follows_a_re_edit(scene, tmp_path):
    loud = location(scene, tmp_path / "loud.wav", noise(2, 0.1, channels=2), 1)
    soft = location(scene, tmp_path / "soft.flac", noise(2, 0.03, channels=2, seed=1), 97)
    names = api.fill_gaps(scene, [loud, soft])
    setattr(soft, compat.CONTENT_START, 145)
    assert api.render(scene) == names
    assert spans(scene, names) == [(49, 145)]
    levels = short_levels_db(heard(scene, tmp_path, 192), 4 * FRAME)
    assert levels[[12, 35]] == pytest.approx([-20, -30.5], abs=1)
    with pytest.raises(api.CuesmithError, match="no unfilled gap"):
        api.fill_gaps(scene, [loud, soft])


def test_words_and_what_is_trimmed_away_are_not_learned(scene, tmp_path):
    take = noise(6, 0.01, channels=2) + placed(tone(300, 0.5), [2.5, 4], 6)
    take[:RATE] = noise(1, 0.3)
    strip = location(scene, tmp_path / "take.wav", take, 1)
    setattr(strip, compat.LEFT_HANDLE, 30)
    scene.frame_end = 240
    assert spans(scene, api.fill_gaps(scene, strip)) == [(145, 241)]
    assert short_levels_db(heard(scene, tmp_path, 240)[145 * FRAME : 239 * FRAME], 4800) == pytest.approx(
        -40, abs=1.5
    )


def test_the_playhead_the_channel_and_the_range_choose_the_gaps(scene, tmp_path):
    first, *_ = (location(scene, tmp_path / "room.wav", noise(1), frame) for frame in (11, 51, 101))
    room_tone = location(scene, tmp_path / "tone.wav", noise(1), 300, channel=3)
    scene.frame_end, scene.frame_current = 150, 80
    assert spans(scene, api.fill_gaps(scene, room_tone)) == [(75, 101)]
    names = api.fill_gaps(scene, first, where="channel")
    assert spans(scene, names) == [(1, 11), (35, 51), (125, 151)]
    mix = heard(scene, tmp_path, 150)
    assert snr_db(mix[34 * FRAME : 44 * FRAME], mix[124 * FRAME : 134 * FRAME]) < 0
    scene.use_preview_range, scene.frame_preview_start, scene.frame_preview_end = True, 20, 29
    assert spans(scene, api.fill_gaps(scene, first, where="RANGE")) == [(20, 30)]


def test_a_refused_fill_leaves_nothing_behind(blender, scene, tmp_path):
    assert not blender.ops.cuesmith.gaps_fill.poll()
    good = location(scene, tmp_path / "good.wav", noise(1), 1)
    with pytest.raises(api.CuesmithError, match="'silent' is silent"):
        api.fill_gaps(scene, [good, location(scene, tmp_path / "silent.wav", 0 * noise(1), 50)])
    assert not scene.cuesmith.cues
    assert not api.template_names(scene)


def test_a_strip_in_a_muted_channel_covers_no_gap(scene, tmp_path):
    take = location(scene, tmp_path / "take.wav", noise(1), 1)
    location(scene, tmp_path / "later.wav", noise(1), 73, channel=2)
    location(scene, tmp_path / "unheard.wav", noise(1), 37, channel=3)
    scene.sequence_editor.channels[3].mute = True
    scene.frame_current = 40
    assert spans(scene, api.fill_gaps(scene, take)) == [(25, 73)]
