"""Runs a ChucK script in a child process, and records its sound and what it asks of the templates."""

import faulthandler
import json
import re
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ..audio.files import write_audio
from ..child import Child
from ..errors import CuesmithError, LimitError, TextError
from ..job import Job, Progress, job_hash, job_seconds
from ..text import plain_text
from .scripted import with_true_names
from .templates import Spec, check_script

TIME_LIMIT_SECONDS = 60.0
"""For each script, and one more second for each second that it is to play."""
MAX_CALLS = 500_000
_BLOCK_FRAMES = 4096
_MAX_LOG_LINES = 200
_SEPARATOR = "\t"
_COMPILER_ERROR = re.compile(r":(\d+):(\d+): *(?:error: *)?(.*)")
_RUNTIME_ERROR = re.compile(r"\(EXCEPTION\) *(.*)")
# Times go out as whole seconds and the rest, as a host may take numbers in single precision.
_PRELUDE = """
public class Tapestry {
    fun static void send(string call, float a, float b, float c, float d) {
        Math.floor(now / second) => float whole;
        Host.msg(call, [whole, now / second - whole, a, b, c, d]);
    }
    fun static void play(string name) { play(name, 0, 1, 0, 0); }
    fun static void play(string name, float semitones) { play(name, semitones, 1, 0, 0); }
    fun static void play(string name, float semitones, float stretch, float level_db, float pan) {
        send("play\\t\\t" + name, semitones, stretch, level_db, pan);
    }
    fun static void stop(string name) { send("stop\\t\\t" + name, 0, 0, 0, 0); }
    fun static void set(string name, string parameter, float value) { ramp(name, parameter, value, 0::ms); }
    fun static void ramp(string name, string parameter, float value, dur length) {
        send("set\\t" + parameter + "\\t" + name, value, length / second, 0, 0);
    }
    fun static dur length() { return %(seconds).9f::second; }
    fun static time[] hits() { time found[0]; time zero; %(hits)s return found; }
    fun static string[] hitNames() { string found[0]; %(names)s return found; }
}
Math.srandom(%(seed)d);
"""


def script_request(spec: Spec, job: Job, folder: Path) -> dict[str, Any]:
    """The arguments of `record`. Its "path" is named by all that decides the recording."""
    if not spec.get("_is_allowed"):
        raise CuesmithError(
            f"The ChucK script '{spec['name']}' was not run, since a script can read and change your files. "
            "If you trust it, press Allow Scripts in the sidebar, or render with --allow-scripts."
        )
    check_script(spec["script"])
    seconds = min(job_seconds(job), spec.get("length_seconds") or job_seconds(job))
    request = {
        "name": spec["name"],
        "script": plain_text(spec["script"]),
        "seconds": seconds,
        "sample_rate": job["sample_rate"],
        "seed": job["seed"] % 2**31,
        "hits": [[hit["name"], job_seconds(hit)] for hit in job.get("hits", ()) if job_seconds(hit) >= 0],
        "kinds": [[other["name"], other["kind"]] for other in job["source"]["templates"]],
        "folder": spec.get("_folder", ""),
        "time_limit_seconds": spec.get("_time_limit_seconds", TIME_LIMIT_SECONDS + seconds),
    }
    return request | {"path": str(folder / f"script-{job_hash(request)}.wav")}


def record(request: dict[str, Any], progress: Progress) -> dict[str, Any]:
    """The task that gives a script's "_recording": {"path", "frames", "calls"}."""
    limit_seconds = request["time_limit_seconds"]
    deadline = time.monotonic() + limit_seconds
    child = Child("tapestry.chuck:run_here", request)
    try:
        while not child.has_ended(0.05):
            progress(child.share_done)
            if time.monotonic() > deadline:
                raise LimitError(
                    f"Script '{request['name']}' was stopped at its time limit of {limit_seconds:.0f} s. "
                    "Does each of its loops let time pass?"
                )
        recording = child.result()
    finally:
        child.cancel()
    for line in recording.pop("log"):
        print(f"{request['name']}: {line}", file=sys.stderr)
    return recording


