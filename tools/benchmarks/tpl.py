"""How fast TPL plays, beside a Python loop that only makes the same notes, and how fast it refuses."""

from contextlib import suppress
from fractions import Fraction
from functools import partial

from cuesmith.addon.engine.errors import LimitError
from cuesmith.addon.engine.score.model import Note
from cuesmith.addon.engine.tpl.events import Input
from cuesmith.addon.engine.tpl.parser import parse_script
from cuesmith.addon.engine.tpl.performance import Stage, play_script

from .measure import Row, best_seconds

NOTES = 100_000
TARGET_SECONDS = 2.0
MOST_GROWTH = 1.3
"""The time a note at four times the notes, over the time a note. Quadratic work would give 4."""
RECURSIONS = {
    "tail recursion": "[note(48 + n mod 24, S) | run(n - 1)]",
    "recursion before the note": "[run(n - 1) | note(48 + n mod 24, S)]",
    "recursion in a collection": "[note(48 + n mod 24, S); run(n - 1) @ S]",
}
RUNAWAYS = {
    "recursion that takes no time": "define x is [x | note(C4, Q)]; x",
    "voices that double every beat": "define x is [note(C4, Q) | [x; x]]; x",
    "notes that are far too short": "loop(note(C4, 1/100000))",
    "a condition that never holds": "do loop(rest(1)) until sin(beat) > 2",
    "an endless script with no end given": "define x is [note(C4, Q) | x]; x",
}


def _play(text: str, count: int, inputs: tuple[Input, ...] = ()) -> None:
    parse_script.cache_clear()
    played = len(play_script(parse_script(text), Stage(), inputs).notes)
    if played != count:
        raise AssertionError(f"{played} notes were played, not {count}")


def _recursion_seconds(body: str, count: int) -> float:
    return best_seconds(partial(_play, f"define run(n) is if n > 0 then {body}; run({count})", count))


def _plain_loop() -> list[Note]:
    sixteenth = Fraction(1, 4)
    return [Note(index * sixteenth, sixteenth, 48 + index % 24) for index in range(NOTES)]


def _refuse(text: str) -> None:
    with suppress(LimitError):
        play_script(parse_script(text), Stage())
        raise AssertionError(f"{text} was not refused")


def run() -> list[Row]:
    rows = []
    peer_seconds = best_seconds(_plain_loop)
    for name, body in RECURSIONS.items():
        seconds = _recursion_seconds(body, NOTES)
        growth = seconds / (4 * _recursion_seconds(body, NOTES // 4))
        measured = f"{seconds:.2f} s, {seconds / peer_seconds:.1f} times a plain Python loop"
        rows += [
            Row(
                f"{NOTES:,} notes, {name}", measured, f"under {TARGET_SECONDS:g} s", seconds < TARGET_SECONDS
            ),
            Row(
                "  time a note, over that at a quarter as many",
                f"{growth:.2f}",
                "about 1",
                growth < MOST_GROWTH,
            ),
        ]
    keys = tuple(
        Input(index / 10, "keyup" if index % 2 else "keydown", (40 + index // 2 % 50,))
        for index in range(20_000)
    )
    echo = "define keydown(k) is do note(k, W) until event keyup(n) and n = k"
    seconds = best_seconds(partial(_play, echo, len(keys) // 2, keys))
    rows.append(Row("Answering a key event", f"{seconds / len(keys) * 1e6:.0f} microseconds"))
    rows += [
        Row(f"Refusing {name}", f"{best_seconds(partial(_refuse, text), repeats=1):.2f} s")
        for name, text in RUNAWAYS.items()
    ]
    return rows
