"""The Script panel, Go to Error, the property search and the Text Editor's templates."""

import bpy

from cuesmith.addon import api
from cuesmith.addon.host import jobs
from cuesmith.panels.tpl import CUESMITH_PT_tpl_performer, CUESMITH_PT_tpl_properties
from support import keying
from support.window import (
    drive,
    in_sequencer,
    move,
    open_sequencer,
    press,
    screenshot,
    show_sidebar,
    wait_until,
    window,
)


def unfold(*panels):
    for panel in panels:
        bpy.utils.unregister_class(panel)
        panel.bl_options = set()
        bpy.utils.register_class(panel)


def steps():
    unfold(CUESMITH_PT_tpl_properties, CUESMITH_PT_tpl_performer)
    yield from open_sequencer()
    scene = window().scene
    keying.add_ball(scene)
    scene.timeline_markers.new("doors", frame=50)
    cue = api.add_tpl_cue(scene, "Chase", api.add_tpl_example("first-cue"), start=1, end=97)
    yield from show_sidebar()
    with in_sequencer():
        bpy.ops.cuesmith.cues_update()
    yield from wait_until(lambda: not jobs.running(), "the render")
    assert api.cue_strips(scene, cue)
    yield from screenshot("tpl-panel")

    bpy.ops.ed.undo_push(message="Before the property")
    yield from move(400, 400)
    with in_sequencer():
        bpy.ops.cuesmith.script_property_add("INVOKE_DEFAULT")
    yield from screenshot("tpl-search")
    yield from press("RET", 400, 400)
    assert cue.tpl.properties.keys() == ["Ball location Z"]

    with in_sequencer():
        bpy.ops.ed.undo()
    yield 0.5
    scene = window().scene
    cue = scene.cuesmith.cues[0]
    assert not cue.tpl.properties

    motif = api.add_tpl_motif(scene, "tune", api.add_tpl_example("motifs"), "mel(D4)")
    motif.script.from_string(motif.script.as_string().replace("root + 4", "rot + 4"))
    cue.source = "SCORE"
    yield from screenshot("tpl-motif")
    cue.source = "TPL"

    script = cue.tpl.script
    good_text = script.as_string()
    script.from_string("# runs away\n  loop(rest(1/100000))")
    with in_sequencer():
        assert bpy.ops.cuesmith.script_check() == {"RUNNING_MODAL"}
    yield from wait_until(lambda: len(bpy.context.window_manager.windows) == 2, "the mistake to be shown")
    assert (script.current_line_index, script.current_character) == (1, 2)

    script.from_string(good_text.replace("loop(chase)", "loop(chaes)"))
    yield 2.2
    yield from screenshot("tpl-error")
    with in_sequencer():
        bpy.ops.cuesmith.script_show(script=script.name, line=18, column=52)
    yield 1.5
    editing = bpy.context.window_manager.windows[-1]
    (area,) = editing.screen.areas
    assert area.spaces.active.text == script
    assert script.current_line.body[script.current_character :].startswith("chaes")
    with bpy.context.temp_override(window=editing, area=area, region=area.regions[-1]):
        bpy.ops.wm.call_menu(name="CUESMITH_MT_tpl_templates")
    yield from screenshot("tpl-editor")
    with bpy.context.temp_override(window=editing, area=area):
        bpy.ops.cuesmith.script_add(example="echo")
    assert area.spaces.active.text.name == "echo.tpl"


drive(steps())
