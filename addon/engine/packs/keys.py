"""The keys that a pack can be played in."""

from ..errors import CuesmithError
from ..score.chords import MODES, parse_mode
from ..score.pitch import PITCH_CLASS_NAMES, name_to_pitch
from ..text import plain_text


def checked_key(key: str) -> str:
    """One spelling for "f# Minor", "F#m" and so on. A tonic alone is major."""
    tonic, *mode = plain_text(key).lower().replace("-", " ").split() or [""]
    if not mode:
        tonic, mode = (tonic[:-1], ["minor"]) if tonic.endswith("m") else (tonic, ["major"])
    name = " ".join(mode)
    if name not in MODES or name_to_pitch(tonic) is None or tonic[-1].isdigit():
        raise CuesmithError(f"'{key}' is not a key. Write one like C, Bb major, F# minor or D dorian.")
    return f"{PITCH_CLASS_NAMES[parse_mode(f'{tonic} {name}').root]} {name}"


def semitones_to(key: str, written_key: str) -> int:
    """The shortest way from the written tonic to that of `key`. The mode stays the pack's."""
    up = parse_mode(checked_key(key)).root - parse_mode(written_key).root
    return (up + 5) % 12 - 5


def moved_key(written_key: str, semitones: int) -> str:
    tonic = PITCH_CLASS_NAMES[(parse_mode(written_key).root + semitones) % 12]
    return f"{tonic} {written_key.partition(' ')[2]}"
