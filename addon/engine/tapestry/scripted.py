"""What a script asked for, as starts and as changes of parameters. chuck.py records it."""

import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ..audio.curves import Curve
from ..errors import CuesmithError
from ..suggest import did_you_mean
from ..text import plain_text
from .playable import Start, Template, Templates, find_template
from .templates import KINDS, PARAMETERS, parameters_of, require_known

_GLIDE_SECONDS = 0.005


def _calls(script: Template, *verbs: str) -> list[dict]:
    return [call for call in script.spec["_recording"]["calls"] if call["verb"] in verbs]


def with_true_names(calls: list[dict], kinds: dict[str, str], script_name: str) -> list[dict]:
    """`calls`, checked, with each template named as in `kinds` whatever its letter case in the script."""
    spellings = {plain_text(name).casefold(): name for name in kinds}
    checked = []
    for call in calls:
        place = f"Script '{script_name}', at {call['seconds']:.3f} s:"
        name = call["template"] if call["template"] in kinds else spellings.get(call["template"].casefold())
        if name is None:
            hint = did_you_mean(call["template"], kinds)
            raise CuesmithError(f"{place} there is no template '{call['template']}'.{hint}")
        if not all(abs(number) < 1e9 for number in call["numbers"]):
            raise CuesmithError(f"{place} '{name}' is given a number that is not finite, or far too large.")
        if call["verb"] == "set":
            known = [key for key in parameters_of(kinds[name]) if PARAMETERS[key].takes_keys]
            require_known(call["parameter"], known, f"{place} the {KINDS[kinds[name]]} '{name}'")
        checked.append(call | {"template": name})
    return checked


def script_starts(script: Template, start: Start) -> Iterator[Start]:
    starts = []
    next_stop: dict[str, float] = defaultdict(lambda: math.inf)
    calls = _calls(script, "play", "stop")
    seeds = np.random.default_rng(start.seed).integers(2**62, size=len(calls)).tolist()
    for call, seed in zip(reversed(calls), reversed(seeds), strict=True):
        seconds, name = start.seconds + call["seconds"], call["template"]
        if call["verb"] == "stop":
            next_stop[name] = seconds
        elif seconds < start.until_seconds:
            semitones, stretch, level_db, pan = (
                min(max(number, PARAMETERS[key].low), PARAMETERS[key].high)
                for key, number in zip(
                    ("pitch_semitones", "stretch", "level_db", "pan"), call["numbers"], strict=True
                )
            )
            semitones += start.semitones + script.at("pitch_semitones", seconds)
            stretch *= start.stretch * script.at("stretch", seconds)
            starts.append(
                Start(
                    seconds,
                    name,
                    start.until_seconds,
                    seed,
                    semitones,
                    stretch,
                    level_db,
                    pan,
                    next_stop[name],
                )
            )
    return reversed(starts)


def scripted_templates(templates: Templates, script: Template, start: Start) -> Templates:
    """`templates` as this playing of the script changes them, each from when it is first set."""
    changed: dict[str, dict[str, list[list[float]]]] = defaultdict(dict)
    for call in _calls(script, "set"):
        name, parameter, seconds = call["template"], call["parameter"], start.seconds + call["seconds"]
        if parameter not in changed[name]:
            curve = find_template(templates, name, script.name).curve(parameter)
            changed[name][parameter] = np.column_stack([curve.seconds, curve.values]).tolist()
        value, ramp_seconds = call["numbers"]
        # A sudden change glides up to its time: it makes no click, and an event played with it has it whole.
        leaves = seconds if ramp_seconds > 0 else seconds - _GLIDE_SECONDS
        _leave_at(changed[name][parameter], leaves, seconds)
        changed[name][parameter].append([seconds + max(ramp_seconds, 0), value])
    return {
        **templates,
        **{name: Template(templates[name].spec | curves) for name, curves in changed.items()},
    }


def _leave_at(points: list[list[float]], seconds: float, now: float) -> None:
    """End the line at `seconds`, or at a later point that has been reached by `now`."""
    later = None
    while points and points[-1][0] >= now:
        later = points.pop()
    if points and points[-1][0] >= seconds:
        return
    near = Curve([*points[-1:], *([later] if later else [])])
    points.append([seconds, float(near.at(seconds))])
