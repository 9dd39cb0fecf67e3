"""Makes a pack from a cue."""

import re
from pathlib import Path
from typing import Any

import bpy

from ...engine.audio.catalog import check_instrument
from ...engine.errors import CuesmithError
from ...engine.expression.arrange import arrange
from ...engine.files import write_text
from ...engine.packs.extraction import likely_key, score_parts
from ...engine.packs.material import Outline
from ...engine.packs.model import ROLES, SUFFIX, Header, Pack, Voice
from ...engine.packs.reader import parse_pack
from ...engine.packs.sections import MAX_NAME_CHARACTERS, check_pack_name
from ...engine.packs.writer import pack_to_text
from ...engine.score.model import Motif
from ...engine.score.signatures import checked_key
from ..cues import find_cue
from ..items import unique_name
from ..motifs import built_motif
from ..sounds import absolute_path
from ..sources.score import fitted
from ..tempo import wanted_tempo
from .library import store_pack
from .record import PackRecord, pack_record


def save_pack(
    scene: bpy.types.Scene,
    cue: Any,
    name: str,
    *,
    about: str = "",
    author: str = "",
    licence: str = "",
    key: str = "",
    path: str | Path | None = None,
    replace: bool = False,
) -> Path:
    """Save a score cue's motifs, tempo and balance as a pack: in the user's folder, or else at `path`."""
    cue, name = find_cue(scene, cue), " ".join(name.split())
    check_pack_name(name)
    record = pack_record(cue)
    if record and record.expression == cue.score.expression:
        parts = _pack_parts(scene, record)
    else:
        plan, _, fit = fitted(scene, cue)
        parts = score_parts(arrange(plan, fit.counts))
        stings = dict.fromkeys(hit.motif for hit in cue.hits if hit.kind == "ONE_OFF")
        parts["sting"] = [built_motif(scene, each) for each in stings]
    music = [motif for motifs in parts.values() for motif in motifs]
    key = checked_key(key) if key else record.key if record else likely_key(parts["ending"][0], music)
    mix = cue.mix
    tempo = float(wanted_tempo(cue).bpm_at(0))
    header = Header(name, about, author, licence, key, tempo, level=mix.level_db, reverb=mix.reverb)
    stand_ins = record.stand_ins if record else {}
    voices = {
        voice.name.lower(): _voice(voice, stand_ins.get(voice.name, 0.0), mix.instruments == "BUILT_IN")
        for voice in mix.voices
        if re.fullmatch(r"\w+(?: \w+)*", voice.name)
    }
    _check_portable(music, voices)
    text = pack_to_text(Pack(header, voices, _named_apart(parts)))
    parse_pack(text, "The new pack")
    if path is None:
        return store_pack(name, text, replace=replace)
    path = absolute_path(path)
    path = path if path.suffix.lower() == SUFFIX else Path(f"{path}{SUFFIX}")
    write_text(path, text)
    return path


def _voice(voice: Any, stand_in: float, is_built_in: bool) -> Voice:
    instrument = voice.instrument.strip() and check_instrument(voice.instrument)
    return Voice(instrument, voice.level_db - stand_in * is_built_in, voice.pan, stand_in)


def _pack_parts(scene: bpy.types.Scene, record: PackRecord) -> dict[str, list[Motif]]:
    """All that the pack gave, as the user has edited it, whether this cue plays it or not."""
    outline = Outline(**record.outline)
    names = {role: getattr(outline, role) for role in ROLES} | {"turn": [turn[-1] for turn in outline.turn]}

    def part(role: str, name: str) -> Motif:
        short = name.removeprefix(record.prefix)
        return built_motif(scene, name)._replace(name=short.rpartition("_")[0] if role == "turn" else short)

    return {role: [part(role, name) for name in names[role]] for role in ROLES}


def _check_portable(music: list[Motif], voices: dict[str, Voice]) -> None:
    written = (note.instrument for motif in music for note in motif.notes)
    for instrument in dict.fromkeys((*written, *(voice.instrument for voice in voices.values()))):
        if instrument.startswith(("loop:", "template:")):
            raise CuesmithError(f"A pack is text, so it cannot hold the recording that '{instrument}' plays.")


def _named_apart(parts: dict[str, list[Motif]]) -> dict[str, tuple[Motif, ...]]:
    taken: set[str] = set()

    def renamed(motif: Motif) -> Motif:
        name = unique_name(motif.name.lower()[: MAX_NAME_CHARACTERS - 4], taken, separator="")
        taken.add(name)
        return motif._replace(name=name)

    return {role: tuple(map(renamed, parts.get(role, ()))) for role in ROLES}
