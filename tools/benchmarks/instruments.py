"""The built-in instruments beside the `fluidsynth` command, on a 3-minute cue of four voices."""

import tempfile
from pathlib import Path

from . import music
from .measure import Row

_SECONDS = 180
_TIMES_FASTER = 3


def run() -> list[Row]:
    font = music.general_midi_font()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "cue.wav"
        commands = (
            music.fluidsynth_command(_SECONDS, font, path.parent),
            music.render_command(_SECONDS, {}, path),
        )
        peer, process, render = music.best_of_turns(
            *map(music.runner, commands), lambda: music.render(_SECONDS, {}, path)
        )
    return [
        Row(f"fluidsynth command, {font.name}", f"{peer:.2f} s"),
        *(
            Row(
                f"built-in instruments, {what}",
                f"{seconds:.2f} s, {peer / seconds:.1f} times faster",
                f"{_TIMES_FASTER} times faster",
                peer / seconds >= _TIMES_FASTER,
            )
            for what, seconds in (("notes to file", render), ("with Python's start and imports", process))
        ),
    ]
