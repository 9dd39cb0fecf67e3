"""Both SoundFont engines beside the `fluidsynth` command, and memory over an hour."""

import tempfile
from pathlib import Path

from cuesmith.addon.engine.job import file_reference

from . import music
from .measure import Row, peak_megabytes

_SECONDS = 180
_LONG_SECONDS = 3600
_MOST_TIMES = 1.2
_MOST_MEGABYTES = 500
_ENGINES = {"libfluidsynth": False, "portable engine": True}


def run() -> list[Row]:
    font = music.general_midi_font()
    mix = {"instruments": "ALL_SAMPLED", "soundfont": file_reference(font)}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "cue.wav"
        commands = [
            music.render_command(_SECONDS, mix, path, hide_library=hide) for hide in _ENGINES.values()
        ]
        commands.append(music.fluidsynth_command(_SECONDS, font, path.parent))
        *times, peer = music.best_of_turns(*map(music.runner, commands), turns=2)
        peaks = [
            peak_megabytes(music.render_command(_LONG_SECONDS, mix, path, hide_library=hide))
            for hide in _ENGINES.values()
        ]
    rows = [Row(f"fluidsynth command, 3 minutes, {font.name}", f"{peer:.2f} s")]
    for engine, seconds, peak in zip(_ENGINES, times, peaks, strict=True):
        measured = f"{seconds:.2f} s, {seconds / peer:.2f} times as long"
        rows += [
            Row(f"{engine}, 3 minutes", measured, f"at most {_MOST_TIMES}", seconds / peer <= _MOST_TIMES),
            Row(
                f"{engine}, 60 minutes",
                f"{peak:.0f} MB",
                f"under {_MOST_MEGABYTES} MB",
                peak < _MOST_MEGABYTES,
            ),
        ]
    return rows
