"""Layers of templates, and the templates inside those, woven into one stream of stereo blocks.

A layer is {"template": name, "number": for its seed, "level_db": number or points, "hits": None or
seconds, "fade": "none", "in" or "out"}.
"""

from collections.abc import Iterable, Iterator
from itertools import count
from typing import Any

import numpy as np

from ..audio.blocks import BLOCK_FRAMES, Blocks
from ..audio.curves import Curve
from ..audio.files import read_audio
from ..audio.reverb import through_hall
from ..errors import CuesmithError, LimitError
from .material import Material
from .playable import Start, Template, Templates, find_template
from .scheduling import repeater_starts, timeline_starts
from .scripted import script_starts, scripted_templates
from .templates import EVENTS, KINDS, REPEATERS, Spec
from .voices import BackgroundVoice, Bus, EventVoice, Voice

MAX_DEPTH = 100
MAX_VOICES = 30_000
MAX_RING_SECONDS = 30.0
_LOOK_BACK_SECONDS = 12.0
"""A stream that starts in the middle takes up the repeated events that began at most this long before."""


class Loom:
    """What the voices of one stream share."""

    def __init__(self, material: Material, first_frame: int, seconds: float) -> None:
        self.material, self.sample_rate = material, material.sample_rate
        self.since_seconds = first_frame / self.sample_rate - _LOOK_BACK_SECONDS
        self.last_seconds = seconds + MAX_RING_SECONDS
        self.voices_in_block = 0

    def voice(self, start: Start, group: "GroupVoice") -> Voice:
        templates = group.templates
        template = find_template(templates, start.name, group.template.name)
        if template.kind in EVENTS:
            return EventVoice(template, start, self.material, self.last_seconds)
        if length := template.at("length_seconds"):
            if template.kind == "timeline":
                length *= start.stretch * template.at("stretch", start.seconds)
                start = start._replace(cut_seconds=min(start.cut_seconds, start.seconds + length))
            start = start._replace(until_seconds=min(start.until_seconds, start.seconds + length))
        elif group.template.kind in REPEATERS and template.kind in ("background", *REPEATERS):
            _require_single(template, group.template)
        start = start._replace(
            until_seconds=max(min(start.until_seconds, start.cut_seconds), start.seconds + 1e-6)
        )
        if template.kind == "background":
            return BackgroundVoice(template, start, self.material)
        if group.depth >= MAX_DEPTH:
            raise LimitError(
                f"Template '{template.name}' is nested more than {MAX_DEPTH} deep. "
                "A timeline inside itself needs a later Start, or a Length."
            )
        if template.kind == "script":
            templates = scripted_templates(templates, template, start)
            return ScriptVoice(template, start, self, templates, group.depth, script_starts(template, start))
        if template.kind == "timeline":
            return GroupVoice(template, start, self, templates, group.depth, timeline_starts(template, start))
        starts = repeater_starts(template, start, self.since_seconds)
        return GroupVoice(template, start, self, templates, group.depth, starts)


def _require_single(endless: Template, group: Template) -> None:
    if any(m.spec["template"] == endless.name and m.at("is_repeated") for m in group.members):
        raise CuesmithError(
            f"'{group.name}' repeats the {KINDS[endless.kind]} '{endless.name}', which never ends. "
            f"Give '{endless.name}' a Length."
        )


class GroupVoice(Voice):
    """The sum of the voices that `starts` asks for, each made only when it is due."""

    def __init__(
        self,
        template: Template,
        start: Start,
        loom: Loom,
        templates: Templates,
        above: int,
        starts: Iterable[Start],
    ) -> None:
        super().__init__(template, start, loom.sample_rate)
        self.templates, self.depth, self._loom = templates, above + 1, loom
        self._starts = iter(starts)
        self._due = next(self._starts, None)
        self._sounding: list[Voice] = []
        self._own_end = self.first

    def sound(self, first: int, frames: int) -> tuple[np.ndarray, np.ndarray | None]:
        self._count(len(self._sounding))
        while self._due is not None and round(self._due.seconds * self.sample_rate) < first + frames:
            voice = self._loom.voice(self._due, self)
            if voice.end > first:
                self._sounding.append(voice)
                self._count(1)
            self._due = next(self._starts, None)
        reach = max([first, self._own_end, *(voice.end for voice in self._sounding)])
        bus = Bus(first, min(frames, reach - first))
        self._add_own_sound(bus)
        for voice in self._sounding:
            voice.add_to(bus)
        if self._due is None:
            self.end = min(self.end, max([first, self._own_end, *(voice.end for voice in self._sounding)]))
        self._sounding = [voice for voice in self._sounding if voice.end > first + frames]
        return bus.dry, bus.sent

    def _add_own_sound(self, bus: Bus) -> None:
        """Only a script has any."""

    def _count(self, voices: int) -> None:
        self._loom.voices_in_block += voices
        if self._loom.voices_in_block > MAX_VOICES:
            raise LimitError(
                f"More than {MAX_VOICES:,} events sound at once in '{self.template.name}'. "
                "Lower its density, or shorten them."
            )


