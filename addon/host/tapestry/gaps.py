"""Gaps in the location sound, filled with ambience that is learned from the strips beside them."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import bpy

from ...engine.errors import CuesmithError
from .. import compat
from ..anchors import Target, Timeline, strip_edge
from ..animation import find_fcurve
from ..cues import add_cue, enum_choice
from ..dialogue import sound_strips_in
from ..migrations import open_for_writing
from ..muting import is_muted
from ..status import rendered_picture
from ..strip_time import StripTime
from ..timing import MAX_CUE_HOURS, scene_frame_rate
from .layers import add_layer
from .library import remove_template
from .recordings import add_background, recording_span

PLACES = (
    (
        "AUTO",
        "Nearest Gap",
        "Between the selected strips; for one, the gap under the playhead or beside it",
        0,
    ),
    (
        "CHANNEL",
        "All Gaps in the Channel",
        "Every gap in the selected strips' channels, in the frame range",
        1,
    ),
    ("RANGE", "Whole Range", "All of the preview range, or of the frame range", 2),
)
_LEARNED_SECONDS = 20.0
_MONO_DB = -3.0103
"""Blender shares a mono strip's power between the speakers, where a template gives it whole to each."""


class Gap(NamedTuple):
    start: int
    end: int
    before: StripTime | None = None
    after: StripTime | None = None


def _gaps_among(times: Iterable[StripTime], first: float, last: float) -> list[Gap]:
    """The frames that none of `times` covers. Gaps that are open at one end stop at `first` or `last`."""
    gaps: list[Gap] = []
    before = None
    for time in sorted(times, key=lambda time: time.left):
        gaps.append(Gap(before.right if before else round(first), time.left, before, time))
        before = time if before is None or time.right > before.right else before
    gaps.append(Gap(before.right if before else round(first), round(last), before))
    return [gap for gap in gaps if gap.start < gap.end]


def _find_gaps(scene: bpy.types.Scene, chosen: list[StripTime], where: str, timeline: Timeline) -> list[Gap]:
    first, last = scene.frame_start, scene.frame_end + 1
    if scene.use_preview_range:
        first, last = scene.frame_preview_start, scene.frame_preview_end + 1
    pictures = (rendered_picture(cue) for cue in scene.cuesmith.cues if cue.source == "TAPESTRY")
    filled = {(picture.start, picture.end) for picture in pictures if picture}
    if where == "RANGE":
        return [Gap(first, last)]

    def unfilled(times: Iterable[StripTime]) -> list[Gap]:
        return [gap for gap in _gaps_among(times, first, last) if gap[:2] not in filled]

    heard = [
        timeline.time_of(strip) for strip in sound_strips_in(compat.top_strips(scene)) if not is_muted(strip)
    ]
    channels = {time.strip.channel for time in chosen}
    in_channel = unfilled([*chosen, *(time for time in heard if time.strip.channel in channels)])
    if where == "CHANNEL":
        return [gap for gap in in_channel if gap.start < last and gap.end > first]
    if any(gap.before and gap.after for gap in _gaps_among(chosen, first, last)):
        left, right = min(time.left for time in chosen), max(time.right for time in chosen)
        return [gap for gap in in_channel if left <= gap.start and gap.end <= right]
    under_playhead = [
        gap for gap in unfilled(heard) + in_channel if gap.start <= scene.frame_current < gap.end
    ]
    following = [gap for gap in in_channel if gap.start == max(time.right for time in chosen)]
    leading = [gap for gap in in_channel if gap.end == min(time.left for time in chosen)]
    # A playhead that was never moved asks for nothing.
    return (
        under_playhead * (scene.frame_current != scene.frame_start) + following + leading + under_playhead
    )[:1]


