"""Random numbers that are the same on every machine and cheap to fork (SplitMix64)."""

import zlib

_MASK = 2**64 - 1
_INCREMENT = 0x9E3779B97F4A7C15


class Dice:
    """Each voice has its own, so that changing one part leaves the choices of the others alone."""

    __slots__ = ("_state",)

    def __init__(self, seed: int) -> None:
        self._state = seed & _MASK

    @classmethod
    def for_occasion(cls, seed: int, name: str, number: int) -> "Dice":
        """The dice for the `number`th time that something called `name` happens."""
        return cls(cls(cls(seed).bits() + zlib.crc32(name.encode())).bits() + number)

    def bits(self) -> int:
        self._state = mixed = (self._state + _INCREMENT) & _MASK
        mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9 & _MASK
        mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EB & _MASK
        return mixed ^ mixed >> 31

    def share(self) -> float:
        """From 0 up to, but never, 1."""
        return (self.bits() >> 11) / 2**53

    def below(self, count: int) -> int:
        return self.bits() * count >> 64
