"""Finding shot changes beside PySceneDetect, and resolving anchors on a long timeline."""

import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np

from cuesmith.addon.engine.picture.opencv import cv2
from cuesmith.addon.engine.picture.video import open_video

from .measure import Row, best_seconds, peer_python

_VIDEOS = Path(__file__).parents[3] / "shared" / "media" / "video"
_KNOWN = {
    "big_buck_bunny_0_30.webm": [283, 376, 551],
    "testvideo.mp4": [30, 180, 394],
    "fades.mp4": [84, 167],
    "phone_rotated_vfr.mp4": [],
}
_SHOTS = {
    "big_buck_bunny_0_30.webm": [(70, 283), (283, 376), (376, 551), (551, 720)],
    "testvideo.mp4": [(30, 180), (250, 320), (430, 520), (560, 650)],
    "phone_rotated_vfr.mp4": [(0, 58)],
}
_REEL_SIZE = (480, 270)
_REEL_SHOTS = 120
# Both sides are timed from inside, so that neither pays for starting Python and importing.
_TIMED = """
import json, sys, time
{imports}
wall, cpu = time.perf_counter(), time.process_time()
frames = {call}
print(json.dumps([time.perf_counter() - wall, time.process_time() - cpu, frames]))
"""
_OURS = _TIMED.format(
    imports="from cuesmith.addon.engine.picture.cuts import find_shot_changes",
    call="[change.frame for change in find_shot_changes(sys.argv[1])]",
)
_PEER = _TIMED.format(
    imports="import scenedetect",
    call="[start.get_frames() for start, _ in "
    "scenedetect.detect(sys.argv[1], getattr(scenedetect, sys.argv[2])(min_scene_len=int(sys.argv[3])))[1:]]",
)


class _Run(NamedTuple):
    seconds: float
    cpu_seconds: float
    frames: list[int]


def _timed(python: str, script: str, *arguments: object) -> _Run:
    command = [python, "-W", "ignore", "-c", script, *map(str, arguments)]
    return _Run(*json.loads(subprocess.run(command, check=True, capture_output=True).stdout))


def _known_answers() -> list[Row]:
    rows = []
    for name, known in _KNOWN.items():
        path = _VIDEOS / name
        # They take turns, so that a busy spell of the machine falls on both.
        turns = [
            (_timed(sys.executable, _OURS, path), _timed(peer_python(), _PEER, path, "ContentDetector", 15))
            for _ in range(3)
        ]
        ours, peer = map(min, zip(*turns, strict=True))
        ratio, cpu_ratio = ours.seconds / peer.seconds, ours.cpu_seconds / peer.cpu_seconds
        measured = f"{ratio:.2f} ({ours.seconds:.2f} s; processor time {cpu_ratio:.2f})"
        rows += [
            Row(f"{name}: changes", str(ours.frames), f"includes {known}", set(known) <= set(ours.frames)),
            Row(f"{name}: time / ContentDetector's", measured, "at most 1", ratio <= 1),
        ]
    return rows


