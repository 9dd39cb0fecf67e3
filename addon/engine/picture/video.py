"""Video files through OpenCV: frames in order, with their timestamps."""

import math
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import numpy as np

from ..errors import FileError
from ..files import require_file
from .opencv import cv2

# FFmpeg would draw a text file as ANSI art, or follow a playlist to other files.
_TEXT_PROBE_BYTES = 1024
_TEXT_BYTES = bytes(range(32, 256)) + b"\t\n\r\f\x1b"
_MAX_DECODERS = 16
_NO_TIMESTAMP_SECONDS = -1e9
_RAW_VIDEO_MARK = b"YUV4MPEG2"
_OPAQUE_FORMATS = (b"I420", b"Y42B", b"Y41B", b"444P", b"Y3", b"Y800", b"NV12", b"RGB\x18", b"BGR\x18")


class Video:
    """An open video. `advance` decodes the next frame; only `pixels` pays for converting it."""

    def __init__(self, path: Path, capture: cv2.VideoCapture) -> None:
        self.path = path
        self._capture = capture
        capture.set(cv2.CAP_PROP_ORIENTATION_AUTO, 0)
        self.rotation_degrees = round(capture.get(cv2.CAP_PROP_ORIENTATION_META)) % 360
        """The clockwise turn that makes the stored picture upright."""
        size = round(capture.get(cv2.CAP_PROP_FRAME_WIDTH)), round(capture.get(cv2.CAP_PROP_FRAME_HEIGHT))
        self.width, self.height = size[::-1] if self.rotation_degrees in (90, 270) else size
        rate = capture.get(cv2.CAP_PROP_FPS)
        self.frame_rate = rate if 0 < rate < math.inf else 25.0
        """The average, where the rate varies."""
        self.frame_count = max(round(capture.get(cv2.CAP_PROP_FRAME_COUNT)), 0)
        """What the file claims, which may be a little off, or 0."""
        self.seconds: float | None = None
        """The timestamp of the current frame, from the stream's start. None before the first."""

    @property
    def may_be_transparent(self) -> bool:
        """True unless the pixels are known to be stored without alpha."""
        code = int(self._capture.get(cv2.CAP_PROP_CODEC_PIXEL_FORMAT)) % 2**32
        codec = int(self._capture.get(cv2.CAP_PROP_FOURCC)) % 2**32
        # VP8 and VP9 keep alpha in a stream of its own, which the pixel format does not show.
        is_opaque = code.to_bytes(4, "little").startswith(_OPAQUE_FORMATS)
        return not is_opaque or codec.to_bytes(4, "little").upper().startswith(b"VP")

    def advance(self) -> bool:
        """Go to the next frame. False at the end, or where the rest of the file is damaged."""
        if not self._capture.grab():
            return False
        seconds = self._capture.get(cv2.CAP_PROP_POS_MSEC) / 1000
        # A frame with no timestamp gets 0 or a huge negative number.
        if self.seconds is not None and seconds <= self.seconds:
            seconds = self.seconds + 1 / self.frame_rate
        self.seconds = 0.0 if seconds < _NO_TIMESTAMP_SECONDS else seconds
        return True

    def seek(self, seconds: float) -> bool:
        """Go to a frame that starts at or shortly before `seconds`. False when there is no frame at all."""
        # OpenCV seeks by the average rate, and so may land late. Back off until it does not.
        margin_seconds = 0.0
        while True:
            target_seconds = max(seconds - margin_seconds, 0.0)
            self._capture.set(cv2.CAP_PROP_POS_FRAMES, math.floor(target_seconds * self.frame_rate))
            self.seconds = None
            found = self.advance()
            if target_seconds == 0 or (self.seconds is not None and self.seconds <= seconds):
                return found
            margin_seconds = 4 * margin_seconds or 0.25

    def pixels(self) -> np.ndarray:
        """The current frame as it is stored, in (height, width, 3) bytes: blue, green, red, top row first."""
        found, pixels = self._capture.retrieve()
        if not found:
            raise FileError(f"'{self.path}' is damaged at {self.seconds or 0:.2f} s.")
        return pixels


def _is_text(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            head = file.read(_TEXT_PROBE_BYTES)
    except OSError as error:
        raise FileError(f"Cannot read '{path}': {error.strerror}.") from None
    return not head.translate(None, _TEXT_BYTES) and not head.startswith(_RAW_VIDEO_MARK)


@contextmanager
def open_video(path: str | Path) -> Iterator[Video]:
    """The first video stream of a file."""
    path = require_file(path)
    with ExitStack() as stack:
        name = str(path.absolute())
        try:
            name.encode()
        except UnicodeEncodeError:  # OpenCV takes only names that are valid UTF-8
            link = Path(stack.enter_context(tempfile.TemporaryDirectory())) / "video"
            link.symlink_to(name)
            name = str(link)
        capture = cv2.VideoCapture()
        stack.callback(capture.release)
        # Spare decoders keep the cores busy while the caller works on a frame.
        decoders = min(cv2.getNumberOfCPUs() + 2, _MAX_DECODERS)
        if _is_text(path) or not capture.open(name, cv2.CAP_FFMPEG, [cv2.CAP_PROP_N_THREADS, decoders]):
            raise FileError(
                f"Cannot read '{path}' as video: it is damaged, or has no picture in a known format."
            )
        yield Video(path, capture)
