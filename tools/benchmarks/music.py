"""Seeded music for the sound benchmarks. Run as a script, it renders that music."""

import json
import os
import random
import subprocess
import sys
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Any

from cuesmith.addon.engine.score.model import Note, Piece, Score
from cuesmith.addon.engine.timing.tempo import TempoCurve

SAMPLE_RATE = 48000
_SCALE = (0, 2, 4, 5, 7, 9, 11)
_HAT, _KICK, _SNARE = 42, 36, 38


def four_voices(seconds: int) -> Piece:
    """Piano in eighths, string triads, bass and drums. Pitches, lengths and velocities are random."""
    chance = random.Random(1)
    notes = []

    def add(instrument: str, start_beats: float, beats: float, pitch: int) -> None:
        velocity = chance.randint(55, 110)
        notes.append(Note(Fraction(start_beats), Fraction(beats), pitch, velocity, instrument, instrument))

    def pitch_of(degree: int, octave: int) -> int:
        return 12 * (octave + 1 + degree // 7) + _SCALE[degree % 7]

    for bar in range(0, 2 * seconds, 4):
        root = chance.randrange(7)
        for third in (0, 2, 4):
            add("strings", bar, 4, pitch_of(root + third, 3))
        for beat in range(4):
            add("bass", bar + beat, 1, pitch_of(root + chance.choice((0, 0, 4, 7)), 1))
            add("drums", bar + beat, 0.5, _SNARE if beat % 2 else _KICK)
        for eighth in range(8):
            add("piano", bar + eighth / 2, chance.choice((0.5, 0.5, 1)), pitch_of(chance.randrange(15), 4))
            add("drums", bar + eighth / 2, 0.5, _HAT)
    notes.sort(key=lambda note: float(note.start_beats))
    return Piece(Score(Fraction(2 * seconds), tuple(notes)), TempoCurve([(0, 112), (seconds, 128)]))


def render(seconds: int, mix: dict[str, Any], path: str | Path) -> None:
    """Compose `four_voices`, mix it, master it and write it."""
    from cuesmith.addon.engine.audio.files import write_audio
    from cuesmith.addon.engine.render import render_piece

    job = {"sample_rate": SAMPLE_RATE, "seconds": str(seconds), "source": {}, "mix": mix}
    write_audio(path, render_piece(four_voices(seconds), job), SAMPLE_RATE)


def render_command(seconds: int, mix: dict[str, Any], path: Path, *, hide_library: bool = False) -> list[str]:
    """`render` in a new process, so that starting Python and importing count too."""
    return [sys.executable, "-P", __file__, json.dumps([seconds, mix, str(path), hide_library])]


def fluidsynth_command(seconds: int, font: Path, folder: Path) -> list[str]:
    """The same notes to the same kind of file, with reverb and, as we have none, no chorus."""
    from cuesmith.addon.engine.exchange.midi_writer import write_midi

    write_midi(folder / "peer.mid", four_voices(seconds))
    options = ["-niq", "-C", "0", "-r", str(SAMPLE_RATE), "-O", "float", "-F", str(folder / "peer.wav")]
    return ["fluidsynth", *options, str(font), str(folder / "peer.mid")]


def general_midi_font() -> Path:
    from cuesmith.addon.engine.audio.soundfont.installed import installed_fonts

    return next(iter(installed_fonts()), None) or sys.exit("This benchmark needs a SoundFont.")


def runner(command: list[str]) -> Callable[[], object]:
    """Runs `command`. Python may keep its bytecode, as it does for an installed extension."""
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    return lambda: subprocess.run(command, check=True, capture_output=True, env=environment)


def best_of_turns(*works: Callable[[], object], turns: int = 4) -> list[float]:
    """The best time of each. They take turns, so that a busy spell on the machine hurts them alike."""
    from .measure import best_seconds

    times = [[best_seconds(work, repeats=1) for work in works] for _ in range(turns)]
    return [min(column) for column in zip(*times, strict=True)]


if __name__ == "__main__":
    *arguments, hides_library = json.loads(sys.argv[1])
    if hides_library:
        sys.modules["fluidsynth"] = None  # type: ignore[assignment]
    render(*arguments)
