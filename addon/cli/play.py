"""Play a TPL script into a MIDI or audio file."""

import argparse
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from ..engine.errors import CuesmithError
from ..engine.score.model import DEFAULT_INSTRUMENT, Marker, Metre, Piece, even_bars, perform
from ..engine.text import parse_number, read_text
from ..engine.timing.tempo import TempoCurve
from .sound_options import add_sound_options, sound_options

if TYPE_CHECKING:
    from ..engine.score.model import Motif

MAX_BPM = 1000
MAX_SECONDS = 100_000
_MIDI_SUFFIXES = (".mid", ".midi")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("script", metavar="SCRIPT.tpl", type=Path, help="its last expression is played")
    add("-o", "--output", metavar="OUT", type=Path, required=True, help=".mid, .wav, .flac or .ogg")
    add("--seconds", metavar="S", help="stop here; an endless script needs this")
    add("--bpm", metavar="B", default="120", help="default: %(default)s")
    add("--performer", metavar="FILE.mid", type=Path, help="its keys, pedal and markers arrive as events")
    add(
        "--marker",
        metavar="NAME=SECONDS",
        action="append",
        default=[],
        help="a marker event; may be repeated",
    )
    add("--motif", metavar="NAME=NOTES", action="append", default=[], help="a motif to call; may be repeated")
    add("--instrument", default=DEFAULT_INSTRUMENT, help="of notes that name none (default: %(default)s)")
    add("--seed", metavar="N", type=int, default=0, help="another number makes other random choices")
    add_sound_options(parser)


def run(arguments: argparse.Namespace) -> None:
    from ..engine.audio.files import AUDIO_SUFFIXES
    from ..engine.exchange.synth import write_notes
    from ..engine.progress_bar import progress_bar

    suffix = arguments.output.suffix.casefold()
    if suffix not in _MIDI_SUFFIXES + AUDIO_SUFFIXES:
        raise CuesmithError(
            f"Cannot write '{arguments.output}': its name must end in .mid, .wav, .flac or .ogg."
        )
    if arguments.performer and arguments.performer.resolve() == arguments.output.resolve():
        raise CuesmithError(f"'{arguments.output}' is the performer. Choose another name for the output.")
    options = sound_options(arguments)
    piece = _play(arguments)
    if suffix in _MIDI_SUFFIXES:
        from ..engine.exchange.midi_writer import write_midi

        write_midi(arguments.output, piece, title=arguments.script.stem)
    else:
        seconds = piece.tempo.beats_to_seconds(float(piece.score.length_beats))
        with progress_bar(arguments.script.stem) as progress:
            write_notes(arguments.output, perform(piece), seconds, progress=progress, **options)
    if not piece.score.notes:
        print(f"cuesmith: '{arguments.script}' plays no notes, so the file is silent.", file=sys.stderr)


def _positive(text: str, option: str, most: float) -> float:
    number = parse_number(text, option)
    if not 0 < number <= most:
        raise CuesmithError(f"{option} must be above 0 and at most {most:,}, not {text}.")
    return number


def _pairs(texts: list[str], option: str, form: str) -> list[tuple[str, str]]:
    for text in texts:
        if "=" not in text:
            raise CuesmithError(f"{option} takes {form}, not '{text}'.")
    return [(name.strip(), value) for name, _, value in (text.rpartition("=") for text in texts)]


def _motifs(arguments: argparse.Namespace) -> dict[str, "Motif"]:
    from ..engine.motifs import build_motifs

    return build_motifs(
        {"kind": "notes", "name": name, "text": text, "instrument": arguments.instrument}
        for name, text in _pairs(arguments.motif, "--motif", "NAME=NOTES")
    )


def _play(arguments: argparse.Namespace) -> Piece:
    from ..engine.exchange.midi_reader import read_midi
    from ..engine.tpl.events import Input
    from ..engine.tpl.parser import parse_script
    from ..engine.tpl.performance import Stage, play_script
    from ..engine.tpl.performer import performed_inputs

    stage = Stage(
        tempo=TempoCurve.constant(_positive(arguments.bpm, "--bpm", MAX_BPM)),
        seconds=None if arguments.seconds is None else _positive(arguments.seconds, "--seconds", MAX_SECONDS),
        if_endless="If it is endless, say where to stop with --seconds.",
        seed=arguments.seed,
        instrument=arguments.instrument,
        motifs=_motifs(arguments),
    )
    script = parse_script(read_text(arguments.script), str(arguments.script))
    inputs = [
        Input(parse_number(seconds, f"The time of marker '{name}'"), "marker", (name,))
        for name, seconds in _pairs(arguments.marker, "--marker", "NAME=SECONDS")
    ]
    if not all(0 <= marker.seconds <= MAX_SECONDS for marker in inputs):
        raise CuesmithError(f"The time of a marker must be from 0 to {MAX_SECONDS:,} seconds.")
    if arguments.performer:
        inputs += performed_inputs(read_midi(arguments.performer))
    score = play_script(script, stage, sorted(inputs, key=lambda happening: happening.seconds))
    if script.main is None and not inputs:
        raise CuesmithError(
            f"'{arguments.script}' only answers events. Give it some with --performer or --marker."
        )
    end_seconds = stage.tempo.beats_to_seconds(float(score.length_beats))
    markers = tuple(
        Marker(values[0], seconds)
        for seconds, name, values in inputs
        if name == "marker" and seconds <= end_seconds
    )
    return Piece(score._replace(bars=even_bars(score.length_beats, Metre())), stage.tempo, markers)
