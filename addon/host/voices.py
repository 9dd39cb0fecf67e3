"""The list of a cue's voices in the Mix panel."""

from typing import Any

import bpy

from ..engine.audio.catalog import instrument_label
from ..engine.errors import CuesmithError
from ..engine.job import Job
from . import compat, jobs
from .cues import cue_with_uid
from .describe import describe_job
from .items import remove_item
from .properties.cue import NOTE_SOURCES
from .timing import cue_timing

_NOT_SETTINGS = ("rna_type", "name", "written_instrument")


def list_voices(scene: bpy.types.Scene, cue: Any) -> None:
    """Bring `cue.mix.voices` up to date. A script has to run for that, which may be in the background."""
    if cue.source not in NOTE_SOURCES:
        raise CuesmithError(f"Cue '{cue.name}' is a {cue.source.lower()}, so it has no voices.")
    from .pipeline import cue_job

    if cue.source == "SCORE":
        list_motif_voices(cue, describe_job(scene, cue, cue_timing(scene, cue)))
        return
    find_scene, uid = jobs.scene_finder(scene), cue.uid

    def store(found: dict[str, list[str]]) -> None:
        if (cue := cue_with_uid(find_scene(), uid)) is not None:
            _store(cue.mix, found)

    jobs.start("audio.voices:composed_voices", {"job": cue_job(scene, cue)}, label=cue.name, on_done=store)


def list_motif_voices(cue: Any, job: Job) -> None:
    from ..engine.audio.voices import motif_voices

    _store(cue.mix, motif_voices(job))


def _store(mix: Any, found: dict[str, list[str]]) -> None:
    """A voice that has gone keeps its row if it has settings, as it may come back."""
    for index, voice in reversed(list(enumerate(mix.voices))):
        if voice.name not in found:
            voice.written_instrument = ""
            if _is_untouched(voice):
                remove_item(mix, "voices", index, active_name="active_voice_index")
    for name, instruments in found.items():
        voice = mix.voices.get(name)
        if voice is None:
            voice = mix.voices.add()
            voice.name = name
        voice.written_instrument = ", ".join(map(instrument_label, instruments))


def _is_untouched(voice: Any) -> bool:
    settings = (setting for setting in voice.bl_rna.properties if setting.identifier not in _NOT_SETTINGS)
    prefix = f"{voice.path_from_id()}."
    return all(getattr(voice, setting.identifier) == setting.default for setting in settings) and not any(
        fcurve.data_path.startswith(prefix) for fcurve in compat.active_fcurves(voice.id_data)
    )
