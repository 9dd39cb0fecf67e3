"""The staleness check on a feature-length timeline, and what one edit then renders."""

import statistics

import bpy

import cuesmith
from cuesmith.addon import api
from cuesmith.addon.host import compat, status_cache
from cuesmith.addon.host.anchors import Timeline

from .measure import Row, best_seconds

STRIPS, CUES, HITS_A_CUE, MINUTES, FPS = 2000, 60, 5, 90, 24


def make_feature() -> tuple[bpy.types.Scene, list]:
    """Sixty rendered cues of four voices, each over six shots, with a hit on every cut."""
    cuesmith.register()
    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    scene = bpy.context.scene
    scene.render.ffmpeg.audio_mixrate = 8000  # the renders only have to exist
    cuts = [round(index * MINUTES * 60 * FPS / STRIPS) for index in range(STRIPS + 1)]
    level = compat.top_strips(scene)
    shots = [compat.new_effect(level, f"Shot {n}", "COLOR", 1, cuts[n], cuts[n + 1]) for n in range(STRIPS)]
    for shot in shots[::10]:
        shot.keyframe_insert("blend_alpha", frame=compat.left_frame(shot))
    for name, text in {
        "intro": "one: C4:q G4; two: E4; three: G4; four: C3",
        "drive": "C4:q",
        "crash": "C5:q",
        "calm": "E4:q",
    }.items():
        api.add_motif(scene, name, text, instrument="click")
    timeline = Timeline(scene)
    for number in range(CUES):
        own = shots[number * (STRIPS // CUES) :][: HITS_A_CUE + 1]
        api.add_cue(
            scene,
            f"Cue {number}",
            start=api.strip_edge(own[0], "start"),
            end=api.strip_edge(own[-1], "end"),
            hits={f"cut{n}": api.strip_edge(shot, "start") for n, shot in enumerate(own[1:], 1)},
            expression="intro drive* @cut3 crash calm*",
            timeline=timeline,
        )
    api.render(scene)
    return scene, shots


def run() -> list[Row]:
    scene, shots = make_feature()
    shot = shots[30 * (STRIPS // CUES) + 2]

    def edit_and_check() -> None:
        setattr(shot, compat.LEFT_HANDLE, compat.left_frame(shot) + 1)
        status_cache.doubt_statuses()
        status_cache.scene_statuses(scene)

    def check_everything() -> None:
        status_cache.doubt_statuses()
        status_cache.scene_statuses(scene)
        while status_cache.check_more():
            pass

    def read_every_strip() -> None:
        for strip in compat.all_strips(scene):
            compat.left_frame(strip), compat.right_frame(strip), strip.channel

    check_everything()
    check_ms = statistics.median(best_seconds(edit_and_check, repeats=1) for _ in range(15)) * 1000
    whole_ms = best_seconds(check_everything, repeats=15) * 1000
    peer_ms = best_seconds(read_every_strip, repeats=15) * 1000
    rendered = api.render(scene)
    return [
        Row(
            f"Added to an edit by the staleness check: {STRIPS:,} strips, {CUES} cues of {HITS_A_CUE} hits",
            f"{check_ms:.1f} ms, {check_ms / peer_ms:.1f} times a Python loop that reads each strip's place",
            "under 10 ms",
            check_ms < 10,
        ),
        Row("The whole check, which the window spreads over the moments after", f"{whole_ms:.1f} ms"),
        Row("Cues rendered after trimming one shot", str(len(rendered)), "1", rendered == ["Cue 30"]),
    ]
