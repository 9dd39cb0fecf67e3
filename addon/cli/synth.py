"""Play a MIDI file into an audio file."""

import argparse
from pathlib import Path

from ..engine.errors import CuesmithError

_SAMPLE_RATES = range(8_000, 192_001)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("midi", metavar="FILE.mid", type=Path, help="a MIDI file of type 0, 1 or 2")
    parser.add_argument(
        "-o", "--output", metavar="OUT.wav", type=Path, required=True, help=".wav, .flac or .ogg"
    )
    parser.add_argument(
        "--soundfont",
        metavar="FONT",
        help="an SF2 or SF3 file, or the file name of an installed one (default: the built-in instruments)",
    )
    parser.add_argument("--sample-rate", metavar="HZ", type=int, default=48_000, help="default: %(default)s")


def run(arguments: argparse.Namespace) -> None:
    from ..engine.audio.soundfont.installed import installed_fonts
    from ..engine.exchange.midi_reader import read_midi
    from ..engine.exchange.synth import write_song
    from ..engine.progress_bar import progress_bar

    if arguments.sample_rate not in _SAMPLE_RATES:
        raise CuesmithError(f"The sample rate must be from 8000 to 192000 Hz, not {arguments.sample_rate}.")
    font = None if arguments.soundfont is None else Path(arguments.soundfont)
    if font and not font.exists():
        font = next(
            (path for path in installed_fonts() if path.name.casefold() == str(font).casefold()), font
        )
    song = read_midi(arguments.midi)
    with progress_bar(song.name) as progress:
        write_song(
            arguments.output, song, sample_rate=arguments.sample_rate, soundfont=font, progress=progress
        )
