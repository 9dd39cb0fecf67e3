import os

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cuesmith.addon.engine.errors import FileError, LimitError
from cuesmith.addon.engine.files import atomic_path, read_bytes, safe_stem, write_text


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("missing", "does not exist"),
        ("empty", "is empty"),
        ("", "is a folder"),
        ("empty/inside", "Cannot read"),
        ("x" * 300, "Cannot read"),
        ("nul\0", "Cannot read"),
    ],
    ids=range(6),
)
def test_a_file_that_cannot_be_read_is_named_with_the_cause(tmp_path, name, cause):
    (tmp_path / "empty").touch()
    with pytest.raises(FileError, match=cause):
        read_bytes(tmp_path / name, max_bytes=10)


def test_the_size_limit_is_inclusive(tmp_path):
    path = tmp_path / "big"
    path.write_bytes(bytes(2**20 + 1))
    assert len(read_bytes(path, max_bytes=2**20 + 1)) == 2**20 + 1
    with pytest.raises(LimitError, match="limit of 1 MB"):
        read_bytes(path, max_bytes=2**20)


@pytest.mark.parametrize("name", ["new folder/é #1 %s.txt", "x" * 251 + ".txt"], ids=["odd", "longest"])
def test_writing_makes_folders_keeps_line_ends_and_leaves_nothing_else(tmp_path, name):
    path = tmp_path / name
    write_text(path, "a\r\nb\n")
    assert path.read_bytes() == b"a\r\nb\n"
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize(
    ("error", "raised"), [(KeyboardInterrupt(), KeyboardInterrupt), (OSError(28, "Full"), FileError)]
)
def test_a_failed_write_leaves_the_old_file(tmp_path, error, raised):
    path = tmp_path / "kept.wav"
    path.write_text("old")
    with pytest.raises(raised), atomic_path(path) as partial:
        assert partial.suffix == ".wav"
        partial.write_text("half")
        raise error
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("name", ["folder", "file/inside", "nul\0", "folder/.."], ids=range(4))
def test_a_place_that_cannot_be_written_is_refused_before_the_work(tmp_path, name):
    (tmp_path / "folder").mkdir()
    (tmp_path / "file").touch()
    with pytest.raises(FileError, match="Cannot write"), atomic_path(tmp_path / name):
        pytest.fail("the work began")


def test_the_current_folder_is_no_file_to_write(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(FileError, match="folder"):
        write_text(".", "text")


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_not_replaced_by_a_file(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(FileError, match="not a file"):
        write_text(tmp_path / "pipe", "text")
    assert (tmp_path / "pipe").is_fifo()


def test_writing_through_a_link_keeps_the_link(tmp_path):
    (tmp_path / "link").symlink_to(tmp_path / "target")
    write_text(tmp_path / "link", "new")
    assert (tmp_path / "target").read_text() == "new"


@pytest.mark.parametrize(
    ("name", "stem"),
    [
        ("../a/b: c?", "a_b_c"),
        ("CON", "CON_"),
        ("...", "untitled"),
        ("-rf", "rf"),
        ("追跡 2", "追跡_2"),
        ("Flu\u0302te", "Flûte"),
        ("संगीत", "संगीत"),
    ],
)
def test_names_become_file_names(name, stem):
    assert safe_stem(name) == stem


@given(st.text(st.characters(), max_size=120))
def test_any_name_gives_a_short_plain_file_name(name):
    stem = safe_stem(name)
    assert 0 < len(stem.encode()) <= 80
    assert not set(stem) & set('<>:"/\\|?*. \0\n')