def _real_shots() -> list[list[np.ndarray]]:
    shots = []
    for name, spans in _SHOTS.items():
        with open_video(_VIDEOS / name) as video:
            upright = (
                np.rot90(video.pixels(), -video.rotation_degrees // 90) for _ in iter(video.advance, False)
            )
            frames = [cv2.resize(pixels, _REEL_SIZE) for pixels in upright]
        shots += [frames[first:last] for first, last in spans]
    return shots


def write_reel(path: Path, seed: int) -> list[int]:
    """A montage of the real shots, some dim, shaken, panned, sped up or with a flash. Returns its cuts."""
    chance, shots = random.Random(seed), _real_shots()
    writer = cv2.VideoWriter(str(path), cv2.VideoWriter.fourcc(*"mp4v"), 24, _REEL_SIZE)
    starts, written, shot = [], 0, None
    for _ in range(_REEL_SHOTS):
        shot = chance.choice([other for other in shots if other is not shot])
        frames = shot[chance.randrange(len(shot) - 30) :: chance.choice([1, 1, 3])][: chance.randrange(6, 30)]
        gain, shake, pan = chance.choice([1, 1, 1, 0.3]), chance.choice([0, 0, 12]), chance.choice([0, 0, 25])
        flash = len(frames) // 2 if chance.random() < 0.15 else None
        starts.append(written)
        for index, frame in enumerate(frames):
            shift = np.array(
                [[1, 0, pan * index + chance.uniform(-shake, shake)], [0, 1, chance.uniform(-shake, shake)]]
            )
            moved = cv2.warpAffine(frame, shift, _REEL_SIZE, borderMode=cv2.BORDER_REFLECT)
            writer.write(cv2.convertScaleAbs(moved, alpha=gain, beta=120 if index == flash else 0))
        written += len(frames)
    writer.release()
    return starts[1:]


def _montage() -> list[Row]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "reel.mp4"
        cuts = set(write_reel(path, seed=2))
        found = {"Cuesmith": _timed(sys.executable, _OURS, path).frames}
        for detector in ("ContentDetector", "AdaptiveDetector"):
            found[detector] = _timed(peer_python(), _PEER, path, detector, 5).frames
    return [
        Row(
            f"Montage of {len(cuts)} cuts: {who}",
            f"{len(cuts & {*frames})} found, {len({*frames} - cuts)} false",
        )
        for who, frames in found.items()
    ]


def _anchors(folder: Path) -> list[Row]:
    import bpy

    import cuesmith
    from cuesmith.addon import api
    from cuesmith.addon.host import compat
    from cuesmith.addon.host.anchors import Timeline

    cuesmith.register()
    bpy.ops.wm.read_homefile(use_empty=True)
    scene, path = bpy.context.scene, folder / "shot.avi"
    writer = cv2.VideoWriter(str(path), cv2.VideoWriter.fourcc(*"MJPG"), 24, (16, 16))
    for _ in range(65):
        writer.write(np.zeros((16, 16, 3), np.uint8))
    writer.release()
    strips = [compat.top_strips(scene).new_movie(f"Shot {i}", str(path), 1, 65 * i) for i in range(2000)]
    ball = bpy.data.objects.new("Ball", None)
    scene.collection.objects.link(ball)
    for index in range(60):
        ball.keyframe_insert("location", index=2, frame=65 * 33 * index + 9)
    targets = {
        "strip edges": lambda i: api.strip_edge(strips[4 * i], "start"),
        "markers": lambda i: scene.timeline_markers.new("hit", frame=260 * i),
        "keyframes": lambda i: api.keyframe(ball, "location", i % 60),
        "frames of movies": lambda i: api.strip_frame(strips[4 * i], 260 * i + 9),
    }
    for _ in range(420):
        scene.cuesmith.cues.add()
    anchors = [cue.start for cue in scene.cuesmith.cues]
    mixed = list(targets.values())
    rows = []
    for what, target in {**targets, "a mixture": lambda i: mixed[i % 4](i)}.items():
        timeline = Timeline(scene)
        for index, anchor in enumerate(anchors):
            api.set_anchor(scene, anchor, target(index), timeline=timeline)
        seconds = best_seconds(lambda: list(map(Timeline(scene).frame_of, anchors)), repeats=30)
        rows.append(Row(f"420 anchors among 2,000 strips: {what}", f"{seconds * 1000:.1f} ms"))
    cuesmith.unregister()
    return rows


def run() -> list[Row]:
    with tempfile.TemporaryDirectory() as folder:
        rows = _anchors(Path(folder))
    if not _VIDEOS.is_dir():
        return [Row("Shot changes", "skipped: needs ../shared/media/video"), *rows]
    return [*_known_answers(), *_montage(), *rows]
