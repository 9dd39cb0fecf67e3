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
from ...engine.score.signatures import checked_key
from ...engine.text import plain_text
from ..motifs import built_motif, describe_material

Request = dict[str, Any]
_MOTIF_CALL = re.compile(r"\bmotif\s*\(", re.IGNORECASE)


def text_request(
    scene: bpy.types.Scene, text: str, name: str, settings: Mapping[str, Any] | None = None
) -> Request:
    """Rule text, with the scene's motifs that it may name."""
    settings = dict(settings or {})
    # A motif that the rules do not ask for may have a mistake, which must not stop them.
    values = [f'{value}\n"{value.strip()}"' for value in settings.values() if isinstance(value, str)]
    plain = plain_text("\n".join([text, *values])).replace("'", '"')
    names = [motif.name for motif in scene.cuesmith.motifs] if _MOTIF_CALL.search(plain) else []
    named = [name for name in names if f'"{name}"' in plain]
    motifs = describe_material(scene, named)["motifs"]
    return {"text": text, "name": name, "settings": settings, "motifs": motifs}


def preset_request(preset: str, **settings: str) -> Request:
    return {"text": preset_text(preset), "name": preset, "settings": settings, "motifs": []}


def motif_request(scene: bpy.types.Scene, preset: str, motif: Any, **settings: str) -> Request:
    """A preset that works on a motif of the scene."""
    from ...engine.rules.score.tune import tune_of

    theme = built_motif(scene, motif)
    # These mistakes are the person's, so they must not be reported at a line of the preset.
    try:
        tune_of(theme)
    except CuesmithError as error:
        raise CuesmithError(f"Motif '{theme.name}': {error}") from None
    if settings["key"]:
        checked_key(settings["key"])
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