def _prelude(request: dict[str, Any]) -> str:
    # A hit's name is data, so it goes in with nothing that could end a string.
    names = (
        json.dumps(re.sub(r'["\\\x00-\x1f]', " ", name), ensure_ascii=False) for name, _ in request["hits"]
    )
    return _PRELUDE % {
        "seconds": request["seconds"],
        "seed": request["seed"],
        "hits": " ".join(f"found << zero + {seconds:.9f}::second;" for _, seconds in request["hits"]),
        "names": " ".join(f"found << {name};" for name in names),
    }


def _started_machine(request: dict[str, Any]) -> Any:
    from numchuck import _numchuck as numchuck

    machine = numchuck.ChucK()
    for name, value in {
        numchuck.PARAM_SAMPLE_RATE: request["sample_rate"],
        numchuck.PARAM_INPUT_CHANNELS: 0,
        numchuck.PARAM_OUTPUT_CHANNELS: 2,
        numchuck.PARAM_CHUGIN_ENABLE: 0,
        numchuck.PARAM_OTF_ENABLE: 0,
        numchuck.PARAM_TTY_COLOR: 0,
        numchuck.PARAM_VM_HALT: 0,
    }.items():
        machine.set_param(name, value)
    if request["folder"]:
        machine.set_param_string(numchuck.PARAM_WORKING_DIRECTORY, request["folder"])
    machine.init()
    machine.start()
    return machine


def run_here(request: dict[str, Any], progress: Progress) -> dict[str, Any]:
    """The task that `record` runs in its child process. Nothing else may call it."""
    # If the process that watches the time is killed, this one must not spin on for ever.
    faulthandler.dump_traceback_later(request["time_limit_seconds"] + 5, exit=True)
    name = request["name"]
    calls: list[dict[str, Any]] = []
    log: list[str] = []

    def take_call(message: str, numbers: Any) -> None:
        if message.count(_SEPARATOR) >= 2 and isinstance(numbers, list) and len(calls) <= MAX_CALLS:
            verb, parameter, template = message.split(_SEPARATOR, 2)
            values = numbers[2:] if verb == "play" else numbers[2:4]
            seconds = numbers[0] + numbers[1]
            calls.append(
                {
                    "verb": verb,
                    "template": template,
                    "parameter": parameter,
                    "seconds": seconds,
                    "numbers": values,
                }
            )

    def take_text(text: str) -> None:
        if len(log) < _MAX_LOG_LINES or _RUNTIME_ERROR.search(text):
            log.extend(line for line in text.splitlines() if line.strip())

    machine = _started_machine(request)
    machine.set_host_msg_callback(take_call)
    for listen in (machine.set_stderr_callback, machine.set_cherr_callback, machine.set_chout_callback):
        listen(take_text)
    for code in (_prelude(request), request["script"]):
        if not machine.compile_code(code, immediate=True)[0]:
            if found := _COMPILER_ERROR.search("\n".join(log)):
                raise TextError(found[3], int(found[1]), int(found[2]), f"Script '{name}'")
            raise CuesmithError(f"Script '{name}' does not compile: {' '.join(log)}")
    total = round(request["seconds"] * request["sample_rate"])

    def blocks() -> Iterator[np.ndarray]:
        for first in range(0, total, _BLOCK_FRAMES):
            block = np.zeros((min(_BLOCK_FRAMES, total - first), 2), dtype=np.float32)
            machine.run(np.zeros(0, dtype=np.float32), block.reshape(-1), len(block))
            if found := _RUNTIME_ERROR.search(" ".join(log[-4:])):
                raise CuesmithError(f"Script '{name}' failed: {found[1]}")
            if len(calls) > MAX_CALLS:
                raise LimitError(f"Script '{name}' makes more than {MAX_CALLS:,} calls to Tapestry.")
            if not np.isfinite(block).all():
                seconds = first / request["sample_rate"]
                raise CuesmithError(
                    f"Script '{name}' makes samples that are not numbers, near {seconds:.1f} s."
                )
            yield block
            if not machine.get_all_shred_ids():
                return
            progress(first / total)

    frames = write_audio(request["path"], blocks(), request["sample_rate"])
    checked = with_true_names(calls, dict(request["kinds"]), name)
    return {"path": request["path"], "frames": frames, "calls": checked, "log": log}
