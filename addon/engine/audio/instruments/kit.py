"""What each key of the built-in drum kit plays, seen from the audience."""

from .drums import Drum, Metal, Noise, Skin, Tones

HI_HAT_KEYS = (42, 44, 46)
"""One pair of cymbals: each stroke stops the one before."""


def _kick(hz: float, decay_seconds: float) -> Drum:
    beater = Noise(1200, 4500, 0.03, 0.3)
    return Drum(0.62, 0, (Skin(hz, decay_seconds, 2.2, 0.45), beater, Noise(120, 700, 0.16, 0.3)))


def _snare(hz: float, wires_seconds: float) -> Drum:
    wires = Noise(1300, 8000, wires_seconds, 0.85)
    return Drum(0.58, 0.05, (Skin(hz, 0.28, 0.3, 1.4, 0.75), wires, Noise(400, 3000, 0.06, 0.6)))


def _tom(hz: float, pan: float) -> Drum:
    return Drum(0.48, pan, (Skin(hz, 9 / hz**0.5, 0.35), Noise(300, 4000, 0.13, 0.35)))


def _hand_drum(hz: float, decay_seconds: float, pan: float) -> Drum:
    return Drum(0.36, pan, (Skin(hz, decay_seconds, 0.08, 0.8), Noise(900, 4000, 0.025, 0.45)))


def _timbale(hz: float) -> Drum:
    return Drum(0.36, 0.3, (Skin(hz, 0.5, 0.06, 2), Metal(900, 4000, 0.3, 0.7), Noise(1500, 7000, 0.03, 0.6)))


def _hat(decay_seconds: float, peak: float) -> Drum:
    stick = Noise(2500, 9000, 0.02, 0.6)
    return Drum(
        peak, 0.25, (Metal(4800, 14000, decay_seconds), Noise(6500, 14000, decay_seconds, 0.8), stick)
    )


def _crash(low_hz: float, decay_seconds: float, pan: float) -> Drum:
    wash = Noise(1.4 * low_hz, 11000, decay_seconds, 0.9)
    return Drum(0.46, pan, (Metal(low_hz, 9000, decay_seconds), wash, Noise(500, 5000, 0.18, 0.6)))


def _ride(low_hz: float, pan: float) -> Drum:
    wash = Noise(4000, 11000, 2.2, 0.25)
    return Drum(0.2, pan, (Metal(low_hz, 10000, 3.0, 0.7), wash, Noise(5000, 13000, 0.07, 1.1)))


def _struck(peak: float, pan: float, decay_seconds: float, *hz: float) -> Drum:
    return Drum(peak, pan, (Tones(hz, decay_seconds), Noise(1500, 7000, 0.012, 0.5)))


def _whistle(hz: float, bursts: int) -> Drum:
    return Drum(0.15, 0.2, (Tones((hz, hz + 38), 0.12 * bursts), Noise(hz, hz, 0.08, 0.4, bursts, 0.026)))


_TRIANGLE_HZ = (1660, 4010, 5230, 6890, 8350, 10700, 12400)

KIT = {
    35: _kick(46, 0.55),
    36: _kick(53, 0.42),
    37: Drum(0.36, 0.05, (Tones((470, 1130, 1720, 2650), 0.075), Noise(1200, 6500, 0.045, 0.9))),
    38: _snare(186, 0.36),
    39: Drum(0.46, -0.1, (Noise(850, 2800, 0.22, 1, bursts=4, burst_seconds=0.009),)),
    40: _snare(222, 0.22),
    41: _tom(74, -0.4),
    42: _hat(0.19, 0.28),
    43: _tom(88, -0.3),
    44: Drum(0.15, 0.25, (Metal(4500, 9000, 0.11), Noise(1200, 7000, 0.05, 0.6))),
    45: _tom(104, -0.15),
    46: _hat(1.5, 0.26),
    47: _tom(124, 0),
    48: _tom(148, 0.15),
    49: _crash(1700, 3.6, 0.3),
    50: _tom(176, 0.3),
    51: _ride(3200, -0.3),
    52: _crash(850, 2.0, -0.4),
    53: Drum(0.22, -0.3, (Tones((740, 2390, 3080, 3910, 5420), 1.8), Metal(3200, 10000, 1.8, 0.5))),
    54: Drum(0.24, -0.25, (Metal(7000, 11000, 0.4), Noise(6000, 12000, 0.2, 0.9, 3, 0.014))),
    55: _crash(3600, 1.2, 0.15),
    56: _struck(0.28, -0.2, 0.36, 562, 845, 1330, 2130, 2950),
    57: _crash(1400, 4.0, -0.3),
    58: Drum(0.22, 0.3, (Noise(2200, 3400, 0.7, 1, 12, 0.03), Tones((620, 2480), 0.1))),
    59: _ride(2700, 0.35),
    60: _hand_drum(440, 0.16, -0.3),
    61: _hand_drum(330, 0.2, -0.25),
    62: _hand_drum(310, 0.08, 0.25),
    63: _hand_drum(294, 0.36, 0.25),
    64: _hand_drum(208, 0.42, 0.35),
    65: _timbale(350),
    66: _timbale(245),
    67: _struck(0.22, -0.35, 0.45, 930, 2210, 3690),
    68: _struck(0.22, -0.35, 0.5, 690, 1650, 2780),
    69: Drum(0.16, -0.3, (Noise(5500, 12000, 0.1, 1, 4, 0.006),)),
    70: Drum(0.16, 0.35, (Noise(4200, 10000, 0.07, 1, 2, 0.007),)),
    71: _whistle(2500, 3),
    72: _whistle(2200, 10),
    73: Drum(0.2, 0.3, (Noise(1900, 3400, 0.03, 1, 7, 0.009),)),
    74: Drum(0.2, 0.3, (Noise(1700, 3000, 0.04, 1, 18, 0.016),)),
    75: _struck(0.3, -0.2, 0.11, 2480, 6150),
    76: _struck(0.32, 0.25, 0.085, 1080, 1690, 3050),
    77: _struck(0.32, 0.3, 0.1, 790, 1240, 2260),
    78: Drum(0.24, -0.3, (Skin(640, 0.2, -0.4, 0.3),)),
    79: Drum(0.26, -0.3, (Skin(310, 0.42, 0.7, 0.3),)),
    80: _struck(0.14, -0.4, 0.16, *_TRIANGLE_HZ),
    81: _struck(0.14, -0.4, 2.6, *_TRIANGLE_HZ),
}
_BEYOND_GENERAL_MIDI = {
    27: 75,
    28: 39,
    31: 37,
    32: 76,
    33: 77,
    34: 67,
    82: 70,
    83: 54,
    85: 76,
    86: 43,
    87: 41,
}


def kit_key(pitch: float) -> int:
    """The key that sounds for `pitch`: the like of a GS drum, or one whole octaves away."""
    key = round(pitch)
    key = _BEYOND_GENERAL_MIDI.get(key, key)
    while key not in KIT:
        key += 12 if key < min(KIT) else -12
    return key
