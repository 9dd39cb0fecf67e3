"""Make new background of any length from a recording."""

import argparse
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..engine.errors import CuesmithError
from ..engine.tapestry.settings import MAX_BACKGROUND_SECONDS
from ..engine.tapestry.templates import PARAMETERS, check_settings
from ..engine.text import parse_number
from .recording import add_recording_arguments, chosen_span, readable_recording

MAX_HOURS = 24
_LEARNING = ("randomness", "similarity", "stop_level", "segment_seconds")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_recording_arguments(parser)
    parser.add_argument("--seconds", metavar="S", required=True, help="the length of the new sound")
    parser.add_argument(
        "-o", "--output", metavar="OUT.wav", type=Path, required=True, help=".wav, .flac or .ogg"
    )
    parser.add_argument("--seed", metavar="N", type=int, default=0, help="another number gives another take")
    parser.add_argument("--clean", action="store_true", help="leave out words, steps and other events first")
    for name in _LEARNING:
        parameter = PARAMETERS[name]
        parser.add_argument(
            f"--{name.replace('_', '-')}",
            metavar="N",
            default=str(parameter.default),
            help=f"{parameter.meaning} (default: %(default)s)",
        )


def run(arguments: argparse.Namespace) -> None:
    from ..engine.audio.files import read_audio, write_audio
    from ..engine.progress_bar import progress_bar
    from ..engine.tapestry.ambience import ambience
    from ..engine.tapestry.background import Background, limited
    from ..engine.tapestry.wavelet_tree import Learning

    seconds = parse_number(arguments.seconds, "--seconds")
    if not 0.001 <= seconds <= MAX_HOURS * 3600:
        raise CuesmithError(f"--seconds must be from 0.001 to {MAX_HOURS * 3600}, not {seconds:g}.")
    if arguments.seed < 0:
        raise CuesmithError(f"--seed cannot be negative, as {arguments.seed} is.")
    values = {name: parse_number(getattr(arguments, name), name) for name in _LEARNING}
    check_settings("background", values)
    learning = Learning(values["randomness"], values["similarity"], round(values["stop_level"]))
    start_seconds, span_seconds = chosen_span(arguments)
    samples, sample_rate = read_audio(
        readable_recording(arguments.recording, [arguments.output]),
        start_seconds=start_seconds,
        seconds=min(span_seconds or MAX_BACKGROUND_SECONDS, MAX_BACKGROUND_SECONDS),
    )
    if arguments.clean:
        samples = ambience(samples, sample_rate)
    background = Background(samples, sample_rate, segment_seconds=values["segment_seconds"])
    frames = round(seconds * sample_rate)

    def blocks() -> Iterator[Any]:
        written = 0
        with progress_bar("Extending") as progress:
            for block in limited(background.blocks(arguments.seed, lambda seconds: learning), frames):
                written += len(block)
                progress(written / frames)
                yield block

    write_audio(arguments.output, blocks(), sample_rate, channels=samples.shape[1])
