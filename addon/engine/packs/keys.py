"""The keys that a pack can be played in."""

from ..score.chords import parse_mode
from ..score.pitch import PITCH_CLASS_NAMES
from ..score.signatures import checked_key


def semitones_to(key: str, written_key: str) -> int:
    """The shortest way from the written tonic to that of `key`. The mode stays the pack's."""
    up = parse_mode(checked_key(key)).root - parse_mode(written_key).root
    return (up + 5) % 12 - 5


def moved_key(written_key: str, semitones: int) -> str:
    tonic = PITCH_CLASS_NAMES[(parse_mode(written_key).root + semitones) % 12]
    return f"{tonic} {written_key.partition(' ')[2]}"
