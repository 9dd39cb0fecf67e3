"""Writes ticked rules out in the rule language, so that the text can be searched, read and taken further."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ..audio.catalog import check_instrument
from ..errors import CuesmithError
from ..score.model import DEFAULT_INSTRUMENT
from ..score.pitch import name_to_pitch, pitch_to_name
from ..suggest import did_you_mean
from ..text import plain_text
from .language.parser import FORMAT_VERSION
from .score.harmony import as_key, chords
from .ticks import MAX_BARS, TICKS

_WISH_WEIGHT = 3
_SLACK_SEMITONES = 4
"""Domains reach past the range, so that it can be a wish, or be named in a conflict."""
_DROPS = {1: (0,), 2: (0, -12), 3: (0, -7, -17), 4: (0, -5, -12, -20)}


class _Cell(NamedTuple):
    """The stretch that one figure fills."""

    in_a_bar: int
    long: str
    beats: str
    eighths: str
    others: str


_DUPLE = ("[2]", "[1, 1]", "[1/2, 1/2, 1/2, 1/2]", "[1, 1/2, 1/2], [1/2, 1/2, 1], [3/2, 1/2]")
_CELLS = {
    "4/4": _Cell(2, *_DUPLE),
    "2/4": _Cell(1, *_DUPLE),
    "3/4": _Cell(
        1, "[3]", "[1, 1, 1]", "[1/2, 1/2, 1/2, 1/2, 1/2, 1/2]", "[2, 1], [3/2, 1/2, 1], [1, 1/2, 1/2, 1]"
    ),
    "6/8": _Cell(2, "[3/2]", "[1, 1/2]", "[1/2, 1/2, 1/2]", "[1/2, 1]"),
}
_RHYTHMS = ("mixed", "long", "beats", "eighths")
_TICKED_AT_FIRST = tuple(name for name, tick in TICKS.items() if tick.is_ticked_at_first)


class Recipe(NamedTuple):
    rules: Sequence[str] = _TICKED_AT_FIRST
    wishes: Sequence[str] = ()
    """Rules that may be broken, as seldom as can be."""
    bars: int = 4
    voices: int = 1
    metre: str = "4/4"
    rhythm: str = "mixed"
    key: str = "C major"
    low: str = "C4"
    high: str = "G5"
    largest_leap: int = 7
    progression: str = "I IV V I"
    canon_bars: int = 1
    canon_semitones: int = -12
    instrument: str = DEFAULT_INSTRUMENT


def quoted(text: str) -> str:
    """Any text as a string of the rule language, on one line."""
    plain = " ".join(text.split())
    return '"' + "".join(f"\\{sign}" if plain_text(sign) in '"\\' else sign for sign in plain) + '"'


def _pitch(name: str) -> int:
    text = plain_text(name).strip()
    pitch = int(text) if text.isdecimal() and len(text) <= 3 else name_to_pitch(text)
    if pitch is None or not 12 <= pitch <= 127:
        raise CuesmithError(f"'{name}' cannot end a range. Write a pitch from C0 to G9, such as F#3.")
    return pitch


def _check_choice(what: str, value: object, options: Sequence[object]) -> None:
    if value not in options:
        words = list(map(str, options))
        listed = f"{words[0]} to {words[-1]}" if isinstance(options, range) else ", ".join(words)
        hint = isinstance(value, str) and did_you_mean(value, words)
        raise CuesmithError(f"{what} cannot be '{value}'.{hint or f' Choose from {listed}.'}")


def _check(recipe: Recipe, ticked: list[str]) -> None:
    _check_choice("The number of bars", recipe.bars, range(1, MAX_BARS + 1))
    _check_choice("The metre", recipe.metre, list(_CELLS))
    _check_choice("The rhythm", recipe.rhythm, _RHYTHMS)
    key = as_key(recipe.key)
    if "chord_progression" in ticked:
        chords(recipe.progression, key)
    if "range" in ticked and _pitch(recipe.low) > _pitch(recipe.high):
        raise CuesmithError(f"The range runs downwards, from {recipe.low} to {recipe.high}.")
    if "canon" in ticked:
        _check_choice("The canon's delay in bars", recipe.canon_bars, range(1, MAX_BARS))
        if recipe.bars < (least := recipe.canon_bars * (recipe.voices - 1) + 2):
            raise CuesmithError(
                f"This canon needs {least} bars or more, for its last voice to be heard in it."
            )


def _score_lines(recipe: Recipe, *, is_canon: bool) -> list[str]:
    cell = _CELLS[recipe.metre]
    lively = calm = getattr(cell, recipe.rhythm, None)
    if lively is None:
        lively, calm = ", ".join(cell[1:]), f"{cell.long}, {cell.beats}"
    parts = []
    for place in range(recipe.voices):
        rest_bars = place * recipe.canon_bars if is_canon else 0
        name = f"voice {place + 1}" if recipe.voices > 1 else ""
        rhythms = calm if place and not is_canon else lively
        parts.append(f'    part("{name}", drops[{place}], {rest_bars}, [{rhythms}]),')
    bar_beats, slack = Fraction(recipe.metre) * 4, _SLACK_SEMITONES
    instrument = quoted(check_instrument(recipe.instrument))
    return [
        "define part(name, drop, rest_bars, rhythms) = sequence(",
        f"    [figure(rhythms, room(drop)) for place in 2..(bars - rest_bars) * {cell.in_a_bar}],",
        f"    figure([{cell.long}], room(drop)), voice: name, offset: rest_bars * {bar_beats})",
        f"define room(drop) = max(0, low + drop - {slack})..min(127, high + drop + {slack})",
        "let parts = [",
        *parts,
        "]",
        f'score together(parts, metre: "{recipe.metre}", instrument: {instrument})',
    ]


def recipe_to_text(recipe: Recipe) -> str:
    _check_choice("The number of voices", recipe.voices, list(_DROPS))
    for name in (*recipe.rules, *recipe.wishes):
        _check_choice("A rule", name, list(TICKS))
    ticked = [
        name
        for name, tick in TICKS.items()
        if name in (*recipe.rules, *recipe.wishes) and tick.least_voices <= recipe.voices
    ]
    _check(recipe, ticked)
    ranged = recipe if "range" in ticked else Recipe()
    is_canon = "canon" in ticked
    drops = [place * int(recipe.canon_semitones) for place in range(recipe.voices)]
    settings = [
        ("bars", recipe.bars, True),
        ("key", quoted(recipe.key), True),
        ("low", pitch_to_name(_pitch(ranged.low)), True),
        ("high", pitch_to_name(_pitch(ranged.high)), True),
        ("drops", drops if is_canon else list(_DROPS[recipe.voices]), True),
        ("largest_leap", int(recipe.largest_leap), "steps_and_leaps" in ticked),
        ("progression", quoted(recipe.progression), "chord_progression" in ticked),
        ("canon_semitones", int(recipe.canon_semitones), is_canon),
    ]
    lines = [f"version {FORMAT_VERSION}"]
    lines += [f"setting {name} = {value}" for name, value, is_used in settings if is_used]
    lines += ["", *_score_lines(recipe, is_canon=is_canon), ""]
    for name in ticked:
        label = f'"{TICKS[name].label}"'
        head = f"wish {label} weight {_WISH_WEIGHT}" if name in recipe.wishes else f"rule {label}"
        lines.append(f"{head}: {TICKS[name].expression}")
    if "steps_and_leaps" in ticked:
        lines.append('wish "Shapely Lines": shapely(music)')
    if "single_climax" in ticked:
        # The rule itself fails only at the last note, when it is too late for the search to mend it.
        lines.append('wish "Clear Peaks": one_highest_so_far(pitches(first(parts)))')
    if "chord_progression" in ticked and recipe.voices > 1:
        lines.append(
            'wish "Roots in the Bass" for n in last(parts) if n.beat = 0:\n'
            "    n.pitch_class = chord_at(chords(progression, key), music.bar_beats, n.start)[0]"
        )
    return "\n".join(lines) + "\n"
