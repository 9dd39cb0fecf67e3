"""The colour matrix in an H.264 sequence parameter set (ITU-T H.264, 7.3.2.1)."""

_PROFILES_WITH_CHROMA_FORMAT = (44, 83, 86, 100, 110, 118, 122, 128, 134, 135, 138, 139, 244)
_EXTENDED_ASPECT = 255
_MAX_CYCLE_FRAMES = 255


class _Bits:
    """Raises ValueError at the end of the data."""

    def __init__(self, data: bytes) -> None:
        self._bits = "".join(f"{byte:08b}" for byte in data.replace(b"\0\0\3", b"\0\0"))
        self._at = 0

    def read(self, count: int = 1) -> int:
        self._at += count
        if self._at > len(self._bits):
            raise ValueError("out of bits")
        return int(self._bits[self._at - count : self._at], 2)

    def golomb(self) -> int:
        zeros = self._bits.index("1", self._at) - self._at
        return self.read(2 * zeros + 1) - 1

    def skip_golombs(self, count: int) -> None:
        for _ in range(count):
            self.golomb()


def _skip_scaling_list(bits: _Bits, size: int) -> None:
    scale = 8
    for _ in range(size):
        code = bits.golomb()
        scale = (scale + ((code + 1) // 2 if code % 2 else -code // 2)) % 256
        if scale == 0:
            return


def _skip_to_usability(bits: _Bits) -> None:
    profile = bits.read(24) >> 16
    bits.golomb()
    if profile in _PROFILES_WITH_CHROMA_FORMAT:
        is_full_chroma = bits.golomb() == 3
        if is_full_chroma:
            bits.read()
        bits.skip_golombs(2)  # bit depths
        if bits.read(2) & 1:
            for index in range(12 if is_full_chroma else 8):
                if bits.read():
                    _skip_scaling_list(bits, 16 if index < 6 else 64)
    bits.golomb()
    order_type = bits.golomb()
    if order_type == 0:
        bits.golomb()
    elif order_type == 1:
        bits.read()
        bits.skip_golombs(2)
        bits.skip_golombs(min(bits.golomb(), _MAX_CYCLE_FRAMES))
    bits.golomb()  # reference frames
    bits.read()
    bits.skip_golombs(2)  # size
    is_interlaced = not bits.read()
    bits.read(1 + is_interlaced)
    if bits.read():
        bits.skip_golombs(4)  # cropping


def matrix_of_parameter_set(data: bytes) -> int | None:
    """The matrix's number in ITU-T H.273, if it is stated. `data` starts after the unit's first byte."""
    bits = _Bits(data)
    try:
        _skip_to_usability(bits)
        if not bits.read():
            return None
        if bits.read() and bits.read(8) == _EXTENDED_ASPECT:
            bits.read(32)
        if bits.read():  # overscan
            bits.read()
        return bits.read(24) & 255 if bits.read() and bits.read(5) & 1 else None
    except ValueError:
        return None
