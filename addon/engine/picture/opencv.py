"""OpenCV, set up as Cuesmith needs it. Import it from here."""

import os

MAX_IMAGE_PIXELS = 2**27

# OpenCV reads these once. FFmpeg would write its complaints straight to stderr.
os.environ.setdefault("OPENCV_FFMPEG_LOGLEVEL", "-8")
os.environ.setdefault("OPENCV_LOG_LEVEL", "SILENT")
os.environ.setdefault("OPENCV_IO_ENABLE_OPENEXR", "1")
os.environ.setdefault("OPENCV_IO_MAX_IMAGE_PIXELS", str(MAX_IMAGE_PIXELS))

import cv2  # noqa: E402

__all__ = ["MAX_IMAGE_PIXELS", "cv2"]
