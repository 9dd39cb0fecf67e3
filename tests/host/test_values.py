import math

import pytest

from cuesmith.addon import api
from support.scenes import add_chase

SPAN = {"start": 1, "end": 50}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda scene: api.add_motif("Scene", "x", "C4"), "must be a scene"),
        (lambda scene: api.render(None), "must be a scene"),
        (lambda scene: api.add_motif(scene, "x", None), "text must be text"),
        (lambda scene: api.add_cue(scene, 3, **SPAN), "name must be text"),
        (lambda scene: api.add_cue(scene, "x", **SPAN, bpm="120"), "from 1 to 1000"),
        (lambda scene: api.add_cue(scene, "x", **SPAN, seed=-1), "seed must be a whole number"),
        (lambda scene: api.add_cue(scene, "x", **SPAN, expression="a\0b"), "expression must be text"),
        (lambda scene: api.add_cue(scene, "x", **SPAN, hits=["door"]), "hits must map"),
        (lambda scene: api.add_hit(scene, "Chase", 50, weight=math.nan), "weight must be from 0"),
        (lambda scene: api.remove_cue(scene, 0), "Give a cue or its name"),
        (lambda scene: api.remove_hit(scene, "Chase", scene.cuesmith.motifs[0]), "not a hit"),
        (lambda scene: api.render(scene.copy(), scene.cuesmith.cues[0]), "not a cue"),
        (lambda scene: api.add_tempo_point(scene, "Chase", 1, 5000), "from 1 to 1000"),
        (lambda scene: api.add_tempo_point(scene, "Chase", -1, 100), "from 0 up"),
        (lambda scene: api.choose(scene, "Chase", 3), "Give a list"),
        (lambda scene: api.pin_count(scene, "Chase", 0, 1.5), "whole number"),
        (lambda scene: api.solutions(scene, "Chase", 5), "from 0 to 1, not 5"),
    ],
)
def test_a_wrong_argument_is_named_and_changes_nothing(scene, call, message):
    cue, project = add_chase(scene), scene.cuesmith
    job_hash = api.cue_status(scene, cue).job_hash
    with pytest.raises(api.CuesmithError, match=message):
        call(scene)
    assert (project.cues.keys(), project.motifs.keys()) == (["Chase"], ["a", "b"])
    assert api.cue_status(scene, cue).job_hash == job_hash


def test_one_cue_will_do_for_a_list_and_none_is_rendered_twice(scene):
    cue = add_chase(scene)
    assert api.render(scene, cue) == ["Chase"]
    assert api.render(scene, [cue, "Chase"], force=True) == ["Chase"]


def test_cues_that_a_script_keeps_are_still_good_after_more_are_added(scene):
    kept = [api.add_cue(scene, "Cue", **SPAN) for _ in range(150)]
    assert kept == scene.cuesmith.cues.values()
