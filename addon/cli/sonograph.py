"""Turn an image or a video into sound."""

import argparse
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from ..engine.errors import CuesmithError, FileError
from ..engine.job import Job, file_reference
from ..engine.sonograph.presets import PRESETS, preset_values
from ..engine.sonograph.settings import CHOICES, RANGES
from ..engine.text import parse_number

_STILL_SECONDS = 10.0


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("picture", metavar="IMAGE_OR_VIDEO", help="a file; with --formula, a formula")
    parser.add_argument("-o", "--output", required=True, metavar="OUT", help="a .wav, .flac or .ogg file")
    parser.add_argument(
        "--seconds", metavar="S", help="the length (default: the video's, or 10 for an image)"
    )
    parser.add_argument("--formula", action="store_true", help="the picture is a formula, not a file")
    parser.add_argument("--preset", default="plain", metavar="NAME", help=f"one of {', '.join(PRESETS)}")
    parser.add_argument(
        "--method", type=str.lower, choices=CHOICES["method"][1:], help="how a video is read (default: chain)"
    )
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        dest="assignments",
        metavar="NAME=VALUE",
        help="any setting, such as chords='Am F', scale=logarithmic, scale.rows=400 or mask=FILE",
    )
    parser.add_argument(
        "--bpm", default="120", metavar="B", help="the tempo of pulses and chords (default: 120)"
    )
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="chooses the phases of the rows")
    parser.add_argument("--sample-rate", type=int, default=48000, metavar="HZ", help="default: 48000")
    parser.add_argument("--image-out", metavar="FILE", help="also write the filtered image that sounds")
    parser.add_argument(
        "--depth",
        choices=("8", "16", "packed", "float"),
        default="16",
        help="of --image-out; packed is 16-bit grey in 8-bit colour (default: 16)",
    )


def _source(arguments: argparse.Namespace, seconds: float | None) -> dict[str, Any]:
    from ..engine.picture.edit import whole_video
    from ..engine.picture.images import is_image
    from ..engine.sonograph.typed_settings import assign

    is_still = arguments.formula or is_image(arguments.picture)
    source = preset_values(arguments.preset, is_still=is_still)
    if arguments.formula:
        source["picture"] = {"formula": arguments.picture}
    elif is_still:
        source["picture"] = {"file": file_reference(arguments.picture)}
    else:
        source["edit"] = whole_video(arguments.picture, seconds)
        if source["edit"]["frame_count"] == 1:  # a still in a format that only the video reader knows
            length, (shortest, longest) = seconds or _STILL_SECONDS, RANGES["interval_seconds"]
            source["edit"] = whole_video(arguments.picture, length)
            source["interval_seconds"] = min(max(length, shortest), longest)
    source["method"] = arguments.method or source["method"]
    source["tempo"] = [[0.0, parse_number(arguments.bpm, "--bpm")]]
    for assignment in arguments.assignments:
        assign(source, assignment)
    if source["method"] == "trajectories":
        source.setdefault("trajectories", PRESETS["mobiles"].values["trajectories"])
    return source


def _job(arguments: argparse.Namespace) -> Job:
    seconds = None if arguments.seconds is None else parse_number(arguments.seconds, "--seconds")
    if seconds is not None and seconds < 0.01:
        raise CuesmithError(f"--seconds must be at least 0.01, not {seconds:g}.")
    if not 8000 <= arguments.sample_rate <= 192000:
        raise CuesmithError(f"--sample-rate is from 8000 to 192000, not {arguments.sample_rate}.")
    if arguments.seed < 0:
        raise CuesmithError(f"--seed cannot be negative, as {arguments.seed} is.")
    source = _source(arguments, seconds)
    if seconds is None:
        edit = source.get("edit")
        seconds = edit["frame_count"] / float(edit["frame_rate"]) if edit else _STILL_SECONDS
    return {
        "sample_rate": arguments.sample_rate,
        "seconds": str(seconds),
        "seed": arguments.seed,
        "source": source,
    }


def _refuse_to_overwrite(path: str, data: Any) -> None:
    """A slip of the hand must not cost the user a picture that the job reads."""
    if isinstance(data, dict):
        if "_path" in data and Path(path).exists() and Path(path).samefile(data["_path"]):
            raise FileError(f"'{path}' is one of the files to read. Choose another name to write to.")
        for value in data.values():
            _refuse_to_overwrite(path, value)


def run(arguments: argparse.Namespace) -> None:
    from ..engine.audio.files import write_audio
    from ..engine.audio.master import master
    from ..engine.progress_bar import progress_bar
    from ..engine.sonograph.filtered import export_image
    from ..engine.sonograph.job import render

    job = _job(arguments)
    _refuse_to_overwrite(arguments.output, job)
    if arguments.image_out:
        _refuse_to_overwrite(arguments.image_out, job)
        with progress_bar("Image") as progress:
            export_image({"job": job, "path": arguments.image_out, "depth": arguments.depth}, progress)
    has_sounded = False

    def watched(blocks: Iterable[Any]) -> Iterator[Any]:
        nonlocal has_sounded
        for block in blocks:
            has_sounded = has_sounded or block.any()
            yield block

    with progress_bar("Sonograph") as progress:
        write_audio(arguments.output, master(watched(render(job, progress)), job), job["sample_rate"])
    if not has_sounded:
        print("cuesmith: Nothing sounds: the filtered image is black.", file=sys.stderr)
