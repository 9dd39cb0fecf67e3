import json

import numpy as np
import pytest

from cuesmith.addon.cli import main
from cuesmith.addon.engine.picture.images import write_image
from support.footage import shot, write_video


@pytest.fixture
def reel(tmp_path):
    return write_video(tmp_path / "-Übung 100% [1].avi", shot(1, 24) + shot(2, 12) + shot(3, 40))


def test_json_and_table(reel, capsys):
    assert main(["cuts", str(reel), "--json", "--changes", "Cut, FADE"]) == 0
    assert json.loads(capsys.readouterr().out) == [24, 36]
    assert main(["cuts", str(reel)]) == 0
    assert capsys.readouterr().out.splitlines()[2].split() == ["36", "1.500", "cut"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "does not exist"),
        (b"", "is empty"),
        (b"notes\n" * 99, "as video"),
        (bytes(range(256)), "as video"),
    ],
)
def test_what_is_no_video_is_bad_input(tmp_path, capfd, content, message):
    path = tmp_path / "clip.mp4"
    if content is not None:
        path.write_bytes(content)
    assert main(["cuts", str(path), "--json"]) == 2
    out, error = capfd.readouterr()
    assert (out, error.count("\n")) == ("", 1)
    assert message in error


def test_a_truncated_video_gives_the_cuts_it_has_and_says_so(reel, capsys):
    reel.write_bytes(reel.read_bytes()[: reel.stat().st_size * 2 // 3])
    assert main(["cuts", str(reel), "--json"]) == 0
    out, error = capsys.readouterr()
    assert json.loads(out)[:2] == [24, 36]
    assert "cut short or damaged" in error


def test_a_still_has_no_cuts_and_no_warning(tmp_path, capfd):
    write_image(tmp_path / "a.png", np.zeros((8, 8)))
    assert main(["cuts", str(tmp_path / "a.png"), "--json", "--sensitivity", "1,5"]) == 0
    assert tuple(capfd.readouterr()) == ("[]\n", "")
