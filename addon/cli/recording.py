"""What `separate` and `extend` share: the recording, and the part of it to use."""

import argparse
from pathlib import Path

from ..engine.errors import CuesmithError, FileError
from ..engine.files import require_file
from ..engine.text import parse_number


def add_recording_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "recording", metavar="RECORDING", type=Path, help="a sound file, or a video with sound"
    )
    parser.add_argument("--start", metavar="S", default="0", help="use the recording from this second on")
    parser.add_argument("--end", metavar="S", help="use the recording up to this second")


def chosen_span(arguments: argparse.Namespace) -> tuple[float, float | None]:
    """Its start, and its length if one is given, in seconds."""
    start = parse_number(arguments.start, "--start")
    end = None if arguments.end is None else parse_number(arguments.end, "--end")
    if start < 0 or (end is not None and end <= start):
        raise CuesmithError("--start cannot be negative, and --end must come after it.")
    return start, None if end is None else end - start


def readable_recording(path: Path, outputs: list[Path]) -> Path:
    """The recording as a file that the engine reads. Blender is started only if it must decode it."""
    from ..engine.audio.files import open_audio

    require_file(path)
    for output in outputs:
        if output.exists() and output.samefile(path):
            raise FileError(f"'{output}' is the recording itself. Choose another place to write to.")
    try:
        with open_audio(path):
            return path
    except FileError:
        from ..host.sounds import readable_path, sound_reference

        return readable_path(sound_reference(path.absolute()))
