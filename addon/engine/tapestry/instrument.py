"""Event templates as instruments for motifs."""

import math
from collections.abc import Callable, Iterable
from functools import partial

import numpy as np

from ..audio.blocks import silence
from ..errors import CuesmithError
from ..score.model import DEFAULT_VELOCITY, TimedNote
from .material import Material
from .playable import Start, Template, Templates, find_template
from .scheduling import repeater_starts
from .templates import EVENTS, KINDS, REPEATERS, Spec
from .voices import Bus, EventVoice, ramp

MAX_NOTE_SECONDS = 120.0
_RELEASE_SECONDS = 0.06


def note_players(
    specs: Iterable[Spec], sample_rate: int, seed: int
) -> dict[str, Callable[[TimedNote], np.ndarray]]:
    """For each instrument "template:NAME", the function that gives a note's stereo samples."""
    templates, material = {spec["name"]: Template(spec) for spec in specs}, Material(sample_rate)
    return {f"template:{name}": partial(_play, name, templates, material, seed) for name in templates}


def _drawn_event(name: str, templates: Templates, seed: int, seconds: float) -> Start | None:
    """A loop or a mixed bag plays one of its events for each note."""
    start = Start(seconds, name, seconds + MAX_NOTE_SECONDS, seed)
    group = templates[name]
    if group.kind not in REPEATERS:
        return start
    own_seed = (seed << 32) + round(abs(seconds) * 1e4)
    drawn = next(repeater_starts(group, start._replace(seed=own_seed, hits=(seconds,)), seconds), None)
    if drawn is None:
        return None
    level_db, pan = drawn.level_db + group.at("level_db", seconds), drawn.pan + group.at("pan", seconds)
    return drawn._replace(level_db=level_db, pan=pan)


def _play(name: str, templates: Templates, material: Material, seed: int, note: TimedNote) -> np.ndarray:
    start = _drawn_event(name, templates, seed, note.start_seconds)
    if start is None:
        return silence(1)
    template = find_template(templates, start.name, name)
    if template.kind not in EVENTS:
        raise CuesmithError(
            f"'{template.name}' is a {KINDS[template.kind]}, which cannot play notes. "
            "Use a sinusoidal event, a transient, or a loop or mixed bag of those."
        )
    rate, manner = material.sample_rate, template.spec.get("note_length", "ring")
    start = start._replace(
        semitones=start.semitones + note.pitch - template.at("root_pitch"),
        level_db=start.level_db + 40 * math.log10(max(note.velocity, 1) / DEFAULT_VELOCITY),
        cut_seconds=start.until_seconds,
    )
    if manner == "stretch":
        own_frames = material.event_frames(template.spec, template.at("stretch", note.start_seconds))
        # Rounded, so that notes of one length share their samples.
        start = start._replace(stretch=max(round(note.length_seconds, 4), 1e-4) * rate / own_frames)
    voice = EventVoice(template, start, material, start.until_seconds)
    released = round((note.length_seconds + _RELEASE_SECONDS) * rate)
    bus = Bus(
        voice.first, min(voice.end - voice.first, released) if manner == "cut" else voice.end - voice.first
    )
    voice.add_to(bus)
    if manner == "cut":
        bus.dry *= ramp(released - np.arange(len(bus.dry)), _RELEASE_SECONDS * rate)[:, None] ** 2
    return bus.dry
