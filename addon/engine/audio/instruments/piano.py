"""A grand piano: stiff strings in slightly mistuned unisons, a felt hammer, and the knock of the board."""

import numpy as np

from ...score.pitch import pitch_to_hz
from ..blocks import soften_attack
from .modes import (
    Modes,
    high_pass,
    joined,
    low_pass,
    modes,
    random_phases,
    resonances,
    ring,
    with_power,
)

_KEYS = (21, 36, 48, 60, 72, 84, 96, 108)
_STIFFNESS = (2.4e-4, 1.1e-4, 1.3e-4, 3.2e-4, 8e-4, 2.2e-3, 6e-3, 1.5e-2)
_AFTERSOUND_SECONDS = (32, 28, 22, 16, 11, 6, 2.8, 1.2)
_PROMPT_SECONDS = (11, 8, 5.5, 3.4, 2.2, 1.3, 0.7, 0.35)
_HAMMER_HZ = (900, 1000, 1050, 1150, 1500, 2000, 2700, 3800)
_STRIKE_POINT = (0.122, 0.122, 0.12, 0.117, 0.105, 0.09, 0.075, 0.06)
_KNOCK_LEVEL = (0.008, 0.008, 0.008, 0.009, 0.011, 0.014, 0.016, 0.016)
_KNOCK_HZ = np.geomspace(75, 3400, 36)
_BOARD = ((190, 0.7, 2.5), (520, 0.5, 2.0), (1300, 0.4, -1.5), (2500, 0.6, 2.0))
_MAX_PARTIALS = 90
_LEVEL = 0.105


def piano(pitch: float, force: float, frames: int, sample_rate: int) -> np.ndarray:
    random = np.random.default_rng([1, abs(round(pitch))])
    body = joined(_strings(pitch, force, random), _knock(pitch, force, random))
    return soften_attack(ring(body, frames, sample_rate), 0.0022 - 0.0012 * force, sample_rate)


def _across_keys(pitch: float, values: tuple[float, ...]) -> float:
    return float(np.exp(np.interp(pitch, _KEYS, np.log(values))))


def _strings(pitch: float, force: float, random: np.random.Generator) -> Modes:
    number = np.arange(1, _MAX_PARTIALS + 1)
    stiffness = _across_keys(pitch, _STIFFNESS)
    hz = pitch_to_hz(pitch) * number * np.sqrt((1 + stiffness * number**2) / (1 + stiffness))
    count = max(int(np.sum(hz < 12000)), 1)
    number, hz = number[:count], hz[:count]

    # Felt stiffens as it is pressed, so a hard blow is shorter and reaches higher.
    hammer = low_pass(hz, _across_keys(pitch, _HAMMER_HZ) * 2 ** (2.6 * (force - 0.55)), 2.1)
    strike = np.abs(np.sin(np.pi * number * _across_keys(pitch, _STRIKE_POINT))) + 0.06
    board = resonances(hz, _BOARD) * high_pass(hz, 95, 1.6)
    unevenness = 10 ** (random.normal(0, 2.6, count) * np.minimum(number / 4, 1) / 20)
    amplitude = (
        hammer
        * strike
        * board
        * unevenness
        / number ** np.interp(pitch, (36, 60), (0.65, 0.85))
        * random_phases(random, count)
    )

    # Strings moving together give their energy to the bridge quickly. What is left, with the strings
    # out of step, rings long and beats (Weinreich, "Coupled piano strings").
    air_loss = (hz / 2600) ** 1.7 / 5
    prompt = 1 / (random.uniform(0.75, 1.35, count) / _across_keys(pitch, _PROMPT_SECONDS) + air_loss)
    after = 1 / (number**0.25 / _across_keys(pitch, _AFTERSOUND_SECONDS) + 0.6 * air_loss)
    mistuning = 2 ** (random.uniform(0.35, 1.1, (2, count)) / 1200)
    place = np.clip((pitch - 62) / 110, -0.3, 0.3)
    pan = place + random.normal(0, 0.2, (3, count)) * np.minimum(hz / 600, 1)
    strings = joined(
        modes(hz, prompt, amplitude, pan[0]),
        modes(hz * mistuning[0], after, 0.24 * amplitude, pan[1]),
        modes(hz / mistuning[1], 0.7 * after, 0.11 * amplitude * random_phases(random, count), pan[2]),
    )
    return with_power(strings, _LEVEL * float(np.interp(pitch, (72, 108), (0.8, 0.3))))


def _knock(pitch: float, force: float, random: np.random.Generator) -> Modes:
    count = len(_KNOCK_HZ)
    hz = _KNOCK_HZ * random.uniform(0.95, 1.05, count)
    amplitude = low_pass(hz, 350 + 900 * force, 1.2) * random_phases(random, count)
    knock = modes(hz, 0.6 * (100 / hz) ** 0.35, amplitude, random.uniform(-0.5, 0.5, count))
    return with_power(knock, _across_keys(pitch, _KNOCK_LEVEL), seconds=0.08)
