"""Templates as JSON data: their kinds, their parameters, and the check of data from outside. No numpy.

    name, kind              a key of KINDS
    a key of PARAMETERS     a number or, in a job, [[seconds of the cue, value], ...]
    a key of CHOICES        one of its words
    pitch_table, time_table text: see tables.py
    file                    a sound reference, for the RECORDED kinds: see template_sound.py
    members                 [{"template": name, and keys of MEMBER_PARAMETERS}], for the GROUPS
    script                  ChucK source

Whatever is left out has its default.
"""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from ..errors import CuesmithError, LimitError
from ..suggest import did_you_mean
from .settings import require_in_range
from .tables import pitch_table, time_table

Spec = dict[str, Any]

KINDS = {
    "sines": "sinusoidal event",
    "transient": "transient",
    "background": "background",
    "loop": "loop",
    "timeline": "timeline",
    "bag": "mixed bag",
    "script": "script",
}
EVENTS = ("sines", "transient")
RECORDED = (*EVENTS, "background")
REPEATERS = ("loop", "bag")
GROUPS = (*REPEATERS, "timeline")
PITCHED = (*EVENTS, *GROUPS, "script")
_ALL = tuple(KINDS)
_LASTING = ("background", *GROUPS, "script")
_TWO_WEEKS = 14 * 86_400

MAX_MEMBERS = 10_000
MAX_NAME_LENGTH = 200
MAX_SCRIPT_LENGTH = 1_000_000
_NOT_IN_NAMES = re.compile(r"[\0-\x1f\x7f\ud800-\udfff]")
_NOT_TEXT = re.compile(r"[\0\ud800-\udfff]")


class Parameter(NamedTuple):
    label: str
    default: float
    low: float
    high: float
    kinds: tuple[str, ...]
    meaning: str
    takes_keys: bool = True


PARAMETERS = {
    "level_db": Parameter("Level", 0.0, -120, 48, _ALL, "Gain in dB"),
    "pan": Parameter("Pan", 0.0, -1, 1, _ALL, "From left, -1, to right, 1"),
    "reverb": Parameter("Reverb", 0.0, 0, 1, _ALL, "How much of it is sent to the hall"),
    "pitch_semitones": Parameter(
        "Pitch", 0.0, -120, 120, PITCHED, "Semitones up or down, with no change of length"
    ),
    "stretch": Parameter(
        "Stretch", 1.0, 0.001, 1000, PITCHED, "How many times as long it is, with no change of pitch"
    ),
    "length_seconds": Parameter(
        "Length", 0.0, 0, _TWO_WEEKS, _LASTING, "Seconds that it lasts. 0 lasts as long as the cue", False
    ),
    "root_pitch": Parameter(
        "Root", 60.0, 0, 135, EVENTS, "As an instrument: the MIDI note that plays it as it is", False
    ),
    "randomness": Parameter(
        "Randomness", 0.25, 0, 1, ("background",), "How freely the recording is reordered. 0 copies it"
    ),
    "similarity": Parameter(
        "Similarity", 0.3, 0, 1, ("background",), "How much of what came before must match at each step"
    ),
    "stop_level": Parameter(
        "Stop Level", 4, 1, 10, ("background",), "The last level of the tree that is learned. High is finer"
    ),
    "segment_seconds": Parameter(
        "Segment", 2.7, 0.02, 12, ("background",), "Seconds learned at once: long is smooth", False
    ),
    "density": Parameter("Density", 2.0, 0.001, 1000, REPEATERS, "Events a second"),
    "periodicity": Parameter("Periodicity", 0.5, 0, 1, REPEATERS, "1 is as even as a clock, 0 is random"),
    "pitch_spread_semitones": Parameter(
        "Pitch", 0.0, 0, 48, REPEATERS, "Each event is up to this many semitones higher or lower"
    ),
    "stretch_spread": Parameter(
        "Stretch", 1.0, 1, 16, REPEATERS, "Each event is up to this many times longer or shorter"
    ),
    "level_spread_db": Parameter(
        "Level", 0.0, 0, 48, REPEATERS, "Each event is up to this many dB louder or softer"
    ),
    "pan_spread": Parameter("Pan", 0.0, 0, 1, REPEATERS, "Each event is up to this far to a side"),
}
MEMBER_PARAMETERS = {
    "start_seconds": Parameter(
        "Start", 0.0, 0, _TWO_WEEKS, ("timeline",), "Seconds from the start of the timeline", False
    ),
    "level_db": Parameter("Level", 0.0, -120, 48, GROUPS, "Gain in this place, in dB", False),
    "likelihood": Parameter("Likelihood", 1.0, 0, 1000, ("bag",), "How often it is drawn, beside the others"),
    "randomness": Parameter("Randomness", 1.0, 0, 4, ("bag",), "Scales the bag's random ranges for this one"),
    "is_repeated": Parameter(
        "Repeat", True, 0, 1, ("bag",), "Draw it again and again. Otherwise it plays once, at any time", False
    ),
}


