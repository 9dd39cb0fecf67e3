"""Every panel's drawing code, in every state that a cue can be in."""

import bpy
import pytest

from cuesmith import operators, panels
from cuesmith.addon import api
from cuesmith.addon.host import properties, status_cache
from support.examples import write_example_media
from support.layout import draw_sidebar
from support.project import fill_project
from support.scenes import add_chase


def sidebar():
    status_cache.forget_statuses()
    return draw_sidebar()


def classes_of(modules):
    return [kind for module in modules for kind in getattr(module, "CLASSES", ())]


def test_every_panel_draws(scene, tmp_path):
    drawn = set(sidebar())
    write_example_media(tmp_path)
    fill_project(scene, tmp_path)
    project = scene.cuesmith
    api.render(scene)
    api.analyse(scene, tmp_path / "ambience.wav")
    for items, owner, index_name in (
        (project.cues, project, "active_cue_index"),
        (project.motifs, project, "active_motif_index"),
        (project.templates.entries, project.templates, "active_index"),
    ):
        for index in range(len(items)):
            setattr(owner, index_name, index)
            drawn |= set(sidebar())
    project.format_version += 1
    drawn |= set(sidebar())
    assert {
        kind.bl_rna.identifier for kind in classes_of(panels.MODULES) if issubclass(kind, bpy.types.Panel)
    } <= drawn


@pytest.mark.parametrize("source", ["SCORE", "TPL", "SONOGRAPH", "TAPESTRY"])
def test_a_new_cue_of_each_source_draws(scene, source):
    assert bpy.ops.cuesmith.cue_add(source=source) == {"FINISHED"}
    assert "Update Cues (1)" in sidebar()["CUESMITH_PT_cues"]


def test_the_panels_say_what_is_wrong(scene):
    cue = add_chase(scene)
    assert "Not rendered yet" in sidebar()["CUESMITH_PT_cues"]
    api.render(scene)
    assert "In sync" in sidebar()["CUESMITH_PT_cues"]
    scene.timeline_markers["door"].frame += 3
    assert "hit 'door' moved 3 frames later" in sidebar()["CUESMITH_PT_cues"]
    cue.score.expression = "a* (b"
    assert "column" in sidebar()["CUESMITH_PT_score"]
    scene.cuesmith.motifs["b"].text = "C4:q H9"
    assert "column 6" in sidebar()["CUESMITH_PT_motifs"]
    scene.timeline_markers.remove(scene.timeline_markers["end"])
    assert "Marker 'end' was deleted" in sidebar()["CUESMITH_PT_cues"]
    scene.cuesmith.format_version = 2
    assert "newer Cuesmith" in sidebar()["CUESMITH_PT_notice"]


def test_every_operator_and_setting_has_a_tooltip(blender):
    untold = [
        kind.bl_idname
        for kind in classes_of(operators.MODULES)
        if issubclass(kind, bpy.types.Operator) and not (kind.__doc__ or getattr(kind, "bl_description", ""))
    ]
    for kind in classes_of(properties.MODULES):
        for name in getattr(kind, "__annotations__", ()):
            declared = kind.bl_rna.properties[name]
            if declared.name != name and not declared.description:
                untold.append(f"{kind.__name__}.{name}")
    assert untold == []
