"""The `cuesmith` command. A subcommand is a module with `add_arguments(parser)` and `run(arguments)`."""

import os
import sys
from collections.abc import Sequence

from ..engine.errors import CuesmithError
from ..engine.packages import explaining_missing_packages

BAD_INPUT = 2
INTERRUPTED = 130
PIPE_CLOSED = 141
COMMANDS = {
    "demo": "score a short cut; write demo.blend and demo.mp4",
    "render": "refit and render the stale cues of a .blend, and save it",
    "solve": "count and list the repeat counts that fit a length",
    "cuts": "find the first frames of the shots in a video",
    "synth": "play a MIDI file into an audio file",
    "sonograph": "turn an image or a video into sound",
    "separate": "take a recording apart into sines, transients and background",
    "extend": "make new background of any length from a recording",
    "play": "play a TPL script into a MIDI or audio file",
    "compose": "solve a rules file or a preset",
}


def _run(argv: list[str]) -> None:
    import argparse
    import importlib

    parser = argparse.ArgumentParser(prog="cuesmith", description="Scores picture in Blender's sequencer.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.")
        # Only the chosen one is imported, so that `solve` does not wait for Blender to start.
        if argv[:1] == [name]:
            module = importlib.import_module(f".{name}", __name__)
            module.add_arguments(command)
            command.set_defaults(run_command=module.run)
    arguments = parser.parse_args(argv)
    arguments.run_command(arguments)


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command line, and return its exit status."""
    # Names can be in any script, and output that goes to a file on Windows is in a code page.
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with explaining_missing_packages():
            _run(list(sys.argv[1:] if argv is None else argv))
            sys.stdout.flush()
    except SystemExit as stop:  # Blender wants a status back, where argparse would exit
        return stop.code if isinstance(stop.code, int) else BAD_INPUT
    except CuesmithError as error:
        print(f"cuesmith: {error}", file=sys.stderr)
        return BAD_INPUT
    except MemoryError:
        print("cuesmith: The computer ran out of memory.", file=sys.stderr)
        return BAD_INPUT
    except BrokenPipeError:  # as after `| head`; Python would complain again as it exits
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return PIPE_CLOSED
    except KeyboardInterrupt:
        return INTERRUPTED
    return 0
