"""What stops a runaway script. docs/tpl.md states each of these."""

MAX_STEPS_IN_A_BEAT = 250_000
OPENING_STEPS = 500_000
STEPS_A_BEAT = 2_000
"""A script earns these as it plays, on top of the opening ones, so one that is far too dense stops early."""
MAX_STEPS = 3_000_000
MAX_MOTIF_STEPS = 500_000
"""Motifs are played while the window waits."""
MAX_VOICES = 10_000
"""Sounds that are playing or waiting to, and `until`s that are listening, at one time."""
MAX_NOTES = 500_000
MAX_OPEN_BEATS = 200_000
"""How long a script may play when nothing says where it ends."""
MAX_MOTIF_BEATS = 10_000
MAX_VALUE_CALL_DEPTH = 100
"""Definitions that compute a value, inside one another. Sounds may recurse to any depth."""
MAX_LIST_ITEMS = 10_000
MAX_LIST_DEPTH = 4
MAX_NUMBER = 10**18
