"""Carries the new name of a motif or a hit into all that uses it. Users' scripts are theirs to edit."""

import json
import re
from collections.abc import Callable
from typing import Any

from ..engine.expression.renaming import Names, hit_spellings, rekeyed, with_hits_renamed, with_motifs_renamed
from .items import stored_json, unique_name
from .motifs import usable_motif_name
from .packs.record import pack_record, store_record
from .status import rendered_picture

_EDITED = -1
"""In place of a pack's checksum, so that a motif that the user has named is never cleared away."""


def _settle(item: Any, wish: str, items: Any) -> Names:
    """Give `item` a name like `wish` that no other has. Returns each item's name before and after."""
    old = item.known_name
    names = {other.name: other.name for other in items if other != item}
    item.known_name = unique_name(wish or old, names, separator="_")
    item.name = item.known_name
    return names | {old: item.name}


def _rewrite(owner: Any, name: str, change: Callable[[str], str]) -> None:
    if (text := change(getattr(owner, name))) != getattr(owner, name):
        setattr(owner, name, text)


def _rekey_counts(score: Any, motifs: Names, spellings: Names) -> None:
    for name in ("chosen_json", "pinned_json"):
        _rewrite(score, name, lambda text: text and json.dumps(rekeyed(stored_json(text), motifs, spellings)))


def _renamed(nested: list, names: Names) -> list:
    return [_renamed(each, names) if isinstance(each, list) else names.get(each, each) for each in nested]


def follow_motif(motif: Any) -> None:
    project, old = motif.id_data.cuesmith, motif.known_name
    names = _settle(motif, usable_motif_name(motif.name), project.motifs)
    new = motif.name
    if new == old:
        return
    for cue in project.cues:
        if (record := pack_record(cue)) is not None:
            record = record._replace(
                outline={role: _renamed(given, names) for role, given in record.outline.items()},
                motifs={
                    names.get(name, name): _EDITED if name == old else checksum
                    for name, checksum in record.motifs.items()
                },
                expression=with_motifs_renamed(record.expression, names),
            )
            store_record(cue, record)
        _rewrite(cue.score, "expression", lambda text: with_motifs_renamed(text, names))
        _rekey_counts(cue.score, names, {})
        for hit in cue.hits:
            _rewrite(hit, "motif", lambda name: names.get(name, name))
    if motif.kind == "LOOP":
        _follow_loop(project, old, new)


def _follow_loop(project: Any, old: str, new: str) -> None:
    """A recording is also an instrument, `loop:NAME`, and plays as a voice of its own name."""
    instrument = re.compile(rf"(\b(?i:loop)\s*:\s*){re.escape(old)}(?![^\s:;)\"])")
    places = [(motif, name) for motif in project.motifs for name in ("text", "instrument")]
    for cue in project.cues:
        voices = cue.mix.voices
        if old in voices and new not in voices:
            voices[old].name = new
        places += [
            (cue.tpl, "instrument"),
            *((each, key) for each in voices for key in ("name", "instrument")),
        ]
    for owner, name in places:
        _rewrite(owner, name, lambda text: instrument.sub(lambda match: match[1] + new, text))


def follow_hit(hit: Any) -> None:
    from ..engine.sonograph.progression import with_hit_renamed

    project, old = hit.id_data.cuesmith, hit.known_name
    cue = next(cue for cue in project.cues if hit in cue.hits.values())
    names = _settle(hit, " ".join(hit.name.split()), cue.hits)
    new = hit.name
    if new == old:
        return
    if (record := pack_record(cue)) is not None:
        expression = with_hits_renamed(record.expression, names)
        store_record(cue, record._replace(hits=_renamed(record.hits, names), expression=expression))
    _rekey_counts(cue.score, {}, hit_spellings(cue.score.expression, names))
    _rewrite(cue.score, "expression", lambda text: with_hits_renamed(text, names))
    _rewrite(cue.sonograph, "chords", lambda text: with_hit_renamed(text, old, new))
    if (picture := rendered_picture(cue)) is not None:
        frames = {names.get(name, name): frame for name, frame in picture.hits.items()}
        cue.render.picture_json = picture._replace(hits=frames).to_json()
    if (project.rules.bridge_cue_uid, project.rules.bridge_hit) == (cue.uid, old):
        project.rules.bridge_hit = new
