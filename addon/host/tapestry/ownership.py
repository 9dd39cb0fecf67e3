"""Which templates belong to one cue alone, so that their keyframes can move with it."""

from collections.abc import Iterable
from typing import Any

from .scripts import templates_named_in


def _played_through(names: Iterable[str], entries: Any) -> set[str]:
    played: set[str] = set()
    waiting = list(names)
    while waiting:
        if (name := waiting.pop()) not in played and (template := entries.get(name)) is not None:
            played.add(name)
            waiting += (member.template for member in template.members)
            waiting += (
                templates_named_in(template.script.as_string(), entries.keys()) if template.script else ()
            )
    return played


def own_templates(cue: Any) -> list[Any]:
    """Those that a tapestry cue plays, and no other cue and no motif does."""
    if cue.source != "TAPESTRY":
        return []
    project = cue.id_data.cuesmith
    entries = project.templates.entries
    others = [layer.template for other in project.cues if other != cue for layer in other.tapestry.layers]
    others += (motif.instrument.removeprefix("template:") for motif in project.motifs)
    own = _played_through((layer.template for layer in cue.tapestry.layers), entries)
    return [entries[name] for name in own - _played_through(others, entries)]
