"""Runs each tab of the Rules panel in the background, keeps a result, undoes that, and stops a search."""

import bpy

from cuesmith.addon import api
from cuesmith.addon.host import jobs
from cuesmith.addon.host.rules.results import running_search
from cuesmith.panels.rules import CUESMITH_PT_rules, CUESMITH_PT_rules_search
from support.window import drive, in_sequencer, open_sequencer, screenshot, show_sidebar, wait_until, window


def show_only_rules():
    for name in dir(bpy.types):
        if name.startswith("CUESMITH_PT_"):
            bpy.utils.unregister_class(getattr(bpy.types, name))
    for panel in (CUESMITH_PT_rules, CUESMITH_PT_rules_search):
        panel.bl_options = set()
        bpy.utils.register_class(panel)


def project():
    return window().scene.cuesmith


def press(operator, **settings):
    with in_sequencer("UI"):
        operator("INVOKE_DEFAULT", True, **settings)


def compose(job):
    press(bpy.ops.cuesmith.rules_compose, job=job)
    assert running_search()
    yield from wait_until(lambda: not jobs.running(), job)


def steps():
    yield from open_sequencer()
    show_only_rules()
    yield from show_sidebar()
    yield from screenshot("rules-empty")
    scene = window().scene
    api.add_motif(scene, "theme", "C4:q E G E | F D C:h")
    for name, frame in {"in": 1, "door": 140, "out": 236}.items():
        scene.timeline_markers.new(name, frame=frame)
    api.add_cue(scene, "Chase", start="in", end="out", expression="theme* @door theme*")
    project().rules.result_count = 3

    yield from compose("BRIDGE")
    press(bpy.ops.cuesmith.result_keep)
    assert project().cues[0].score.expression == "theme* bridge @door theme*"
    with in_sequencer():
        bpy.ops.ed.undo()
    yield 0.5
    assert project().cues[0].score.expression == "theme* @door theme*" and len(project().motifs) == 1

    yield from compose("HARMONISE")
    assert len(project().rules.results) == 3
    yield from screenshot("rules-jobs")

    rules = project().rules
    rules.tab, rules.result_count, rules.time_limit_seconds = "LIBRARY", 100, 600
    rules.recipe.voices, rules.recipe.bars, rules.recipe.wish_single_climax = 2, 2, True
    press(bpy.ops.cuesmith.rules_compose, job="LIBRARY")
    yield from wait_until(lambda: running_search().share_done >= 0.03, "three results")
    yield from screenshot("rules-running")
    press(bpy.ops.cuesmith.rules_stop)
    yield from wait_until(lambda: not jobs.running(), "the stop")
    assert rules.was_cut_short and len(rules.results) >= 3
    yield from screenshot("rules-library")

    rules.recipe.low, rules.recipe.high = "F4", "A4"
    press(bpy.ops.cuesmith.rules_text_add)
    yield from compose("TEXT")
    assert "conflict" in rules.problem
    yield from screenshot("rules-text")


drive(steps())