class ScriptVoice(GroupVoice):
    def __init__(self, template: Template, *others: Any) -> None:
        super().__init__(template, *others)
        self._recording = template.spec["_recording"]
        self._own_end = min(
            self.first + self._recording["frames"], round(self.start.until_seconds * self.sample_rate)
        )

    def _add_own_sound(self, bus: Bus) -> None:
        frames = min(bus.end, self._own_end) - bus.first
        if frames > 0:
            start_seconds, seconds = (bus.first - self.first) / self.sample_rate, frames / self.sample_rate
            bus.dry[:frames] += read_audio(
                self._recording["path"], start_seconds=start_seconds, seconds=seconds
            )[0]


def _layer_voice(layer: dict[str, Any], loom: Loom, templates: Templates, seconds: float, seed: int) -> Voice:
    name, hits = layer["template"], layer.get("hits")
    random = np.random.default_rng([seed, layer.get("number", 0)])
    whole = Start(0.0, name, seconds, int(random.integers(2**62)))
    if hits is None:
        starts = [whole]
    elif find_template(templates, name, "A layer").kind in REPEATERS:
        starts = [whole._replace(hits=tuple(hits))] if hits else []
    else:
        starts = [whole._replace(seconds=hit, seed=int(random.integers(2**62))) for hit in hits]
    holder = Template({"name": "A layer", "kind": "layer", "level_db": _layer_level(layer, seconds)})
    return GroupVoice(holder, whole._replace(cut_seconds=loom.last_seconds), loom, templates, 0, starts)


def _layer_level(layer: dict[str, Any], seconds: float) -> Any:
    """Fades are of equal power, so that one background turns into another at a steady level."""
    level_db, fade = layer.get("level_db", 0.0), layer.get("fade", "none")
    if fade == "none":
        return level_db
    curve = Curve(level_db)
    times = np.union1d(curve.seconds, np.linspace(0, seconds, 129))
    gains = (np.sin if fade == "in" else np.cos)(np.pi / 2 * np.clip(times / seconds, 0, 1))
    return np.column_stack([times, curve.at(times) + 20 * np.log10(np.maximum(gains, 1e-3))]).tolist()


def weave(
    specs: Iterable[Spec],
    layers: Iterable[dict[str, Any]],
    material: Material,
    *,
    seconds: float,
    seed: int,
    reverb_seconds: float,
    first_frame: int = 0,
) -> Blocks:
    """Blocks from `first_frame` on, until every layer has rung out, before or after `seconds`."""
    templates = {spec["name"]: Template(spec) for spec in specs}
    loom = Loom(material, first_frame, seconds)
    voices = [_layer_voice(layer, loom, templates, seconds, seed) for layer in layers]
    is_dry = True

    def buses() -> Iterator[tuple[np.ndarray, np.ndarray]]:
        nonlocal is_dry
        for first in count(first_frame, BLOCK_FRAMES):
            bus = Bus(first, BLOCK_FRAMES)
            loom.voices_in_block = 0
            for voice in voices:
                voice.add_to(bus)
            sent = np.zeros(BLOCK_FRAMES, dtype=np.float32) if bus.sent is None else bus.sent
            is_dry = is_dry and not sent.any()
            frames = max([first, *(voice.end for voice in voices)]) - first
            yield bus.dry[:frames] if is_dry else bus.dry, sent
            if frames <= BLOCK_FRAMES:
                return

    return through_hall(buses(), material.sample_rate, reverb_seconds)
