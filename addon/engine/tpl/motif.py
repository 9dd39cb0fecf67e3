"""A finite sound of a script as a motif, for expressions."""

from collections.abc import Iterable, Mapping
from copy import copy
from functools import lru_cache
from typing import Any

from ..errors import CuesmithError
from ..score.model import DEFAULT_INSTRUMENT, Motif
from .dice import Dice
from .limits import MAX_MOTIF_BEATS, MAX_MOTIF_STEPS
from .parser import parse_script
from .performance import Stage, play_script


def script_label(motif_name: str) -> str:
    """What errors call the script of a motif."""
    return f"Script of motif '{motif_name}'"


def tpl_motif(
    script: str,
    call: str,
    *,
    name: str,
    instrument: str = DEFAULT_INSTRUMENT,
    motifs: Mapping[str, Motif] | None = None,
    seed: int = 0,
) -> Motif:
    """The notes of `call`. If that is empty: of the definition called `name`, or the last expression."""
    outcome = _remembered(script, call, name, instrument, tuple((motifs or {}).items()), seed)
    if isinstance(outcome, CuesmithError):
        raise copy(outcome)
    return outcome


@lru_cache(maxsize=64)
def _remembered(*arguments: Any) -> Motif | CuesmithError:
    """Panels ask at every redraw, and a script that is refused can take the longest."""
    try:
        return _play(*arguments)
    except CuesmithError as error:
        return copy(error)  # without the traceback, which holds the whole performance


def _play(
    script: str, call: str, name: str, instrument: str, motifs: Iterable[tuple[str, Motif]], seed: int
) -> Motif:
    parsed = parse_script(script, script_label(name))
    entry = parse_script(call if call.strip() or name not in parsed.definitions else name, f"Motif '{name}'")
    if entry.definitions:
        offset = next(iter(entry.definitions.values())).offset
        raise entry.source.error("Definitions belong in the script. Write only a sound here.", offset)
    if not (entry.main or parsed.main):
        example = next(iter(parsed.definitions), "note(C4, Q)")
        raise CuesmithError(f"Motif '{name}' has nothing to play. Give it a sound, such as {example}.")
    stage = Stage(
        most_beats=MAX_MOTIF_BEATS,
        most_steps=MAX_MOTIF_STEPS,
        if_endless="A motif must end. An endless sound can play in a TPL cue.",
        seed=Dice.for_occasion(seed, name, 0).bits(),
        instrument=instrument,
        motifs=dict(motifs),
    )
    score = play_script(parsed, stage, call=entry if entry.main else parsed)
    if not score.length_beats:
        raise CuesmithError(f"Motif '{name}' takes no time. It needs a note or a rest.")
    return Motif(name, score.length_beats, score.notes)
