"""Made-up footage whose shot changes are known."""

import numpy as np

from cuesmith.addon.engine.picture.opencv import cv2

WIDTH, HEIGHT = 160, 90


def write_video(path, frames, rate=24):
    height, width = frames[0].shape[:2]
    writer = cv2.VideoWriter(str(path), cv2.VideoWriter_fourcc(*"MJPG"), rate, (width, height))
    for frame in frames:
        writer.write(np.clip(frame, 0, 255).astype(np.uint8))
    writer.release()
    return path


def shot(seed, count, *, pan_pixels=1, gain=1.0):
    """`count` frames of a camera panning over a landscape of coloured blotches."""
    chance = np.random.default_rng(seed)
    width = WIDTH + pan_pixels * count
    blotches = chance.uniform(-70, 70, (5, width // 20, 3)) + chance.uniform(80, 170, 3)
    landscape = cv2.resize(blotches.astype(np.float32), (width, HEIGHT), interpolation=cv2.INTER_CUBIC) * gain
    return [landscape[:, frame * pan_pixels :][:, :WIDTH] for frame in range(count)]


def ramp(frames, first, last):
    return [frame * gain for frame, gain in zip(frames, np.linspace(first, last, len(frames)), strict=True)]
