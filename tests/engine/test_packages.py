import subprocess
import sys

import pytest

from cuesmith.addon.engine.child import run_in_child
from cuesmith.addon.engine.errors import CuesmithError
from cuesmith.addon.engine.packages import explaining_missing_packages


def test_a_missing_package_is_named_with_what_needs_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "numchuck", None)
    with (
        pytest.raises(CuesmithError, match="ChucK scripts need the package numchuck"),
        explaining_missing_packages(),
    ):
        import numchuck  # noqa: F401


def test_a_library_that_does_not_load_keeps_the_systems_words():
    with (
        pytest.raises(CuesmithError, match=r"DLL load failed\. Install Cuesmith"),
        explaining_missing_packages(),
    ):
        raise ImportError("DLL load failed.", name="_fblas")


def test_a_mistake_in_our_own_imports_is_not_blamed_on_the_install():
    with pytest.raises(ImportError), explaining_missing_packages():
        import cuesmith.addon.engine.absent  # noqa: F401


def test_the_child_process_explains_it_too(monkeypatch, tmp_path):
    (tmp_path / "pumpkin_solver.py").write_text("raise ImportError('wrong ELF class', name=__name__)")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(CuesmithError, match="pumpkin-solver, which does not load: wrong ELF class"):
        run_in_child("rules.search.clauses:Encoding", {})


def test_a_command_ends_with_status_2_and_one_line(tmp_path):
    (tmp_path / "cv2.py").write_text("raise ImportError('wrong ELF class', name=__name__)")
    command = [sys.executable, "-m", "cuesmith.addon.cli", "cuts", "cv2.py"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120, check=False)
    assert done.returncode == 2
    assert done.stderr.count("\n") == 1 and "opencv-python-headless" in done.stderr
