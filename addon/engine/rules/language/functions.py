"""The functions that are built into the language. Musical rules are not: see assets/rules/library.rules."""

import inspect
import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from ...errors import CuesmithError
from ...suggest import did_you_mean
from ..score import containers, contexts, harmony, tune
from ..score.figure import Figure
from ..score.given import given
from ..score.item import Item
from ..score.notes import Note, Pause
from ..values import lists, operations
from ..values.maybe import split
from ..values.unknown import describe, unknown


def _exists(value: Any) -> Any:
    return split(value)[1]


def _floor(value: Any) -> Any:
    return operations.transform(math.floor, value)


def _one_of(word: Any, words: Any) -> str:
    """A text setting in lower case, once it is known to be among those allowed."""
    allowed = [member for member in lists.members(words) if isinstance(member, str)]
    if not isinstance(word, str) or word.strip().lower() not in allowed:
        raise CuesmithError(f"Expected {' or '.join(allowed)}, not {describe(word)}.")
    return word.strip().lower()


def _flat(values: Any) -> list[Any]:
    return [member for part in lists.members(values) for member in lists.members(part)]


FUNCTIONS: dict[str, Callable[..., Any]] = {
    "note": Note,
    "pause": Pause,
    "line": containers.line,
    "figure": Figure,
    "sequence": containers.Sequence,
    "together": containers.Together,
    "modify": containers.Modifier,
    "group": containers.Group,
    "optional": containers.optional,
    "given": given,
    "tune_of": tune.tune_of,
    "backing_of": tune.backing_of,
    "unknown": unknown,
    "notes": lists.members,
    "voices": contexts.voices,
    "pitches": contexts.pitches,
    "durations": contexts.durations,
    "amplitudes": contexts.amplitudes,
    "pairs": contexts.pairs,
    "runs": contexts.runs,
    "simultaneous": contexts.simultaneous,
    "moves_together": contexts.moves_together,
    "beat_groups": tune.beat_groups,
    "overlap": contexts.overlap,
    "sounding": contexts.sounding,
    "on_beats": contexts.on_beats,
    "match": contexts.match,
    "same_place": lists.same_place,
    "combinations": lists.combinations,
    "first": lists.first,
    "last": lists.last,
    "reverse": lists.reverse,
    "join": _flat,
    "length": lists.length,
    "sum": lists.total,
    "mean": lists.mean,
    "count": lists.count,
    "all": lists.all_of,
    "any": lists.any_of,
    "max": lists.highest,
    "min": lists.lowest,
    "distinct": lists.distinct,
    "has_one_highest": lists.has_one_highest,
    "one_highest_so_far": lists.one_highest_so_far,
    "one_of": _one_of,
    "exists": _exists,
    "abs": operations.absolute,
    "sign": operations.sign_of,
    "floor": _floor,
    "key": harmony.as_key,
    "key_of": harmony.key_of,
    "scale": harmony.scale,
    "chords": harmony.chords,
}


@lru_cache(maxsize=1024)
def _check_call(name: str, argument_count: int, options: tuple[str, ...]) -> None:
    signature = inspect.signature(FUNCTIONS[name])
    parameters = signature.parameters
    names = [
        word for word, part in parameters.items() if part.kind not in (part.VAR_KEYWORD, part.VAR_POSITIONAL)
    ]
    if "placing" in parameters:
        names += inspect.signature(Item).parameters
    for option in options:
        if option == "self" or ("features" not in parameters and option not in names):
            raise CuesmithError(f"{name}() takes no '{option}'.{did_you_mean(option, names)}")
    try:
        signature.bind(*range(argument_count), **dict.fromkeys(options))
    except TypeError as error:
        raise CuesmithError(f"In {name}({', '.join(names)}): {error}.") from None


def call_function(name: str, arguments: list[Any], options: dict[str, Any]) -> Any:
    _check_call(name, len(arguments), tuple(options))
    return FUNCTIONS[name](*arguments, **options)
