"""16-bit grey in 24-bit colour (Lesbros, section 2.3).

The top four bits fill the high half of red, green and blue alike, so the picture still looks grey.
The other twelve are dealt out to the low halves in turn: red, green, blue, red and so on.
"""

import numpy as np

# (channel in the order blue, green, red; its bit; the bit of the grey level)
_LOW_BITS = [(bit % 3, bit // 3, bit) for bit in range(12)]


def pack_grey(grey: np.ndarray) -> np.ndarray:
    """(height, width) 16-bit levels as (height, width, 3) bytes."""
    pixels = np.repeat((grey >> 12 << 4).astype(np.uint8)[..., None], 3, axis=-1)
    for channel, channel_bit, grey_bit in _LOW_BITS:
        pixels[..., channel] |= ((grey >> grey_bit & 1) << channel_bit).astype(np.uint8)
    return pixels


def unpack_grey(pixels: np.ndarray) -> np.ndarray:
    """The inverse of `pack_grey`."""
    grey = pixels[..., 2].astype(np.uint16) >> 4 << 12
    for channel, channel_bit, grey_bit in _LOW_BITS:
        grey |= (pixels[..., channel] >> channel_bit & 1).astype(np.uint16) << grey_bit
    return grey
