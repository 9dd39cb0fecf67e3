"""What Cuesmith draws over the timeline and the preview."""

from .handlers import register, unregister
from .switches import CUESMITH_PT_display, CUESMITH_PT_overlays

__all__ = ["CLASSES", "register", "unregister"]

CLASSES = (CUESMITH_PT_display, CUESMITH_PT_overlays)
