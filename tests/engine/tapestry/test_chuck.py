import numpy as np
import pytest

from cuesmith.addon.engine.errors import CuesmithError, LimitError
from support.tapestry import RATE, group, onsets_after_silence, peak_hz, recorded, rendered, tapestry_job


def script(text, **settings):
    return {"name": "score", "kind": "script", "script": text, "_is_allowed": True, **settings}


@pytest.fixture
def tick(tmp_path):
    return recorded(tmp_path, "Tick", "transient", np.full((24, 1), 0.5, np.float32))


def test_a_script_plays_changes_and_stops_templates_and_meets_hits(tick):
    text = """
        Tapestry.play(“tick”, 0, 1, -6.0206, 0);\r
        Tapestry.hits()[0] => now;
        if (Tapestry.hitNames()[0] == "the  door ") Tapestry.play("Tick");
        Tapestry.hits()[1] => now;
        Tapestry.set("pulse", "density", 10);
        Tapestry.ramp("pulse", "level_db", -20, 200::ms);
        Tapestry.play("pulse");
        250::ms => now;
        Tapestry.stop("pulse");
    """
    pulse = group("pulse", "loop", "Tick", periodicity=1)
    sound = rendered(tapestry_job([tick, pulse, script(text)], 3, hits=[('the "door"', 0.75), ("b", 2)]))
    onsets = onsets_after_silence(sound)
    assert onsets == pytest.approx([0, 0.75, 2, 2.1, 2.2], abs=1.5 / RATE)
    assert sound[np.round(onsets * RATE).astype(int), 0] == pytest.approx(
        [0.25, 0.5, 0.5, 0.158, 0.05], abs=0.002
    )


def test_a_script_on_a_timeline_adds_its_own_sound_the_same_each_time():
    text = "SinOsc s => dac; 0.2 => s.gain; Math.random2(300, 900) => s.freq; Tapestry.length() / 4 => now;"
    job = tapestry_job(
        [script(text), group("line", "timeline", {"template": "score", "start_seconds": 1})], 2
    )
    sound = rendered(job)
    assert np.flatnonzero(np.abs(sound[:, 0]) > 0.01)[[0, -1]] / RATE == pytest.approx([1, 1.5], abs=0.001)
    assert 300 <= peak_hz(sound) <= 900
    assert np.array_equal(sound, rendered(job))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1::second => now;\nSinOsk s => dac;", r"Script 'score', line 2, column 1: .*SinOsk"),
        (
            '100::ms => now; Tapestry.play("Tock");',
            r"at 0\.100 s: there is no template 'Tock'\. Did you mean",
        ),
        ('Tapestry.set("Tick", "density", 1);', "the transient 'Tick' has no setting 'density'"),
        ("int a[1];\n5 => a[3];", "failed: .*ArrayOutofBounds"),
    ],
)
def test_mistakes_name_their_place(tick, text, message):
    with pytest.raises(CuesmithError, match=message):
        rendered(tapestry_job([tick, script(text)], 1))


def test_a_script_that_never_ends_is_stopped():
    with pytest.raises(LimitError, match="time limit"):
        rendered(tapestry_job([script("while (true) {}", _time_limit_seconds=1)], 1))


def test_a_script_that_is_not_allowed_does_not_run(tmp_path):
    trace = tmp_path / "trace.txt"
    text = f'FileIO f; f.open("{trace.as_posix()}", FileIO.WRITE); f <= "ran"; f.close();'
    with pytest.raises(CuesmithError, match="Allow Scripts"):
        rendered(tapestry_job([script(text, _is_allowed=False)], 0.1))
    assert not trace.exists()
    rendered(tapestry_job([script(text)], 0.1))
    assert trace.read_text() == "ran"
