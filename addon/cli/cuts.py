"""List the shot changes of a video."""

import argparse
import json
import sys

from ..engine.text import parse_number


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("video", metavar="VIDEO", help="the video file")
    parser.add_argument(
        "--json", action="store_true", help="print a list of the new shots' first frames, from 0"
    )
    parser.add_argument(
        "--changes",
        default="cut,fade",
        help="which of cut, fade and dissolve to list, joined by commas (default: %(default)s)",
    )
    parser.add_argument(
        "--sensitivity",
        default="1",
        help="from 0.25 to 4; higher finds fainter cuts, and more false ones (default: %(default)s)",
    )
    parser.add_argument(
        "--mid-fade",
        action="store_true",
        help="put a fade halfway through the dark, not where the picture returns",
    )


def run(arguments: argparse.Namespace) -> None:
    from ..engine.picture.cuts import find_shot_changes
    from ..engine.progress_bar import progress_bar

    with progress_bar("Finding cuts") as progress:
        changes = find_shot_changes(
            arguments.video,
            kinds=arguments.changes,
            sensitivity=parse_number(arguments.sensitivity, "--sensitivity"),
            mid_fade=arguments.mid_fade,
            progress=progress,
            warn=lambda message: print(f"cuesmith: {message}", file=sys.stderr),
        )
    if arguments.json:
        print(json.dumps([change.frame for change in changes]))
    elif not changes:
        print("No shot changes.")
    else:
        print(f"{'frame':>7} {'seconds':>9}  kind")
        for change in changes:
            print(f"{change.frame:7} {change.seconds:9.3f}  {change.kind}")
