import json
import os

import pytest

from cuesmith.addon.engine.errors import FileError
from cuesmith.addon.engine.job import file_reference, job_hash, job_seconds


def test_the_hash_is_that_of_the_sorted_json():
    # printf '{"a": [1, 2], "b": "x"}' | sha256sum
    assert job_hash({"b": "x", "a": (1, 2)}) == "816e08fabbd4e564"


def test_only_keys_that_start_with_an_underscore_are_left_out():
    job = {"source": {"motifs": [{"name": "_a", "_path": "/here"}]}}
    assert job_hash(job) == job_hash({"source": {"motifs": [{"name": "_a"}]}, "_fit": 1})
    assert job_hash(job) != job_hash({"source": {"motifs": [{"name": "_b", "_path": "/here"}]}})


def test_a_job_keeps_its_hash_on_the_way_to_a_child_process():
    job = {"seconds": "1001/24", "points": ((0.1, 1 / 3),), "name": "é", "_path": "x"}
    assert job_hash(json.loads(json.dumps(job))) == job_hash(job)
    assert job_seconds(job) == 1001 / 24


def test_a_file_is_named_by_its_content(tmp_path):
    first, moved = tmp_path / "a.wav", tmp_path / "b.wav"
    first.write_bytes(bytes(200_000))
    moved.write_bytes(bytes(200_000))
    assert job_hash(file_reference(first)) == job_hash(file_reference(moved))
    moved.write_bytes(bytes(199_999) + b"x")
    os.utime(moved, ns=(1, 1))
    assert job_hash(file_reference(first)) != job_hash(file_reference(moved))


def test_a_file_swapped_for_one_of_the_same_size_and_date_is_noticed(tmp_path):
    for name in ("old", "new"):
        (tmp_path / name).write_text(name)
        os.utime(tmp_path / name, ns=(1, 1))
    before = file_reference(tmp_path / "old")
    (tmp_path / "new").replace(tmp_path / "old")
    assert file_reference(tmp_path / "old") != before


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(FileError, match=r"gone\.wav' does not exist"):
        file_reference(tmp_path / "gone.wav")
