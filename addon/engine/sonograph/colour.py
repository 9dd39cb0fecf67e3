"""From pixels to levels: negative, hue turn and levels in the paper's order, and then one intensity."""

import numpy as np

from ..errors import CuesmithError
from ..picture.images import to_float
from ..picture.opencv import cv2
from ..picture.packing import unpack_grey
from .settings import Settings

CONTOUR_REACH = 1 / 128
"""A contour is the difference from the picture this share of its height further up."""
_CONTOUR_GAIN = 4
_LUMINANCE = np.array([[0.0722, 0.7152, 0.2126]], np.float32)  # ITU-R BT.709, blue first
_PACKED_RGB = np.array([[1, 2**8, 2**16]], np.float32) / (2**24 - 1)
_STRIPE_PIXELS = 2**18


def _bytes(colours: np.ndarray) -> np.ndarray:
    return np.rint(np.clip(colours, 0, 1) * 255).astype(np.uint8)


def filtered_colours(pixels: np.ndarray, settings: Settings) -> np.ndarray:
    """Floats from 0 to 1 with one channel or three. What is transparent comes out black."""
    if settings.white_level <= settings.black_level:
        raise CuesmithError("The white level must be above the black level.")
    colours = to_float(pixels[..., :3])
    if settings.intensity == "packed_grey" and colours.shape[2] == 3:
        colours = to_float(unpack_grey(_bytes(colours)))[..., None]
    if settings.negative:
        np.subtract(1, colours, out=colours)
    if settings.hue_degrees and colours.shape[2] == 3:
        hsv = cv2.cvtColor(np.maximum(colours, 0), cv2.COLOR_BGR2HSV)
        hsv[..., 0] = (hsv[..., 0] + settings.hue_degrees) % 360
        colours = cv2.cvtColor(hsv, cv2.COLOR_HSV2BGR)
    if (settings.black_level, settings.white_level) != (0, 1):
        colours -= settings.black_level
        colours /= settings.white_level - settings.black_level
    np.clip(colours, 0, 1, out=colours)
    if settings.gamma != 1:
        colours = np.atleast_3d(cv2.pow(colours, 1 / settings.gamma))
    if pixels.shape[2] == 4:
        colours *= np.clip(to_float(pixels[..., 3:]), 0, 1)
    return colours


def planes_of(pixels: np.ndarray, settings: Settings) -> np.ndarray:
    """The intensity, and after it the pan if that comes from colour, as (planes, height, width)."""
    height, width, _ = pixels.shape
    planes = np.empty((1 + (settings.stereo == "colour"), height, width), np.float32)
    planes[1:] = 0.5
    stripe_rows = max(_STRIPE_PIXELS // width, 1)
    for top in range(0, height, stripe_rows):
        stripe = planes[:, top : top + stripe_rows]
        colours = filtered_colours(pixels[top : top + stripe_rows], settings)
        if colours.shape[2] == 1:
            stripe[0] = colours[..., 0]
            continue
        if settings.intensity == "packed_rgb":
            stripe[0] = cv2.transform(np.rint(colours * 255), _PACKED_RGB)
        else:
            stripe[0] = cv2.transform(colours, _LUMINANCE)
        if len(planes) > 1:
            blue, green, red = cv2.split(colours)
            stripe[1] += (blue - red) / (2 * np.maximum(np.maximum(blue, red), green) + 1e-6)
    return planes


def with_contours(levels: np.ndarray, levels_above: np.ndarray, share: float) -> np.ndarray:
    """`levels`, turned by `share` into the strength of their edges."""
    edges = np.minimum(np.abs(levels - levels_above) * _CONTOUR_GAIN, 1)
    return levels * np.float32(1 - share) + edges * np.float32(share)
