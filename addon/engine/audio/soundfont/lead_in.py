"""Many samples begin with near silence, often 5 ms of it, which would make every hit that late."""

import numpy as np

PROBE_SECONDS = 0.1
MAX_LEAD_IN_SECONDS = 0.04
_HEARD_SHARE = 0.05


def lead_in_frames(tone: np.ndarray, sample_rate: int) -> int:
    """How long a tone takes to reach a twentieth of the peak of its first PROBE_SECONDS."""
    magnitude = np.abs(tone[: round(PROBE_SECONDS * sample_rate)]).max(axis=1)
    first_heard = int(np.argmax(magnitude >= _HEARD_SHARE * magnitude.max()))
    return min(first_heard, round(MAX_LEAD_IN_SECONDS * sample_rate))
