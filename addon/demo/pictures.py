"""The demo's pictures, drawn from nothing."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ..engine.files import atomic_path
from ..engine.picture.opencv import cv2

WIDTH, HEIGHT = 640, 360
FLOOR_ROW = 300
BALL_RADIUS = 22
Colour = Sequence[float]


def _sky(top: Colour, bottom: Colour) -> np.ndarray:
    return np.repeat(np.linspace(top, bottom, HEIGHT)[:, None], WIDTH, axis=1).astype(np.uint8)


def _ridge(picture: np.ndarray, row: int, swing: int, phase: float, colour: Colour) -> None:
    x = np.arange(0, WIDTH + 8, 8)
    y = row + swing * (np.sin(x / 90 + phase) + 0.4 * np.sin(x / 37 + 2 * phase))
    outline = np.array([[0, HEIGHT], *zip(x, y, strict=True), [WIDTH, HEIGHT]]).astype(np.int32)
    cv2.fillPoly(picture, [outline], colour, cv2.LINE_AA)


def _dawn() -> np.ndarray:
    picture = _sky((60, 80, 150), (255, 190, 130))
    cv2.circle(picture, (420, 205), 48, (255, 235, 180), -1, cv2.LINE_AA)
    for depth, colour in enumerate([(150, 110, 135), (100, 75, 115), (55, 45, 85)]):
        _ridge(picture, 235 + 38 * depth, 16, 1.7 * depth, colour)
    return picture


def _city() -> np.ndarray:
    picture, dice = _sky((70, 160, 215), (215, 235, 240)), np.random.default_rng(1)
    for colour, tallest in (((130, 165, 195), 90), ((45, 70, 105), 170)):
        for left in range(-10, WIDTH, 54):
            top = int(dice.integers(tallest, tallest + 110))
            picture[top:, max(left, 0) : left + 48] = colour
    return picture


def _tunnel() -> np.ndarray:
    picture = _sky((25, 10, 25), (25, 10, 25))
    for ring in range(14):
        colour = (60 + 14 * ring, 15 + ring**2, 45 + 3 * ring)
        cv2.circle(picture, (WIDTH // 2, HEIGHT // 2), round(380 * 0.8**ring), colour, -1, cv2.LINE_AA)
    return picture


def _night() -> np.ndarray:
    picture, dice = _sky((10, 15, 45), (50, 60, 120)), np.random.default_rng(2)
    picture[dice.integers(0, FLOOR_ROW, 140), dice.integers(0, WIDTH, 140)] = 235
    picture[FLOOR_ROW:] = (20, 45, 50)
    return picture


def _ball() -> np.ndarray:
    picture = np.zeros((HEIGHT, WIDTH, 4), np.uint8)
    picture[:] = (255, 200, 70, 0)
    cv2.circle(
        picture, (WIDTH // 2, FLOOR_ROW - BALL_RADIUS), BALL_RADIUS, (255, 200, 70, 255), -1, cv2.LINE_AA
    )
    return picture


_DRAWINGS = {"Dawn": _dawn, "City": _city, "Tunnel": _tunnel, "Night": _night, "Ball": _ball}


def write_picture(name: str, folder: Path) -> Path:
    picture, path = _DRAWINGS[name](), folder / f"{name.lower()}.png"
    picture[..., :3] = picture[..., 2::-1].copy()  # OpenCV writes blue first
    with atomic_path(path) as partial:
        partial.write_bytes(cv2.imencode(".png", picture)[1].tobytes())
    return path
