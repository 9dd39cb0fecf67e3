"""Progress on the terminal."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from tqdm import tqdm

from .job import Progress


class _Bar(tqdm):
    monitor_interval = 0  # no watching thread: Blender's extensions may not use threads


@contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    """A `Progress` that draws a bar on standard error. A log gets it seldom, and only for long work."""
    is_terminal = sys.stderr is not None and sys.stderr.isatty()
    with _Bar(
        desc=label,
        total=1.0,
        bar_format="{l_bar}{bar}| {elapsed}",
        delay=0.2 if is_terminal else 2.0,
        mininterval=0.1 if is_terminal else 2.0,
        miniters=0,
        disable=sys.stderr is None,
    ) as bar:
        yield lambda share: bar.update(min(max(share, 0.0), 1.0) - bar.n)
