"""The files that the manual's examples speak of."""

import numpy as np
import soundfile

from cuesmith.addon.engine.picture.opencv import cv2

from .footage import shot, write_video
from .midi_files import melody, midi_bytes
from .tapestry import RATE, burst, noise, placed, tone


def write_example_media(folder):
    write_video(folder / "clip.mp4", [frame for seed in range(3) for frame in shot(seed, 48)])
    ambience = noise(4) + placed(tone(880, 0.8), [1.0], 4) + placed(burst(), [0.5, 2.5, 3.2], 4)
    soundfile.write(folder / "ambience.wav", ambience, RATE)
    (folder / "tune.mid").write_bytes(midi_bytes(melody([60, 62, 64, 67] * 2 + [69, 67, 64, 62])))
    picture = np.zeros((96, 128, 3), np.uint8)
    cv2.line(picture, (0, 70), (127, 25), (255, 255, 255), 2)
    cv2.imwrite(str(folder / "picture.png"), picture)
