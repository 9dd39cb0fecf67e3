"""Take a recording apart into sines, transients and background."""

import argparse
from pathlib import Path

from ..engine.tapestry.settings import ANALYSIS_SETTINGS, AnalysisSettings, analysis_settings
from ..engine.text import parse_number
from .recording import add_recording_arguments, chosen_span, readable_recording


def _option(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_recording_arguments(parser)
    parser.add_argument(
        "-o",
        "--output",
        metavar="DIR",
        type=Path,
        required=True,
        help="gets sines.wav, transients.wav, background.wav and onsets.txt",
    )
    parser.add_argument("--no-sines", action="store_false", dest="find_sines", help="leave sinusoids in")
    parser.add_argument(
        "--no-transients", action="store_false", dest="find_transients", help="leave transients in"
    )
    parser.add_argument(
        "--no-faint",
        action="store_false",
        dest="keep_faint",
        help="take only prominent tracks, even where all is tones",
    )
    for name, setting in ANALYSIS_SETTINGS.items():
        # Grouping changes no stem.
        if not name.startswith(("find_", "keep_", "group")) and "tolerance" not in name:
            default = AnalysisSettings._field_defaults[name]
            parser.add_argument(_option(name), metavar="N", help=f"{setting.meaning} (default: {default:g})")


def run(arguments: argparse.Namespace) -> None:
    from ..engine.audio.files import read_audio, write_audio
    from ..engine.files import write_text
    from ..engine.progress_bar import progress_bar
    from ..engine.tapestry.analysis import STEMS, require_analysable
    from ..engine.tapestry.separation import separate

    given = {
        name: value for name in ANALYSIS_SETTINGS if (value := getattr(arguments, name, None)) is not None
    }
    settings = analysis_settings(
        {
            name: parse_number(value, _option(name)) if isinstance(value, str) else value
            for name, value in given.items()
        }
    )
    start_seconds, seconds = chosen_span(arguments)
    outputs = {stem: arguments.output / f"{stem}.wav" for stem in STEMS}
    path = readable_recording(arguments.recording, list(outputs.values()))
    require_analysable(path, start_seconds, seconds)
    samples, sample_rate = read_audio(path, start_seconds=start_seconds, seconds=seconds)
    with progress_bar("Separating") as progress:
        parts = separate(samples, sample_rate, settings, progress)
    for stem, output in outputs.items():
        write_audio(output, [getattr(parts, stem)], sample_rate, channels=samples.shape[1])
    write_text(arguments.output / "onsets.txt", "".join(f"{onset:.4f}\n" for onset in parts.onset_seconds))
