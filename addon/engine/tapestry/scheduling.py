"""When the members of loops, mixed bags and timelines start, and how each is transformed."""

import heapq
from collections.abc import Iterator

import numpy as np

from ..errors import CuesmithError
from .playable import Start, Template, Values, integral, snapped

VARIANTS = 64
"""The pairs of random pitch and stretch that a loop draws from. A dense loop so transforms each only once."""
_BATCH = 256
_GAUSSIAN_DEVIATION = 0.5
_MIN_INTERVAL_SECONDS = 0.001
_GRAIN_DENSITY = 50
"""Above this many events a second, pitch and stretch follow their keyframes in this many steps a second."""
_LAST_INSTANT_SECONDS = 1e-7


def timeline_starts(timeline: Template, start: Start) -> Iterator[Start]:
    """The members in order of time, each transposed by the next entry of the pitch table."""
    stretch = start.stretch * timeline.at("stretch", start.seconds)
    offsets = snapped(
        np.array([member.at("start_seconds") for member in timeline.members]), timeline.time_table
    )
    seeds = np.random.default_rng(start.seed).integers(2**62, size=len(offsets)).tolist()
    steps = timeline.pitch_table.tolist() or [0.0]
    for turn, index in enumerate(np.argsort(offsets, kind="stable")):
        seconds = start.seconds + float(offsets[index]) * stretch
        if seconds >= start.until_seconds - _LAST_INSTANT_SECONDS:
            return
        member = timeline.members[index]
        semitones = start.semitones + timeline.at("pitch_semitones", seconds) + steps[turn % len(steps)]
        name, level_db = member.spec["template"], member.at("level_db")
        yield Start(seconds, name, start.until_seconds, seeds[index], semitones, stretch, level_db)


def repeater_starts(group: Template, start: Start, since_seconds: float) -> Iterator[Start]:
    """The events of a loop or a mixed bag in order of time. Those before `since_seconds` may be left out."""
    repeated = [member for member in group.members if member.at("is_repeated")]
    once = [member for member in group.members if not member.at("is_repeated")]
    random = np.random.default_rng([start.seed, 0])
    # Evenly spaced and then paired at random, the variants cover both ranges uniformly.
    variants = np.array([random.permutation(np.linspace(-1, 1, VARIANTS)) for _ in range(2)])
    if start.hits is None:
        moments = random.uniform(start.seconds, start.until_seconds, len(once))
        batches = event_times(group, start.seconds, start.until_seconds, random)
    else:
        moments = random.choice(start.hits, len(once))
        batches = iter([np.array(start.hits)])

    def drawn() -> Iterator[Start]:
        for index, times in enumerate(batches if repeated else ()):
            if len(times) and times[-1] >= since_seconds:
                random = np.random.default_rng([start.seed, 1, index])
                chosen = _draw(repeated, times, random)
                events = _transformed(group, start, repeated, chosen, times, variants, random)
                yield from (event for event in events if event.seconds >= since_seconds)

    single = _transformed(group, start, once, np.arange(len(once)), moments, variants, random) if once else []
    return heapq.merge(drawn(), sorted(single))


def event_times(
    group: Template, first: float, until: float, random: np.random.Generator
) -> Iterator[np.ndarray]:
    """Batches of times. Intervals are drawn in events, not seconds, so density can change at once."""
    table = group.time_table[group.time_table >= _MIN_INTERVAL_SECONDS]
    if len(group.time_table) and not len(table):
        raise CuesmithError(f"Template '{group.name}': its time table needs an interval of at least 1 ms.")
    seconds, counts = integral(
        group.curve("density"), first, until, lambda rate: 1 / snapped(1 / rate, table)
    )
    # Past its end the count runs on at its last rate, so that a last interval is not taken for a short one.
    last_rate = (counts[-1] - counts[-2]) / (seconds[-1] - seconds[-2])
    seconds, counts = np.append(seconds, until + 1e9 / last_rate), np.append(counts, counts[-1] + 1e9)
    periodicity = group.curve("periodicity")
    count, now = 0.0, first
    while now < until:
        if group.spec.get("distribution") == "poisson":
            deviations = random.exponential(size=_BATCH) - 1
        else:
            deviations = np.clip(_GAUSSIAN_DEVIATION * random.standard_normal(_BATCH), -1, 1)
        if len(table) or group.changes("periodicity"):
            times = np.empty(_BATCH)
            for index, deviation in enumerate(deviations):
                times[index] = now
                count = np.interp(now, seconds, counts) + 1 + (1 - periodicity.at(now)) * deviation
                now += snapped(np.interp(count, counts, seconds) - now, table)
        else:
            reached = count + np.append(0, np.cumsum(1 + (1 - group.at("periodicity")) * deviations))
            times = np.interp(reached, counts, seconds)
            count, now, times = reached[-1], times[-1], times[:-1]
        yield times[times < until - _LAST_INSTANT_SECONDS]


def _draw(members: list[Values], times: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """For each time the index of a member, by likelihood, or their number where none has any."""
    bounds = np.cumsum([member.curve("likelihood").at(times) for member in members], axis=0)
    return (bounds <= random.random(len(times)) * bounds[-1]).sum(axis=0)


def _transformed(
    group: Template,
    start: Start,
    members: list[Values],
    chosen: np.ndarray,
    times: np.ndarray,
    variants: np.ndarray,
    random: np.random.Generator,
) -> list[Start]:
    is_grain = group.curve("density").at(times) > _GRAIN_DENSITY
    read_at = np.where(is_grain, np.floor(times * _GRAIN_DENSITY) / _GRAIN_DENSITY, times)

    def value(name: str) -> np.ndarray:
        return group.curve(name).at(read_at)

    scale = np.zeros(len(times))
    for index in set(chosen.tolist()) - {len(members)}:
        scale[chosen == index] = members[index].curve("randomness").at(read_at[chosen == index])
    pitch_draw, stretch_draw = variants[:, random.integers(VARIANTS, size=len(times))] * scale
    level_draw, pan_draw = random.uniform(-1, 1, (2, len(times))) * scale
    semitones = value("pitch_semitones") + pitch_draw * value("pitch_spread_semitones")
    columns = (
        chosen,
        times,
        random.integers(2**62, size=len(times)),
        start.semitones + snapped(semitones, group.pitch_table),
        start.stretch * value("stretch") * value("stretch_spread") ** stretch_draw,
        level_draw * value("level_spread_db"),
        pan_draw * value("pan_spread"),
    )
    names, levels = [m.spec["template"] for m in members], [m.at("level_db") for m in members]
    return [
        Start(seconds, names[index], start.until_seconds, seed, pitch, stretch, level_db + levels[index], pan)
        for index, seconds, seed, pitch, stretch, level_db, pan in zip(
            *(c.tolist() for c in columns), strict=True
        )
        if index < len(members)
    ]
