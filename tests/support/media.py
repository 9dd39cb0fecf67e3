from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
MEDIA = ROOT.parent / "shared" / "media"


def shared_media(name):
    """The path of a real recording, video, MIDI file or tuning. Skips the test where they are absent."""
    path = MEDIA / name
    if not path.exists():
        pytest.skip(f"needs the third-party file {name} in ../shared/media")
    return path
