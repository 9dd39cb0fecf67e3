"""Describes to the engine what a person or a script asks for. See `engine.rules.job.described_problem`."""

import re
from collections.abc import Mapping
from typing import Any

import bpy

from ...engine.errors import CuesmithError
from ...engine.rules.presets import preset_text
from ...engine.rules.recipe import Recipe, recipe_to_text
from ...engine.rules.ticks import TICKS
from ...engine.score.notation_writer import motif_to_text
from ...engine.text import plain_text
from ..motifs import built_motif, describe_material

Request = dict[str, Any]
_QUOTED_WORD = re.compile(r"""["'](\w+)["']""")


def text_request(
    scene: bpy.types.Scene, text: str, name: str, settings: Mapping[str, Any] | None = None
) -> Request:
    """Rule text, with the scene's motifs that it may name."""
    settings = dict(settings or {})
    texts = [text, *(value for value in settings.values() if isinstance(value, str))]
    words = set(_QUOTED_WORD.findall(plain_text("\n".join(texts))))
    motifs = describe_material(scene, [word for word in words if word in scene.cuesmith.motifs])["motifs"]
    return {"text": text, "name": name, "settings": settings, "motifs": motifs}


def preset_request(preset: str, **settings: str) -> Request:
    return {"text": preset_text(preset), "name": preset, "settings": settings, "motifs": []}


def motif_request(scene: bpy.types.Scene, preset: str, motif: Any, **settings: str) -> Request:
    """A preset that works on a motif of the scene."""
    from ...engine.rules.score.harmony import Key
    from ...engine.rules.score.tune import tune_of

    theme = built_motif(scene, motif)
    # These mistakes are the person's, so they must not be reported at a line of the preset.
    try:
        tune_of(theme)
    except CuesmithError as error:
        raise CuesmithError(f"Motif '{theme.name}': {error}") from None
    if settings["key"]:
        Key(settings["key"])
    return preset_request(preset, theme=motif_to_text(theme), **settings)


def ticked_text(scene: bpy.types.Scene) -> str:
    """The rules that are ticked in the sidebar, in the rule language."""
    stored = scene.cuesmith.rules.recipe
    ticks = {name: getattr(stored, f"wish_{name}") for name in TICKS if getattr(stored, f"use_{name}")}
    plain = {name: getattr(stored, name) for name in Recipe._fields if name not in ("rules", "wishes")}
    return recipe_to_text(
        Recipe(
            rules=[name for name, is_wish in ticks.items() if not is_wish],
            wishes=[name for name, is_wish in ticks.items() if is_wish],
            **plain | {"rhythm": stored.rhythm.lower()},
        )
    )