class Choice(NamedTuple):
    words: tuple[str, ...]
    """The first is the default."""
    kinds: tuple[str, ...]


CHOICES = {
    "distribution": Choice(("gaussian", "poisson"), REPEATERS),
    "note_length": Choice(("ring", "cut", "stretch"), EVENTS),
}
TABLE_KINDS = {"pitch_table": (*EVENTS, *GROUPS), "time_table": GROUPS}


def parameters_of(kind: str, table: Mapping[str, Parameter] = PARAMETERS) -> list[str]:
    """The names of the numbers that mean something for a kind of template."""
    return [name for name, parameter in table.items() if kind in parameter.kinds]


def settings_of(kind: str) -> list[str]:
    """The names of all that a kind of template can be given: numbers, choices and tables."""
    return [
        *parameters_of(kind),
        *(name for name, choice in CHOICES.items() if kind in choice.kinds),
        *(name for name, kinds in TABLE_KINDS.items() if kind in kinds),
    ]


def require_known(name: str, known: list[str], owner: str) -> None:
    if name not in known:
        hint = did_you_mean(name, known) or f" It has {', '.join(known)}."
        raise CuesmithError(f"{owner} has no setting '{name}'.{hint}")


def plain_name(wish: str) -> str:
    """What a template can keep of a name, with room left for a number after it."""
    return _NOT_IN_NAMES.sub("", wish)[: MAX_NAME_LENGTH - 10].strip()


def check_name(name: Any) -> None:
    if (
        not isinstance(name, str)
        or not name.strip()
        or len(name) > MAX_NAME_LENGTH
        or _NOT_IN_NAMES.search(name)
    ):
        raise CuesmithError(f"A template's name must be one line of 1 to {MAX_NAME_LENGTH} characters.")


def check_script(script: Any) -> None:
    if not isinstance(script, str) or len(script) > MAX_SCRIPT_LENGTH or _NOT_TEXT.search(script):
        raise CuesmithError(f"A script must be text of at most {MAX_SCRIPT_LENGTH:,} characters.")


def check_settings(kind: str, settings: Mapping[str, Any]) -> None:
    """Refuse names and values that a template of this kind cannot take."""
    for name, value in settings.items():
        require_known(name, settings_of(kind), f"A {KINDS[kind]}")
        if name in PARAMETERS:
            require_in_range(name, value, PARAMETERS[name].low, PARAMETERS[name].high)
        elif name in CHOICES:
            if value not in CHOICES[name].words:
                raise CuesmithError(f"{name} must be one of {', '.join(CHOICES[name].words)}, not {value!r}.")
        elif not isinstance(value, str):
            raise CuesmithError(f"{name} must be text, such as '1 2 3'.")
        else:
            (pitch_table if name == "pitch_table" else time_table)(value)


def check_members(kind: str, members: Any) -> None:
    """Refuse anything but a list of members that a group of this kind can hold."""
    if not isinstance(members, list) or not all(isinstance(member, dict) for member in members):
        raise CuesmithError("Its members are not a list of templates.")
    if len(members) > MAX_MEMBERS:
        raise LimitError(f"A {KINDS[kind]} holds at most {MAX_MEMBERS:,} members.")
    for member in members:
        check_name(member.get("template"))
        for name in member.keys() - {"template"}:
            require_known(name, parameters_of(kind, MEMBER_PARAMETERS), f"A member of a {KINDS[kind]}")
            require_in_range(name, member[name], MEMBER_PARAMETERS[name].low, MEMBER_PARAMETERS[name].high)
