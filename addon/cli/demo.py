"""`cuesmith demo`: make a short cut, score it, re-edit it, and put the music back in sync."""

import argparse
from pathlib import Path

from .blender import start_blender


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder", nargs="?", type=Path, default=Path("demo"), metavar="DIR", help="default: demo"
    )


def run(arguments: argparse.Namespace) -> None:
    start_blender()
    from ..demo import make_demo

    make_demo(arguments.folder.absolute())
