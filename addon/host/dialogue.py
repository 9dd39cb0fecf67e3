"""The strips that music ducks under."""

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from ..engine.errors import CuesmithError
from . import compat
from .compat import Strip
from .muting import is_muted
from .sounds import sound_reference

if TYPE_CHECKING:
    from .timing import CueTiming

_REACH_SECONDS = 10
"""Dialogue this far outside a cue can still bear on it, through the recovery or the last note's ring."""
_RETIMING_STEP_FRAMES = 6


def sound_strips_in(strips: Iterable[Strip]) -> list[Strip]:
    """The sound strips among `strips` and inside their meta strips, without those that play cues."""
    found = []
    for strip in strips:
        if strip.type == "META":
            found += sound_strips_in(compat.child_strips(strip))
        elif strip.type == "SOUND" and not strip.cuesmith_cue:
            found.append(strip)
    return found


def require_sound_strips(strips: Strip | Iterable[Strip]) -> list[Strip]:
    given = list(strips) if isinstance(strips, Iterable) else [strips]
    if all(hasattr(strip, "cuesmith_cue") for strip in given) and (found := sound_strips_in(given)):
        return found
    raise CuesmithError("Dialogue must be a sound strip that is not a cue. For a movie, use its sound strip.")


def mark_dialogue(strips: Strip | Iterable[Strip], *, is_dialogue: bool = True) -> None:
    """Mark sound strips as dialogue for every cue that ducks, or take the mark off."""
    for strip in require_sound_strips(strips):
        strip.cuesmith_is_dialogue = is_dialogue


def dialogue_strips(strips: Iterable[Strip]) -> list[Strip]:
    return [strip for strip in strips if strip.cuesmith_is_dialogue]


def describe_dialogue(timing: "CueTiming") -> list[dict[str, Any]]:
    """The dialogue that is heard around a cue, as engine/audio/ducking.py takes it."""
    timeline, rate = timing.timeline, float(timing.frame_rate)
    if __name__ not in timeline.memo:
        heard = (strip for strip in dialogue_strips(timeline.strips) if not is_muted(strip))
        timeline.memo[__name__] = sorted(
            map(timeline.time_of, heard), key=lambda time: (time.left, time.right)
        )
    reach = math.ceil(_REACH_SECONDS * rate)
    earliest, latest = math.floor(timing.start_frame) - reach, math.ceil(timing.end_frame) + reach
    clips = []
    for time in timeline.memo[__name__]:
        left, right = max(time.left, earliest), min(time.right, latest)
        if left >= right:
            continue
        changes_speed = len(getattr(time.strip, "retiming_keys", ())) > 2
        frames = [*range(left, right, _RETIMING_STEP_FRAMES if changes_speed else right - left), right]
        times = [
            [round(float(timing.seconds_at(frame)), 4), round(time.position_at(frame) / rate, 4)]
            for frame in frames
        ]
        try:
            clips.append({"file": sound_reference(time.strip), "times": times})
        except CuesmithError as error:
            raise CuesmithError(f"Dialogue strip '{time.strip.name}': {error}") from None
    return clips
