"""Count and rank the repeat counts that make an expression last a given time."""

import argparse
import json
import re
from fractions import Fraction
from typing import TYPE_CHECKING

from ..engine.errors import CuesmithError
from ..engine.text import parse_number, plain_text

if TYPE_CHECKING:
    from ..engine.fitting.solutions import Solution, SolutionSpace

MAX_LISTED = 1_000_000
_JSON_LIMIT = 10_000
_TABLE_LIMIT = 10
# A comma parts two motifs only where a name and its = follow, so a=1,5 can be one and a half.
_SEPARATOR = re.compile(r"(?<=[0-9.])(?:\s*[,;]\s*|\s+)(?=[^,;=\s][^,;=]*=)")
_LENGTH = re.compile(r"[0-9]{1,6}/[1-9][0-9]{0,5}|[0-9]{1,6}\.?|[0-9]{0,6}\.[0-9]{1,9}")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("expression", metavar="EXPR", help="a timed regular expression, such as 'a*b*c*d'")
    parser.add_argument("--beats", required=True, help="the length of each motif: a=1,b=2,c=3/2")
    parser.add_argument("--seconds", required=True, help="the time to fill")
    parser.add_argument("--bpm", default="120", help="the tempo (default: 120)")
    parser.add_argument("--slack", default="0", help="seconds that the music may be shorter or longer")
    parser.add_argument("--shorter", help="seconds that it may be shorter, in place of --slack")
    parser.add_argument("--longer", help="seconds that it may be longer, in place of --slack")
    limit_help = f"list the best N (default: {_TABLE_LIMIT}, or {_JSON_LIMIT:,} with --json)"
    parser.add_argument("--limit", type=int, metavar="N", help=limit_help)
    parser.add_argument("--json", action="store_true", help="print the count and the solutions as JSON")


def _read_lengths(text: str) -> dict[str, Fraction]:
    lengths = {}
    for entry in _SEPARATOR.split(plain_text(text).strip(" \t\n,;")):
        name, _, length = (piece.strip(" \t\n\"'") for piece in entry.partition("="))
        length = length.replace(",", ".")
        if not (name and _LENGTH.fullmatch(length) and Fraction(length)):
            raise CuesmithError(f"--beats takes names with lengths above 0, as in a=1,b=3/2, not '{entry}'.")
        if name in lengths:
            raise CuesmithError(f"--beats gives '{name}' twice.")
        lengths[name] = Fraction(length)
    return lengths


def _read_amount(text: str, option: str, *, may_be_zero: bool = False) -> float:
    amount = parse_number(text, option)
    if amount < 0 or (amount == 0 and not may_be_zero):
        raise CuesmithError(f"{option} must be {'0 or more' if may_be_zero else 'above 0'}, not {text}.")
    return amount


def _print_table(space: "SolutionSpace", solutions: "list[Solution]", seconds: float) -> None:
    from ..engine.expression.durations import format_beats

    unknowns = space.plan.unknowns
    print(f"Beats: {space.plan.duration_text}")
    print(f"{space.count:,} {'solution' if space.count == 1 else 'solutions'}")
    rows = [[*(unknown.label for unknown in unknowns), "beats", "bpm to fit"]]
    for counts, beats in solutions:
        cells = (
            each.options[at] if each.options else str(at) for each, at in zip(unknowns, counts, strict=True)
        )
        rows.append([*cells, format_beats(beats), f"{60 * float(beats) / seconds:.2f}"])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows if solutions else ():
        print("  ".join(map(str.rjust, row, widths)))


def run(arguments: argparse.Namespace) -> None:
    from ..engine.expression.plan import compile_expression
    from ..engine.fitting.solutions import SolutionSpace
    from ..engine.score.model import Motif

    seconds, bpm = _read_amount(arguments.seconds, "--seconds"), _read_amount(arguments.bpm, "--bpm")
    slack = _read_amount(arguments.slack, "--slack", may_be_zero=True)
    shorter, longer = (
        slack if text is None else _read_amount(text, option, may_be_zero=True)
        for text, option in ((arguments.shorter, "--shorter"), (arguments.longer, "--longer"))
    )
    limit = (_JSON_LIMIT if arguments.json else _TABLE_LIMIT) if arguments.limit is None else arguments.limit
    if not 0 <= limit <= MAX_LISTED:
        raise CuesmithError(f"--limit must be from 0 to {MAX_LISTED:,}, not {limit}.")
    motifs = {name: Motif(name, beats, ()) for name, beats in _read_lengths(arguments.beats).items()}
    plan = compile_expression(arguments.expression, motifs)
    if plan.hit_names:
        raise CuesmithError(f"The hit '{plan.hit_names[0]}' has no time here. Solve each side of it apart.")
    space = SolutionSpace(
        plan, 0, *(time * bpm / 60 for time in (seconds, seconds - shorter, seconds + longer))
    )
    solutions = space.ranked(limit)
    nearest = [] if space.count else [60 * float(beats) / bpm for beats in space.nearest if beats is not None]
    if arguments.json:
        why = {} if space.count else {"reason": space.reason, "nearest_seconds": nearest}
        print(json.dumps({"count": space.count, "solutions": [each.counts for each in solutions], **why}))
        return
    _print_table(space, solutions, seconds)
    if nearest:
        print(f"{space.reason} That is {' and '.join(f'{time:.3f}' for time in nearest)} s at {bpm:g} bpm.")
