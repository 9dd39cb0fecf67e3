"""The options of the commands that play notes into an audio file."""

import argparse
import os
from pathlib import Path
from typing import Any

from ..engine.errors import CuesmithError

_SAMPLE_RATES = range(8_000, 192_001)


def add_sound_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--soundfont",
        metavar="FONT",
        type=Path,
        help="an SF2 or SF3 file, or the file name of an installed one (default: the built-in instruments)",
    )
    parser.add_argument("--sample-rate", metavar="HZ", type=int, default=48_000, help="default: %(default)s")


def sound_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """The `sample_rate` and `soundfont` for `write_notes`, once they are known to be good."""
    from ..engine.audio.soundfont.font import read_font
    from ..engine.audio.soundfont.installed import installed_fonts

    if arguments.sample_rate not in _SAMPLE_RATES:
        raise CuesmithError(f"The sample rate must be from 8000 to 192000 Hz, not {arguments.sample_rate}.")
    font = arguments.soundfont
    if font:
        # Path.exists raises for a name that is too long, where read_font gives a message.
        installed = (path for path in installed_fonts() if path.name.casefold() == str(font).casefold())
        font = read_font(font if os.path.exists(font) else next(installed, font)).path  # noqa: PTH110
    return {"sample_rate": arguments.sample_rate, "soundfont": font}
