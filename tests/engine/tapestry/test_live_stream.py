import numpy as np

from cuesmith.addon.engine.tapestry.live import LiveStream
from support.tapestry import RATE, noise, recorded, rendered, tapestry_job

TICK = RATE // 20


def listen(stream, first, last):
    heard = []
    for position in range(first, last, TICK):
        stream.top_up(position)
        heard.append(stream.samples[position - stream.first :][:TICK])
    return np.concatenate(heard)


def test_live_sound_is_the_render_and_a_change_is_heard_within_50_ms(tmp_path):
    room = recorded(tmp_path, "room", "background", noise(1))
    softer = room | {"level_db": -20}
    whole = rendered(tapestry_job([room], 6))
    stream = LiveStream(tapestry_job([room], 6), [room], RATE)
    assert np.abs(listen(stream, RATE, 3 * RATE) - whole[RATE : 3 * RATE]).max() < 1e-6
    stream.change(tapestry_job([softer], 6), [softer], lambda: 3 * RATE)
    after = listen(stream, 3 * RATE, 7 * RATE)
    assert np.abs(after[:1000] - whole[3 * RATE :][:1000]).max() < 1e-6
    assert np.abs(after[TICK:] - whole[3 * RATE + TICK :] / 10).max() < 1e-6
