"""A project that uses every kind of cue, motif, anchor and template."""

import re

import bpy

from cuesmith.addon import api
from cuesmith.addon.host import compat

from .scenes import add_markers

_VIEW = re.compile(r"(heading|notes)_\d+")
"""The fields of a motif that only show a line of its text."""


def fill_project(scene, media):
    """`media` is a folder that `write_example_media` has filled."""
    ambience = media / "ambience.wav"
    clip = compat.top_strips(scene).new_movie("Clip", str(media / "clip.mp4"), 1, 1)
    voice = compat.top_strips(scene).new_sound("Voice", str(ambience), 2, 30)
    add_markers(scene, start=1, door=49, end=145)
    ball = bpy.data.objects.new("Ball", None)
    scene.collection.objects.link(ball)
    for frame, height in ((1, 2.0), (73, 0.0), (120, 1.0)):
        ball.location.z = height
        ball.keyframe_insert("location", index=2, frame=frame)

    api.add_background(scene, "room", ambience)
    api.add_transient(scene, "knock", ambience, start_seconds=0.48, end_seconds=0.6)
    api.add_event_loop(scene, "knocking", "knock")
    api.add_mixed_bag(scene, "bag", ["knock"])
    api.add_timeline(scene, "twice", [(0.0, "knock"), (0.5, "knock")])

    api.add_motif(scene, "a", "tune: C4:q E4; bass: C2:h")
    api.add_motif(scene, "b", "G4:q", instrument="template:knock")
    api.add_tpl_motif(scene, "c", "define up(p) is [note(p, 1) | note(p + 2, 1)]", "up(60)")
    api.add_loop(scene, "d", ambience, beats=2, seconds=1.0)

    score = api.add_cue(
        scene, "Score", start="start", end=api.strip_edge(clip, "end"), expression="a* b* @door c d*"
    )
    api.add_hit(scene, score, api.keyframe(ball, "location", 1), name="floor", kind="BEAT")
    api.add_hit(scene, score, api.strip_frame(clip, 100), name="sting", motif="b")
    api.add_tempo_point(scene, score, 5.0, 126.0)
    api.choose(scene, score, [1, 2, 3])
    api.pin_count(scene, score, "a*", 1)
    api.set_voice(scene, score, "bass", level_db=-3.0, pan=0.25)
    api.key_intensity(scene, score, 1, 0.4)
    api.key_intensity(scene, score, 100, 1.0)
    api.duck_under(scene, score, [voice])

    script = api.add_tpl_cue(
        scene, "Script", 'do loop(a) until event marker("door") then b', start="start", end=97
    )
    api.add_tpl_property(scene, script, ball, "location", array_index=2, name="height")

    api.add_sonograph(scene, "Edit", start=api.strip_edge(clip, "start"), end="door")
    api.add_sonograph(scene, "Still", start=49, end=73, picture=media / "picture.png")
    moving = api.add_sonograph(scene, "Paths", start=73, end=97)
    api.add_trajectory(scene, moving, path=[(0.1, 0.2), (0.9, 0.8)])

    woven = api.add_tapestry_cue(
        scene, "Woven", ["room", "knocking", "bag", "twice"], start="door", end="end", hits={"step": 80}
    )
    api.add_layer(scene, woven, "knock", on_hits=True)

    from_pack = api.score_cut(scene, "Playful", start="start", end="end", render=False)
    from_pack.mix.instruments = "BUILT_IN"


def stored_values(group):
    """Every property of a group, and of the groups inside it, as JSON data."""
    if isinstance(group, bpy.types.ID):
        return group.as_string() if isinstance(group, bpy.types.Text) else group.name
    if isinstance(group, bpy.types.PropertyGroup):
        names = (each.identifier for each in group.bl_rna.properties if each.identifier != "rna_type")
        return {name: stored_values(getattr(group, name)) for name in names if not _VIEW.fullmatch(name)}
    if group is None or isinstance(group, str | int | float):
        return group
    return sorted(group) if isinstance(group, set) else [stored_values(item) for item in group]
