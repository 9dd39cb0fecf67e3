"""The rules that the sidebar lists. Registration reads this, so it imports nothing heavy."""

from typing import NamedTuple

MAX_BARS = 32


class Tick(NamedTuple):
    label: str
    description: str
    expression: str
    """In the rule language, over the names that recipe.py sets."""
    is_ticked_at_first: bool = True
    least_voices: int = 1


TICKS = {
    "key": Tick("Key", "Every note belongs to the key", "in_key(music, key)"),
    "range": Tick(
        "Range",
        "The top voice stays between two pitches, and the others in a range as wide below it",
        "[in_range(part, low + drop, high + drop) for part, drop in same_place(parts, drops)]",
    ),
    "steps_and_leaps": Tick(
        "Steps and Leaps",
        "Lines move mostly by step, with no tritone or seventh, and turn back after a leap",
        "steps_and_leaps(music, largest_leap)",
    ),
    "single_climax": Tick(
        "Single Climax", "The top voice reaches its highest note only once", "single_climax(first(parts))"
    ),
    "chord_progression": Tick(
        "Chord Progression",
        "Notes belong to the chord of their bar, or pass by step between two others",
        "follows_chords(music, chords(progression, key), music.bar_beats)",
        is_ticked_at_first=False,
    ),
    "cadence": Tick(
        "Cadence",
        "The top voice ends with a step to the tonic, over dominant and tonic",
        "cadence(music, key)",
    ),
    "consonance": Tick(
        "Consonance",
        "Voices are consonant with each other, but for passing notes",
        "consonant_over_bass(parts[0..length(parts) - 2], last(parts))",
        least_voices=2,
    ),
    "no_parallels": Tick(
        "No Parallels", "No two voices move in fifths or octaves", "no_parallels(music)", least_voices=2
    ),
    "no_crossing": Tick(
        "No Crossing", "No voice sounds below the one under it", "no_crossing(music)", least_voices=2
    ),
    "canon": Tick(
        "Canon",
        "Each voice enters later and repeats the one above it, up to the last bar",
        "[imitates(b, a, b.start - a.start, canon_semitones, music.end - music.bar_beats)\n"
        "    for a, b in pairs(parts)]",
        is_ticked_at_first=False,
        least_voices=2,
    ),
}
