"""job["mix"], read with its defaults. Every key may be left out. No numpy.

instruments        "BUILT_IN": `gm:` names play on the nearest built-in instrument
                   "SOUNDFONT": `gm:` and `sf:` names play from `soundfont` (the default if there is one)
                   "ALL_SAMPLED": so do the built-in names, except `click`
soundfont          a file reference
level_db           of the whole cue, where it has no loudness target
reverb             the send of the voices that set none, 0 to 1
reverb_seconds     the hall's decay time
voices             [{"name", "level_db", "pan", "reverb", "mute", "solo", "instrument", "enters", "leaves"}]
intensity          [[seconds, 0 to 1], ...], joined by straight lines
dynamics           how much of its velocity a note loses at intensity 0
fade_in_seconds, fade_out_seconds
loudness_lufs      the target, or None to leave the level alone
peak_limit_db      the true-peak limit, or None for none
ducking            see ducking.py
"""

from collections.abc import Iterable
from typing import NamedTuple

from ..job import Job
from .catalog import BUILT_IN_LABELS, CLICK

DEFAULT_REVERB = 0.25
DEFAULT_REVERB_SECONDS = 1.8
DEFAULT_DYNAMICS = 0.5
DEFAULT_PEAK_LIMIT_DB = -1.0
DEFAULT_DUCKING = {"depth_db": 12.0, "threshold_db": -40.0, "attack_seconds": 0.2, "release_seconds": 0.6}

Points = list[list[float]]
"""[seconds, value] pairs, joined by straight lines."""


class VoiceSettings(NamedTuple):
    name: str
    level_db: float | Points = 0.0
    pan: float | Points = 0.0
    reverb: float | None = None
    """None takes the cue's, or no reverb for a loop, which comes with its own."""
    mute: bool = False
    solo: bool = False
    instrument: str = ""
    """Plays the voice in place of the instrument it was written for."""
    enters: float = 0.0
    """The intensity from which the voice is fully in."""
    leaves: float = 1.0
    """The intensity above which it goes out."""


def voice_settings(job: Job) -> dict[str, VoiceSettings]:
    """The voices that the job has settings for, by name."""
    return {voice["name"]: VoiceSettings(**voice) for voice in job.get("mix", {}).get("voices", ())}


def heard_voices(job: Job, names: Iterable[str]) -> list[str]:
    """Each of `names` once, without the muted ones or, if any of them is solo, the others."""
    settings = voice_settings(job)
    voices = [settings.get(name, VoiceSettings(name)) for name in dict.fromkeys(names)]
    return [voice.name for voice in [voice for voice in voices if voice.solo] or voices if not voice.mute]


def is_sampled(instrument: str, choice: str) -> bool:
    """Whether an instrument plays from the SoundFont when job["mix"]["instruments"] is `choice`."""
    if instrument in BUILT_IN_LABELS:
        return choice == "ALL_SAMPLED" and instrument != CLICK
    return choice != "BUILT_IN" and instrument.startswith(("gm:", "sf:"))
