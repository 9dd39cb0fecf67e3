import os
import subprocess
import sys

SOLVE = [sys.executable, "-m", "cuesmith.addon.cli", "solve", "曲*", "--beats", "曲=1", "--seconds", "2"]


def test_names_that_the_terminal_cannot_show_are_escaped():
    variables = os.environ | {"PYTHONIOENCODING": "cp1252"}
    done = subprocess.run(SOLVE, env=variables, capture_output=True, timeout=120, check=True)
    assert rb"\u66f2*" in done.stdout


def test_a_reader_that_stops_early_gets_no_traceback():
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run(SOLVE, stdout=writing, stderr=subprocess.PIPE, timeout=120, check=False)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")
