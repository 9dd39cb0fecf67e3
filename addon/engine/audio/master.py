"""The last stage of every cue."""

from collections.abc import Iterable

import numpy as np

from ..job import Job
from .blocks import Blocks


def master(blocks: Iterable[np.ndarray], job: Job) -> Blocks:
    return (np.clip(block, -1, 1) for block in blocks)
