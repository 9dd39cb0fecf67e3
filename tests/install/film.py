"""A two-second film with a cue of each source, which between them use every bundled package."""

import time
import wave

import bpy
import numpy as np
from extension import part

CUES = ["Score", "Sampled", "TPL", "Sonograph", "Tapestry"]
HAS_SOUND = bpy.app.build_options.audaspace
"""bpy 4.2 has none. There the cues are rendered, and then their strips are refused."""
_TIME_LIMIT_SECONDS = 240


def _write_media(folder):
    noise = np.random.default_rng(0).normal(0, 2000, 3 * 48000)
    with wave.open(str(folder / "air.wav"), "wb") as file:
        file.setparams((1, 2, 48000, 0, "NONE", ""))
        file.writeframes(noise.astype("<i2").tobytes())
    image = bpy.data.images.new("picture", 64, 64)
    image.generated_type = "COLOR_GRID"
    image.save(filepath=str(folder / "picture.png"))
    bpy.data.images.remove(image)


def add_cues(scene, folder):
    api = part("addon.api")
    _write_media(folder)
    scene.timeline_markers.new("in", frame=1)
    scene.timeline_markers.new("out", frame=49)
    span = {"start": "in", "end": "out"}
    api.add_motif(scene, "a", "C4:e E4:e", instrument="piano")
    api.add_cue(scene, "Score", expression="a*", **span)
    api.add_motif(scene, "b", "A4:q", instrument="gm:73")
    api.use_soundfont(scene, api.add_cue(scene, "Sampled", expression="b*", **span))
    api.add_tpl_cue(scene, "TPL", "loop(note(C4, Q))", **span)
    api.add_sonograph(scene, "Sonograph", picture=str(folder / "picture.png"), **span)
    api.add_background(scene, "air", str(folder / "air.wav"))
    api.add_chuck_script(scene, "script", 'Tapestry.play("air"); 2::second => now;')
    api.add_tapestry_cue(scene, "Tapestry", "script", **span)


def in_children(work):
    """Steps that wait for the tasks that `work` starts. Returns its result, and the children's number."""
    jobs = part("addon.host.jobs")
    with jobs.in_background() as batch:
        result = work()
    children = set()
    deadline = time.monotonic() + _TIME_LIMIT_SECONDS
    while batch.is_running:
        assert time.monotonic() < deadline, "the background processes did not end"
        if bpy.app.background:  # no timers run there
            jobs.poll()
        children |= {task.child.pid for task in jobs.running() if task.child}
        yield 0.05
    return result, len(children)


def _render_files(scene, cues):
    """Steps that render `cues`, each in a child process. Returns the file of each."""
    api = part("addon.api")
    report, child_count = yield from in_children(lambda: api.update(scene, cues, force=True))
    assert child_count >= len(cues), report.error_text
    if not HAS_SOUND:
        assert all("built without sound" in report.errors[cue] for cue in cues), report.error_text
        return [
            part("addon.host.storage").render_path(cue, api.cue_status(scene, cue).job_hash) for cue in cues
        ]
    assert not report.errors, report.error_text
    return [bpy.path.abspath(api.cue_strips(scene, cue)[0].sound.filepath) for cue in cues]


def render(scene, cues, *, seconds):
    """Steps that render `cues`, and check that they sound to their end."""
    import soundfile

    for cue, path in zip(cues, (yield from _render_files(scene, cues)), strict=True):
        samples, rate = soundfile.read(path)
        assert np.abs(samples[int((seconds - 0.5) * rate) : int(seconds * rate)]).max() > 0.003, cue
        if cue == "Sampled":
            spectrum = np.abs(np.fft.rfft(samples[:rate, 0]))
            assert abs(spectrum[:600].argmax() - 440) < 6, "the flute is not playing its A"


def compose(scene):
    """Steps that solve a preset in a child process. Returns the problem that the panel shows."""
    results = part("addon.host.rules.results")
    text, name = part("addon.engine.rules.presets").read_rules("all-interval")
    request = part("addon.host.rules.requests").text_request(scene, text, name, None)
    yield from in_children(lambda: results.start_search(scene, request))
    return scene.cuesmith.rules.problem
