"""Puts a pack's motifs and mix into a scene, and takes out those that are no longer wanted."""

import re
from itertools import count
from typing import Any

import bpy

from ...engine.expression.names import names_in
from ...engine.packs.keys import moved_key
from ...engine.packs.material import pack_material
from ...engine.packs.model import Pack
from ...engine.score.model import DEFAULT_INSTRUMENT
from ...engine.score.notation_writer import motif_to_text
from ...engine.text import plain_text
from ..items import remove_item
from ..motifs import new_motif, remove_motif
from .record import PackRecord, checksum, pack_record

_MAX_STEM_CHARACTERS = 16


def add_motifs(scene: bpy.types.Scene, pack: Pack, semitones: int) -> PackRecord:
    """Equal motifs are shared. If any differs, all take other names."""
    words = re.findall(r"[^\W\d]\w*", plain_text(pack.header.name).lower()) or ["pack"]
    stem = words[-1][:_MAX_STEM_CHARACTERS]
    key = moved_key(pack.header.key, semitones)
    if semitones:
        stem += "_" + key.split()[0].replace("#", "s")
    _, unnamed = pack_material(pack, "", semitones)
    texts = {name: motif_to_text(motif, instrument=DEFAULT_INSTRUMENT) for name, motif in unnamed.items()}
    project = scene.cuesmith

    def is_free(name: str, text: str) -> bool:
        motif = project.motifs.get(name)
        return motif is None or (motif.kind, motif.instrument, motif.text) == (
            "NOTES",
            DEFAULT_INSTRUMENT,
            text,
        )

    prefixes = (f"{stem}{number if number > 1 else ''}_" for number in count(1))
    prefix = next(each for each in prefixes if all(is_free(each + name, texts[name]) for name in texts))
    for name, text in texts.items():
        if prefix + name not in project.motifs:
            new_motif(scene, prefix + name, text=text)
    outline, motifs = pack_material(pack, prefix)
    project.active_motif_index = project.motifs.find(outline.loop[0])
    checksums = {name: checksum(project.motifs[name]) for name in motifs}
    stand_ins = {name: voice.stand_in for name, voice in pack.voices.items()}
    return PackRecord(pack.header.name, key, prefix, outline._asdict(), checksums, stand_ins, [], "", [])


def drop_unused_motifs(scene: bpy.types.Scene, record: PackRecord) -> None:
    """Remove the motifs that a pack gave, unless they were edited or anything may still play them."""
    project = scene.cuesmith
    used: set[str] = set()
    for cue in project.cues:
        used.update(names_in(cue.score.expression, record.motifs)[0], (hit.motif for hit in cue.hits))
        if other := pack_record(cue):
            used.update(other.motifs)
    scripts = " ".join(
        [*(text.as_string() for text in bpy.data.texts), *(each.call for each in project.motifs)]
    )
    scripts = scripts.casefold()
    for name, given in record.motifs.items():
        motif = project.motifs.get(name)
        if motif and checksum(motif) == given and name not in used and name.casefold() not in scripts:
            remove_motif(scene, motif)


def set_mix(cue: Any, pack: Pack, before: PackRecord | None) -> None:
    """Scoring again with the same pack keeps the balance. Another pack brings its own voices."""
    mix, header = cue.mix, pack.header
    if before and before.pack == header.name:
        return
    for name in (name for name in (before.stand_ins if before else ()) if name in mix.voices):
        remove_item(mix, "voices", mix.voices.find(name), active_name="active_voice_index")
    mix.level_db = header.level
    if header.reverb is not None:
        mix.reverb = header.reverb
    for name, settings in pack.voices.items():
        voice = mix.voices.get(name) or mix.voices.add()
        voice.name, voice.pan = name, settings.pan
        voice.level_db = settings.level_db(is_sampled=mix.instruments != "BUILT_IN")
