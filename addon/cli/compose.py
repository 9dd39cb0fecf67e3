"""Solve a rules file or a preset."""

import argparse
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..engine.errors import CuesmithError
from ..engine.progress_bar import progress_bar
from ..engine.rules.language.script import build_problem
from ..engine.rules.presets import preset_names, read_rules
from ..engine.rules.problem import Problem, Result
from ..engine.rules.search.solve import ORDERS, count_solutions, solve
from ..engine.score.model import Piece, Score, even_bars
from ..engine.score.notation_writer import motif_to_text
from ..engine.text import parse_number
from ..engine.timing.tempo import TempoCurve


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "rules", metavar="FILE_OR_PRESET", help=f"the presets are {', '.join(preset_names())}"
    )
    parser.add_argument(
        "--set", metavar="NAME=VALUE", action="append", default=[], help="change a setting; can be repeated"
    )
    how_many = parser.add_mutually_exclusive_group()
    how_many.add_argument("--count", action="store_true", help="print only the number of solutions")
    how_many.add_argument("--all", action="store_true", help="print every solution, one a line")
    how_many.add_argument("--results", metavar="N", type=int, default=1, help="print N different solutions")
    parser.add_argument("--best", action="store_true", help="go on until no solution can cost less")
    parser.add_argument(
        "--order", type=str.lower, choices=ORDERS, default=ORDERS[0], help="default: %(default)s"
    )
    parser.add_argument(
        "--seed", metavar="N", type=int, default=0, help="another number gives other solutions"
    )
    parser.add_argument("--time-limit", metavar="SECONDS", help="then print the best so far, as Ctrl+C does")
    parser.add_argument(
        "-o", "--output", metavar="OUT.mid", type=Path, help="write the first solution as MIDI"
    )
    parser.add_argument("--bpm", default="120", help="the MIDI file's tempo (default: %(default)s)")


def _settings(assignments: list[str]) -> dict[str, str]:
    settings = {}
    for assignment in assignments:
        name, sign, value = assignment.partition("=")
        if not sign:
            raise CuesmithError(f"--set takes NAME=VALUE, such as size=12, not '{assignment}'.")
        settings[name.strip()] = value
    return settings


@contextmanager
def _interruption() -> Iterator[Callable[[], bool]]:
    """Gives a function that says whether Ctrl+C was pressed."""
    presses: list[int] = []
    earlier = signal.signal(signal.SIGINT, lambda number, frame: presses.append(number))
    try:
        yield lambda: bool(presses)
    finally:
        signal.signal(signal.SIGINT, earlier)


def _search(
    search: Callable[..., Any], problem: Problem, arguments: argparse.Namespace, **options: Any
) -> Any:
    limit = None if arguments.time_limit is None else parse_number(arguments.time_limit, "The time limit")
    with progress_bar("Composing") as progress, _interruption() as cancelled:
        return search(
            problem,
            order=arguments.order,
            time_limit_seconds=limit,
            progress=progress,
            cancelled=cancelled,
            **options,
        )


def _tempo(arguments: argparse.Namespace) -> TempoCurve:
    """Also checks the output, so that a mistake there does not wait for the search."""
    if arguments.output and arguments.count:
        raise CuesmithError("--count writes no file. Leave out either --count or -o.")
    if arguments.output and arguments.output.suffix.lower() not in (".mid", ".midi"):
        raise CuesmithError(f"The output must be a .mid file, not '{arguments.output}'.")
    bpm = parse_number(arguments.bpm, "The tempo")
    if not 4 <= bpm <= 1000:
        raise CuesmithError(f"The tempo must be from 4 to 1000 bpm, not {bpm:g}.")
    return TempoCurve.constant(bpm)


def _write(path: Path, result: Result, tempo: TempoCurve) -> None:
    from ..engine.exchange.midi_writer import write_midi

    motif = result.motif
    score = Score(motif.length_beats, motif.notes, even_bars(motif.length_beats, motif.metre))
    write_midi(path, Piece(score, tempo), title=motif.name)


def run(arguments: argparse.Namespace) -> None:
    tempo = _tempo(arguments)
    text, name = read_rules(arguments.rules)
    problem = build_problem(text, name=name, settings=_settings(arguments.set))
    if arguments.count:
        print(_search(count_solutions, problem, arguments).total())
        return
    wanted = None if arguments.all else arguments.results
    outcome = _search(solve, problem, arguments, results=wanted, best=arguments.best, seed=arguments.seed)
    if not outcome.results:
        raise CuesmithError(outcome.failure())
    if arguments.output:
        _write(arguments.output, outcome.results[0], tempo)
    for result in outcome.results:
        comment = f"  # cost {float(result.cost):g}: {result.describe_broken_wishes()}"
        # In the notation, a semicolon would end the comment.
        print(motif_to_text(result.motif) + (comment.replace(";", ",") if result.broken_wishes else ""))
    if not outcome.is_complete:
        print("cuesmith: The search was cut short. This is the best so far.", file=sys.stderr)
