import random

import pytest

from cuesmith.addon.engine.timing.key_matching import find_key
from cuesmith.addon.engine.timing.time_map import TimeMap


def edited(keys, chance):
    """`keys` maps an identity to a frame and a value. Gives the same after one edit in the Graph Editor."""
    keys = dict(keys)
    some = chance.choice(list(keys))
    edit = chance.choice(["shift", "scale", "ripple", "nudge", "value", "insert", "delete"])
    if edit in ("shift", "scale", "ripple"):
        first = keys[some][0] if edit == "ripple" else 0
        scale, shift = chance.uniform(0.5, 2) if edit == "scale" else 1, chance.randrange(1, 60)
        return {name: (f * scale + shift if f >= first else f, v) for name, (f, v) in keys.items()}
    frame, value = keys[some]
    if edit == "delete":
        del keys[some]
    elif edit == "insert":
        keys["new"] = (frame + 1, chance.choice([0.0, 0.5]))
    else:
        keys[some] = (frame + 2, value) if edit == "nudge" else (frame, value + 0.25)
    return keys


@pytest.mark.parametrize("is_regular", [False, True], ids=["bounces", "walk cycle"])
def test_every_key_is_found_again_after_a_random_edit(is_regular):
    for seed in range(150):
        chance = random.Random(seed)
        frames = range(0, 120, 12) if is_regular else sorted(chance.sample(range(0, 200, 4), 10))
        keys = {i: (float(f), i % 2 * (1.0 if is_regular else 9.0 - i / 2)) for i, f in enumerate(frames)}
        after = edited(keys, chance)
        order = sorted(after, key=after.get)
        now = tuple(after[name] for name in order)
        found = [find_key(tuple(keys.values()), tuple(keys), place, now) for place in keys]
        assert found == [order.index(name) if name in after else None for name in keys], seed


def test_a_time_map_runs_on_past_its_ends_and_gives_the_start_of_a_freeze():
    time_map = TimeMap((0, 10, 20, 30), (0, 5, 5, 25))
    assert [time_map.inner_at(frame) for frame in (-2, 15, 25, 40)] == [-1, 5, 15, 45]
    assert [time_map.outer_at(frame) for frame in (-1, 5, 15, 45)] == [-2, 10, 25, 40]
