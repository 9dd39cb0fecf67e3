"""Keys and metres, as people type them."""

import re

from ..errors import CuesmithError
from ..suggest import did_you_mean
from ..text import plain_text
from .chords import MODES, parse_mode
from .model import Metre
from .pitch import PITCH_CLASS_NAMES, name_to_pitch


def checked_key(key: str) -> str:
    """One spelling for "f# Minor", "F#m" and so on. A tonic alone is major."""
    tonic, *mode = re.sub("[-_]", " ", plain_text(key).lower()).split() or [""]
    if not mode:
        tonic, mode = (tonic[:-1], ["minor"]) if tonic.endswith("m") else (tonic, ["major"])
    name = " ".join(mode)
    if name not in MODES or name_to_pitch(tonic) is None or tonic[-1].isdigit():
        hint = "" if name in MODES else did_you_mean(name, MODES)
        raise CuesmithError(f"'{key}' is not a key. Write one like C, Bb major, F# minor or D dorian.{hint}")
    return f"{PITCH_CLASS_NAMES[parse_mode(f'{tonic} {name}').root]} {name}"


def parse_metre(text: str) -> Metre:
    match = re.fullmatch(r"\s*([1-9][0-9]?)\s*/\s*(1|2|4|8|16|32)\s*", plain_text(text))
    if match is None:
        raise CuesmithError(f"'{text}' is not a metre. Write one such as 3/4 or 6/8.")
    return Metre(int(match[1]), int(match[2]))
