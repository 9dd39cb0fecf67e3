"""The bpy module has no sound card, so a stand-in takes what Blender's real `aud` sounds would give one."""

import numpy as np
import pytest

from cuesmith.addon import api
from cuesmith.addon.host import audition
from cuesmith.addon.host.tapestry import live
from support.tapestry import RATE, onsets_after_silence, peak_hz, saved, short_levels_db, tone

TICK = round(live.TICK_SECONDS * RATE)


class Handle:
    def __init__(self, sound):
        self.samples, self.position, self.status = sound.data(), 0.0, 1

    def stop(self):
        self.status = 0


class SoundCard:
    rate = RATE

    def play(self, sound):
        self.handle = Handle(sound)
        return self.handle

    def lock(self):
        pass

    unlock = lock

    def listen(self, seconds):
        heard = []
        while len(heard) < round(seconds / live.TICK_SECONDS) and self.handle.status:
            first = int(self.handle.position * RATE)
            heard.append(self.handle.samples[first : first + TICK])
            self.handle.position = (first + TICK + 0.25) / RATE
            self.handle.status = int(first + TICK < len(self.handle.samples))
            live.tick()
        return np.concatenate(heard)


@pytest.fixture
def card(scene, monkeypatch):
    monkeypatch.setattr(audition, "_device", SoundCard())
    yield audition._device
    audition.stop()


def test_a_change_is_heard_within_a_tenth_of_a_second_and_stop_stops(blender, scene, card, tmp_path):
    api.analyse(scene, saved(tmp_path / "a.wav", tone(440, 1)))
    template = api.keep_part(scene, "sines", stretch=100)
    blender.ops.cuesmith.template_audition()
    before = card.listen(6)[3 * RATE :]
    assert np.abs(np.diff(before[:, 0], 2)).max() < 1.05 * 0.2 * (2 * np.pi * 440 / RATE) ** 2
    template.pitch_semitones, template.level_db = 12, -20
    after = card.listen(1)[2 * TICK :]
    assert peak_hz(after) == pytest.approx(880, abs=1)
    assert short_levels_db(after, TICK) == pytest.approx(short_levels_db(before, TICK)[0] - 20, abs=0.1)
    blender.ops.cuesmith.audition_stop()
    assert live.tick() is None


def test_a_cue_plays_from_the_playhead_with_its_script_and_survives_a_mistake(blender, scene, card, tmp_path):
    api.add_transient(scene, "tick", saved(tmp_path / "t.wav", np.full(200, 0.5)))
    api.add_chuck_script(scene, "score", 'while (true) { Tapestry.play("tick"); 400::ms => now; }')
    api.add_tapestry_cue(scene, "Cue", "score", start=1, end=73)
    scene.frame_current = 25
    blender.ops.cuesmith.tapestry_audition()
    api.find_template(scene, "tick").pitch_table = "half typed"
    assert onsets_after_silence(card.listen(5)) == pytest.approx([0.2, 0.6, 1.0, 1.4, 1.8], abs=0.001)
    assert live.tick() is None
