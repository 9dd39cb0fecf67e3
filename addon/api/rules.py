"""Scripting: composing by rules.

For rules in Python, every function of the rule language is here too, as `api.rules.line` and so on,
with `api.rules.Problem` and `api.rules.Recipe`. The engine is loaded when one is first used.
"""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import bpy

from ..engine.errors import CuesmithError
from ..engine.score.model import Motif
from ..engine.suggest import did_you_mean
from ..host.cues import enum_choice, find_cue
from ..host.migrations import open_for_writing
from ..host.motifs import add_motif, free_motif_name
from ..host.properties.rules import SIDES

if TYPE_CHECKING:
    from ..engine.rules.problem import Problem, Result
    from ..engine.rules.search.solve import Outcome

__all__ = [
    "add_bridge",
    "compose",
    "count_compositions",
    "harmonise_motif",
    "keep_result",
    "second_voice_for",
    "vary_motif",
]
_JOB_SECONDS = 60.0


def __getattr__(name: str) -> Any:
    if name.startswith("_"):
        raise AttributeError(name)
    from ..engine.rules.language import script
    from ..engine.rules.problem import Problem
    from ..engine.rules.recipe import Recipe

    classes = {"Problem": Problem, "Recipe": Recipe}
    known = [*classes, *script.function_names()]
    if name not in known:
        raise AttributeError(f"The rule language has no '{name}'.{did_you_mean(name, known)}")
    return classes.get(name) or script.python_function(name)


def _problem(scene: bpy.types.Scene, rules: Any, settings: Mapping[str, Any] | None = None) -> "Problem":
    from ..engine.rules.job import described_problem
    from ..engine.rules.presets import read_rules
    from ..engine.rules.problem import Problem
    from ..engine.rules.recipe import Recipe, recipe_to_text
    from ..host.rules.requests import text_request

    if isinstance(rules, Problem):
        if settings:
            raise CuesmithError("Settings are for rule text. A Problem has none.")
        return rules
    if isinstance(rules, Recipe):
        text, name = recipe_to_text(rules), "Recipe"
    elif isinstance(rules, bpy.types.Text):
        text, name = rules.as_string(), rules.name
    elif isinstance(rules, str) and ("\n" in rules or (rules.startswith("score ") and "(" in rules)):
        text, name = rules, "Rules"
    elif isinstance(rules, str | Path):
        text, name = read_rules(bpy.path.abspath(str(rules)))
    else:
        raise CuesmithError(f"Expected a preset, a file, rule text, a Recipe or a Problem, not {rules!r}.")
    return described_problem(text_request(scene, text, name, settings))


def compose(
    scene: bpy.types.Scene, rules: Any, *, settings: Mapping[str, Any] | None = None, **search: Any
) -> "Outcome":
    """Solve a preset, a file, a Text, rule text, a Recipe or a Problem. Finding nothing is an error.

    `search` takes results (None for all), best, order, seed, time_limit_seconds, progress and cancelled.
    """
    from ..engine.rules.search.solve import solve

    outcome = solve(_problem(scene, rules, settings), **search)
    if not outcome.results:
        raise CuesmithError(outcome.failure())
    return outcome


def count_compositions(
    scene: bpy.types.Scene, rules: Any, *, settings: Mapping[str, Any] | None = None, **search: Any
) -> int:
    """The number of solutions. `search` takes order, time_limit_seconds, progress and cancelled."""
    from ..engine.rules.search.solve import count_solutions

    return count_solutions(_problem(scene, rules, settings), **search).total()


def _job(scene: bpy.types.Scene, request: dict[str, Any], search: dict[str, Any]) -> "Outcome":
    from ..engine.rules.job import described_problem

    search.setdefault("time_limit_seconds", _JOB_SECONDS)
    return compose(scene, described_problem(request), **search)


def _motif_job(
    scene: bpy.types.Scene, preset: str, motif: Any, search: dict[str, Any], **settings: str
) -> "Outcome":
    from ..host.rules.requests import motif_request

    return _job(scene, motif_request(scene, preset, motif, **settings), search)


def vary_motif(scene: bpy.types.Scene, motif: Any, *, key: str = "", **search: Any) -> "Outcome":
    """Variations of a motif's tune. Without a `key`, it is guessed."""
    return _motif_job(scene, "vary", motif, search, key=key)


def second_voice_for(
    scene: bpy.types.Scene, motif: Any, *, key: str = "", side: str = "auto", **search: Any
) -> "Outcome":
    """The motif with a second voice "below" or "above" its tune."""
    side = enum_choice(side, SIDES, "side").lower()
    return _motif_job(scene, "second-voice", motif, search, key=key, side=side)


def harmonise_motif(scene: bpy.types.Scene, motif: Any, *, key: str = "", **search: Any) -> "Outcome":
    """The motif with alto, tenor and bass under its tune."""
    return _motif_job(scene, "harmonise", motif, search, key=key)


def keep_result(scene: bpy.types.Scene, result: "Result | Motif", name: str) -> Any:
    """Add one of an outcome's results to the scene's motifs."""
    from ..engine.score.notation_writer import motif_to_text

    return add_motif(scene, name, motif_to_text(result if isinstance(result, Motif) else result.motif))


def add_bridge(
    scene: bpy.types.Scene, cue: Any, hit: str | None = None, *, name: str = "", key: str = "", **search: Any
) -> Any:
    """Fill the time that a score cue's repeats leave before a hit, or before its end, at the wanted tempo.

    The bridge becomes a motif, which is returned, and is written into the cue's expression.
    """
    from ..engine.score.notation_writer import motif_to_text
    from ..host.rules.bridges import bridge_request, keep_bridge

    open_for_writing(scene)
    cue = find_cue(scene, cue)
    outcome = _job(scene, bridge_request(scene, cue, hit, key=key), search)
    text = motif_to_text(outcome.results[0].motif)
    return keep_bridge(scene, cue, hit, name or free_motif_name(scene, "bridge"), text)