def _teachers(gap: Gap, chosen: list[StripTime]) -> list[tuple[StripTime, bool]]:
    """The nearest chosen strip on each side, and whether it lies before the gap."""
    earlier = [time for time in chosen if time.right <= gap.start]
    later = [time for time in chosen if time.left >= gap.end]
    teachers = [(max(earlier, key=lambda time: time.right), True)] if earlier else []
    teachers += [(min(later, key=lambda time: time.left), False)] if later else []
    return teachers or [(chosen[0], False)]


def _strip_level_db(time: StripTime) -> float:
    """Where the volume is keyed, as by fades, the one in the middle of the strip."""
    strip, volume = time.strip, 1.0
    while strip is not None:
        fcurve = find_fcurve(strip, "volume") if hasattr(strip, "volume") else None
        volume *= fcurve.evaluate((time.left + time.right) / 2) if fcurve else getattr(strip, "volume", 1.0)
        strip = strip.parent_meta()
    return 20 * math.log10(max(volume, 1e-5))


def _learn(
    scene: bpy.types.Scene, time: StripTime, is_before: bool, clean: bool, known: dict[Any, str]
) -> str:
    """The name of a background like the end of the strip that faces the gap, as loud as the strip plays."""
    from ...engine.audio.files import open_audio

    strip = time.strip
    path, start, end, _ = recording_span(scene, strip)
    start, end = (
        (max(start, end - _LEARNED_SECONDS), end)
        if is_before
        else (start, min(end, start + _LEARNED_SECONDS))
    )
    if (strip.name, start, end) not in known:
        with open_audio(path) as file:
            is_mono = file.channels == 1
        known[strip.name, start, end] = add_background(
            scene,
            "",
            strip,
            start_seconds=start,
            end_seconds=end,
            clean=clean,
            level_db=min(_strip_level_db(time) + is_mono * _MONO_DB, 48),
            pan=min(max(strip.pan, -1), 1) * is_mono,
        ).name
    return known[strip.name, start, end]


def _ends(gap: Gap) -> tuple[Target, Target]:
    start = strip_edge(gap.before.strip, "end") if gap.before else gap.start
    return start, strip_edge(gap.after.strip, "start") if gap.after else gap.end


def add_gap_fills(
    scene: bpy.types.Scene, strips: Iterable[compat.Strip], *, where: str = "AUTO", clean: bool = True
) -> list[str]:
    """Add a cue of ambience for each gap, and return their names. Their ends follow their neighbours."""
    open_for_writing(scene)
    where, timeline = enum_choice(where, PLACES, "a place to fill"), Timeline(scene)
    chosen = [time for time in map(timeline.time_of, sound_strips_in(strips)) if time.is_visible]
    if not chosen:
        raise CuesmithError("Select a sound strip with a few seconds of location sound.")
    gaps = _find_gaps(scene, chosen, where, timeline)
    if not gaps:
        raise CuesmithError(
            "There is no unfilled gap there. Put the playhead in one, or select a strip on each side."
        )
    if max(gap.end - gap.start for gap in gaps) > MAX_CUE_HOURS * 3600 * scene_frame_rate(scene):
        raise CuesmithError(f"A gap is longer than the limit of {MAX_CUE_HOURS} hours.")
    known: dict[Any, str] = {}
    try:
        lessons = [
            [_learn(scene, *teacher, clean, known) for teacher in _teachers(gap, chosen)] for gap in gaps
        ]
    except CuesmithError:
        for name in known.values():
            remove_template(scene, name)
        raise
    names = []
    for gap, templates in zip(gaps, lessons, strict=True):
        start, end = _ends(gap)
        # Two gaps that learn from one strip must not get the same take.
        seed = max((cue.seed for cue in scene.cuesmith.cues), default=0) % 2**30 + 1
        cue = add_cue(
            scene, "Ambience", start=start, end=end, source="TAPESTRY", seed=seed, timeline=timeline
        )
        for template, fade in zip(templates, ("OUT", "IN") if len(templates) > 1 else ("NONE",), strict=True):
            add_layer(scene, cue, template, fade=fade)
        names.append(cue.name)
    return names
