"""Play a MIDI file into an audio file."""

import argparse
from pathlib import Path

from .sound_options import add_sound_options, sound_options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("midi", metavar="FILE.mid", type=Path, help="a MIDI file of type 0, 1 or 2")
    parser.add_argument(
        "-o", "--output", metavar="OUT.wav", type=Path, required=True, help=".wav, .flac or .ogg"
    )
    add_sound_options(parser)


def run(arguments: argparse.Namespace) -> None:
    from ..engine.exchange.midi_reader import read_midi
    from ..engine.exchange.synth import write_notes
    from ..engine.progress_bar import progress_bar

    options = sound_options(arguments)
    song = read_midi(arguments.midi)
    song.require_notes()
    notes, controls = song.performance()
    with progress_bar(song.name) as progress:
        write_notes(arguments.output, notes, song.seconds, controls=controls, progress=progress, **options)
