"""Instrument names, and how the built-in instruments and General MIDI stand in for each other. No numpy."""

import re

from ..errors import CuesmithError
from ..suggest import did_you_mean
from .general_midi import DRUM_BANK, PROGRAM_NAMES

CLICK = "click"
BUILT_IN_LABELS = {
    "piano": "Piano",
    "mallets": "Mallets",
    "pluck": "Plucked String",
    "strings": "String Pad",
    "bass": "Bass",
    "bell": "Bell",
    "drums": "Drum Kit",
    CLICK: "Click",
}
BUILT_IN_PROGRAMS = {
    "piano": (0, 0),
    "mallets": (0, 12),
    "pluck": (0, 24),
    "strings": (0, 48),
    "bass": (0, 33),
    "bell": (0, 14),
    "drums": (DRUM_BANK, 0),
    CLICK: (0, 115),
}
"""The General MIDI bank and program nearest to each built-in instrument."""

_STAND_INS = {
    "piano": range(6),
    "bell": (8, 9, 10, 14, 98, 112, 113),
    "mallets": (11, 12, 13, 47, 55, 96, 108, *range(114, 119)),
    "pluck": (6, 7, 15, *range(24, 32), 45, 46, *range(104, 108), 120),
    "bass": range(32, 40),
}
_NAMED_KINDS = ("sf", "loop", "template")
_PROGRAM = re.compile(r"gm:(?:([0-9]{1,3}):)?([0-9]{1,3})")


def gm_name(program: int, bank: int = 0) -> str:
    """The instrument name of a General MIDI program."""
    return f"gm:{bank}:{program}" if bank else f"gm:{program}"


def bank_and_program(instrument: str) -> tuple[int, int] | None:
    """The General MIDI sound of a `gm:` or built-in instrument, and None for any other."""
    match = _PROGRAM.fullmatch(instrument)
    return (int(match[1] or 0), int(match[2])) if match else BUILT_IN_PROGRAMS.get(instrument)


def nearest_built_in(program: int, bank: int = 0) -> str:
    """The built-in instrument that stands in for a program. Whatever sustains becomes `strings`."""
    if bank == DRUM_BANK:
        return "drums"
    return next((name for name, programs in _STAND_INS.items() if program in programs), "strings")


def is_drum_kit(instrument: str) -> bool:
    """Whether the instrument's pitches are drum keys, which must not be transposed."""
    return instrument == "drums" or instrument.startswith(f"gm:{DRUM_BANK}:")


def instrument_label(instrument: str) -> str:
    """An instrument's name for people: "Violin" for "gm:40"."""
    if instrument in BUILT_IN_LABELS:
        return BUILT_IN_LABELS[instrument]
    bank, program = bank_and_program(instrument) or (0, len(PROGRAM_NAMES))
    if program >= len(PROGRAM_NAMES):
        return instrument.partition(":")[2] or instrument
    return BUILT_IN_LABELS["drums"] if bank == DRUM_BANK else PROGRAM_NAMES[program]


def check_instrument(name: str) -> str:
    """The one spelling of an instrument's name: "Piano" is "piano", and "gm:violin" is "gm:40"."""
    kind, colon, rest = (part.strip() for part in name.partition(":"))
    kind = kind.casefold()
    if not colon and kind in BUILT_IN_LABELS:
        return kind
    if colon and kind == "gm":
        return _checked_program(rest)
    if colon and kind in _NAMED_KINDS:
        if not rest:
            raise CuesmithError(f"The instrument '{name}' needs a name after the colon.")
        return f"{kind}:{rest}"
    program = _program_called(name)
    hint = did_you_mean(name, BUILT_IN_LABELS) if program is None else f" Did you mean 'gm:{program}'?"
    raise CuesmithError(
        f"There is no instrument '{name}'.{hint} Use {', '.join(BUILT_IN_LABELS)}, "
        "gm:PROGRAM, sf:PRESET, loop:MOTIF or template:NAME."
    )


def _letters(name: str) -> str:
    return re.sub(r"[\W_]+", "", name.casefold())


def _program_called(name: str) -> int | None:
    wanted = _letters(name)
    return next((index for index, known in enumerate(PROGRAM_NAMES) if _letters(known) == wanted), None)


def _checked_program(text: str) -> str:
    match = _PROGRAM.fullmatch(f"gm:{text}")
    if match and int(match[1] or 0) <= DRUM_BANK and int(match[2]) < len(PROGRAM_NAMES):
        return gm_name(int(match[2]), int(match[1] or 0))
    program = _program_called(text)
    if program is None:
        raise CuesmithError(
            f"There is no General MIDI program '{text}'.{did_you_mean(text, PROGRAM_NAMES)} "
            "Write gm:NAME, gm:PROGRAM (0 to 127) or gm:BANK:PROGRAM (bank 0 to 128)."
        )
    return gm_name(program)
