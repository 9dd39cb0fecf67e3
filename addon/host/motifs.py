"""The scene's motifs: adding them, and describing them to the engine."""

import re
from collections.abc import Iterable
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import bpy

from ..engine.errors import CuesmithError
from ..engine.score.model import DEFAULT_INSTRUMENT, Motif
from ..engine.text import plain_text
from .items import active_item, find_item, new_item, remove_item, unique_name
from .migrations import open_for_writing
from .sounds import sound_reference
from .values import checked_scene, checked_text

if TYPE_CHECKING:
    from .timing import CueTiming

_WORD = re.compile(r"\w+")
_FINEST_BEAT_DIVISION = 960


def active_motif(scene: bpy.types.Scene) -> Any | None:
    return active_item(scene.cuesmith.motifs, scene.cuesmith.active_motif_index)


def find_motif(scene: bpy.types.Scene, motif: Any) -> Any:
    """A motif, given itself or its name."""
    return find_item(checked_scene(scene).cuesmith.motifs, motif, "motif")


def check_motif_name(name: str) -> None:
    if not name.isidentifier():
        raise CuesmithError(
            f"'{name}' cannot name a motif. Use letters, digits and _, and do not start with a digit."
        )


def usable_motif_name(wish: str) -> str:
    """`wish` with only what a motif's name may hold, which can be nothing."""
    # Identifiers take the vowel signs of Indian and Thai scripts, which \w does not.
    kept = (sign if f"m{sign}".isidentifier() else " " for sign in plain_text(wish))
    name = "_".join("".join(kept).split())
    return name if name.isidentifier() or not name else f"m{name}"


def free_motif_name(scene: bpy.types.Scene, wish: str) -> str:
    """A name like `wish` (a file's or a track's, say) that expressions can use and no motif has yet."""
    return unique_name(usable_motif_name(wish) or "motif", scene.cuesmith.motifs, separator="_")


def new_motif(scene: bpy.types.Scene, name: str, **settings: Any) -> Any:
    """Add a motif with these properties, and make it the active one."""
    open_for_writing(scene)
    name = plain_text(checked_text(name, "A motif's name"))
    check_motif_name(name)
    project = scene.cuesmith
    if name in project.motifs:
        raise CuesmithError(f"There is already a motif called '{name}'.")
    with new_item(project.motifs, name=name, **settings) as motif:
        project.active_motif_index = len(project.motifs) - 1
        return motif


def add_motif(scene: bpy.types.Scene, name: str, text: str, *, instrument: str = DEFAULT_INSTRUMENT) -> Any:
    """Add a motif written in the note notation. Nothing is added if the text has a mistake."""
    from ..engine.motifs import build_motifs

    given = {"name": name, "text": text, "instrument": instrument}
    build_motifs([{"kind": "notes"} | {key: checked_text(value, key) for key, value in given.items()}])
    return new_motif(scene, name, text=text, instrument=instrument)


def remove_motif(scene: bpy.types.Scene, motif: Any) -> None:
    open_for_writing(scene)
    index = list(scene.cuesmith.motifs).index(find_motif(scene, motif))
    remove_item(scene.cuesmith, "motifs", index, active_name="active_motif_index")


def motif_spec(motif: Any) -> dict[str, Any]:
    """A motif as a job holds it."""
    kind, name = motif.kind, motif.name
    if kind == "NOTES":
        return {"name": name, "kind": "notes", "text": motif.text, "instrument": motif.instrument}
    if kind == "TPL":
        script = motif.script.as_string() if motif.script else ""
        return {
            "name": name,
            "kind": "tpl",
            "script": script,
            "call": motif.call,
            "instrument": motif.instrument,
        }
    if motif.sound is None:
        raise CuesmithError(f"Motif '{name}' has no sound. Choose one in the Motifs panel.")
    beats = Fraction(motif.loop_beats).limit_denominator(_FINEST_BEAT_DIVISION)
    return {
        "name": name,
        "kind": "loop",
        "file": sound_reference(motif.sound),
        "beats": str(beats),
        "start_seconds": motif.loop_start_seconds,
        "seconds": motif.loop_seconds,
        "follows_tempo": motif.loop_follows_tempo,
    }


def _called_motifs(scene: bpy.types.Scene, script_text: str) -> list[str]:
    folded = plain_text(script_text).casefold()
    words = set(_WORD.findall(folded))
    names = scene.cuesmith.motifs.keys()
    return [name for name in names if name.casefold() in (words if name.isascii() else folded)]


def describe_material(
    scene: bpy.types.Scene,
    motif_names: Iterable[str],
    script_text: str = "",
    timing: "CueTiming | None" = None,
) -> dict[str, Any]:
    """The named motifs and those that a script calls, with all the motifs and templates that they use."""
    motifs = scene.cuesmith.motifs
    specs: dict[str, dict[str, Any]] = {}
    texts = [script_text]
    waiting = [*motif_names, *(_called_motifs(scene, script_text) if script_text else ())]
    while waiting:
        name = waiting.pop()
        if name in specs:
            continue
        spec = specs[name] = motif_spec(find_item(motifs, name, "motif"))
        texts += [spec.get("text", ""), spec.get("instrument", "")]
        if spec["kind"] == "tpl":
            texts += [spec["script"], spec["call"]]
            waiting += _called_motifs(scene, f"{spec['script']}\n{spec['call']}")
        if "loop" in (written := f"{spec.get('text')} {spec.get('instrument')}").lower():
            waiting += [name for name in _called_motifs(scene, written) if motifs[name].kind == "LOOP"]
    return {
        "motifs": [specs[name] for name in sorted(specs)],
        "templates": _templates_in(scene, "\n".join(texts), timing),
    }


def _templates_in(scene: bpy.types.Scene, text: str, timing: "CueTiming | None") -> list[dict[str, Any]]:
    if "template" not in text.lower():
        return []
    from .tapestry.library import describe_templates, template_names

    folded = plain_text(text).casefold()
    return describe_templates(
        scene, [name for name in template_names(scene) if plain_text(name).casefold() in folded], timing
    )


def built_motif(scene: bpy.types.Scene, motif: Any) -> Motif:
    """The notes of a stored motif, given itself or its name."""
    from ..engine.motifs import build_motifs

    name = find_motif(scene, motif).name
    return build_motifs(describe_material(scene, [name])["motifs"])[name]
