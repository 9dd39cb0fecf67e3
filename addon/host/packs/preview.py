"""Plays a taste of a pack, and leaves the scene as it is."""

import bpy

from ...engine.job import Job
from ...engine.packs.keys import semitones_to
from ...engine.packs.material import pack_material
from ...engine.score.model import DEFAULT_INSTRUMENT
from ...engine.score.notation_writer import motif_to_text
from ..mix import audition_mix
from ..timing import scene_frame_rate
from .library import load_pack


def preview_job(scene: bpy.types.Scene, name: str, key: str | None) -> Job:
    """The pack's first loop, the end of its finale and its ending."""
    pack = load_pack(name)
    header = pack.header
    outline, motifs = pack_material(pack, "m_", semitones_to(key, header.key) if key else 0)
    played = [motifs[each] for each in (outline.loop[0], *outline.finale[-1:], outline.ending[0])]
    mix = audition_mix(scene, {note.instrument for motif in played for note in motif.notes})
    voices = [
        {"name": name, "level_db": voice.level_db(is_sampled="soundfont" in mix), "pan": voice.pan}
        for name, voice in pack.voices.items()
    ]
    mix |= {"voices": voices, "level_db": header.level}
    specs = [
        {"name": motif.name, "kind": "notes", "text": motif_to_text(motif), "instrument": DEFAULT_INSTRUMENT}
        for motif in played
    ]
    return {
        "kind": "score",
        "sample_rate": scene.render.ffmpeg.audio_mixrate,
        "frame_rate": str(scene_frame_rate(scene)),
        "seconds": str(float(sum(motif.length_beats for motif in played)) * 60 / header.tempo),
        "seed": 0,
        "hits": [],
        "source": {
            "expression": " ".join(motif.name for motif in played),
            "tempo": [[0.0, header.tempo]],
            "options": {},
            "motifs": specs,
        },
        "mix": mix if header.reverb is None else mix | {"reverb": header.reverb},
    }
