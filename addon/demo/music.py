"""The demo's score: one cue that changes on the cuts, and one that follows the ball."""

import bpy

from .. import api
from .cut import Cut

MOTIFS = {
    "rise": "bell: p A5:q r E5 r; strings: p [A3 E4 B4]:w; piano: mp A3:e E4 B4 C#5 E5 C#5 B4 E4",
    "walk": "piano: mf A4:e C#5 E5 C#5 F#5:q E5; bass: A1:q. A1:e E2:q A1;"
    " pluck: r:e [A3 E4] r [A3 E4] r [A3 F#4] r [A3 E4]; hat:e*8; kick:q snare kick snare",
    "turn": "piano: mf D5:e F#5 E5 B4; bass: D2:q E2; pluck: r:e [D4 F#4] r [B3 E4];"
    " hat:e*4; kick:q snare:e snare",
    "plunge": "strings: f [F#3 C#4 A4]:w; piano: f [F#2 F#3]:q> F#4:e A4 C#5 A4 G#4 A4; bass: F#1:e*8;"
    " crash:w; kick:q*4",
    "rush": "strings: mf [D3 A3 F#4]:q [E3 B3 G#4]; piano: mf D5:e A4 E5 B4; bass: D2:e D2 E2 E2;"
    " lotom:e lotom midtom hitom",
    "home": "strings: mp [A3 E4 C#5]:h; piano: f [A2 A3 E4 A4 C#5]:h; bell: A5:h; bass: A1:h; crash:h@60",
    "stars": "bell: pp E6:q B5; strings: pp [A3 E4]:h",
    "knock": "mallets: f [A4 E5]:e; loblock:e",
}


def score(scene: bpy.types.Scene, cut: Cut) -> None:
    for name, text in MOTIFS.items():
        api.add_motif(scene, name, text)
    api.add_cue(
        scene,
        "Journey",
        start=api.strip_edge(cut.dawn, "start"),
        end=api.strip_edge(cut.night, "start", offset=24),
        hits={name: api.strip_edge(getattr(cut, name), "start") for name in ("city", "tunnel", "night")},
        expression="rise+ @city walk+ turn* @tunnel plunge rush* @night home",
        bpm=116,
    )
    bounce = api.add_cue(
        scene,
        "Bounce",
        start=api.strip_edge(cut.night, "start"),
        end=api.strip_edge(cut.night, "end"),
        expression="stars+",
        bpm=104,
    )
    for hit in api.hits_from_contacts(scene, bounce, scene, cut.ball.transform.path_from_id("offset_y")):
        hit.kind, hit.motif = "ONE_OFF", "knock"
    scene.cuesmith.active_cue_index = 0
