"""Turns a third-party package that is missing, or built for another computer, into a clear error."""

from collections.abc import Iterator
from contextlib import contextmanager

from .errors import CuesmithError

_OWN_PACKAGE = __name__.removesuffix(".addon.engine.packages")
_PURPOSES = {
    "cv2": "Reading pictures needs the package opencv-python-headless",
    "midirenderer": "Playing a SoundFont without FluidSynth needs the package midirenderer",
    "mido": "MIDI files need the package mido",
    "numchuck": "ChucK scripts need the package numchuck",
    "pumpkin_solver": "Solving rules needs the package pumpkin-solver",
    "pywt": "Backgrounds need the package PyWavelets",
    "scipy": "Making sound needs the package scipy",
    "soundfile": "Audio files need the package soundfile",
}


@contextmanager
def explaining_missing_packages() -> Iterator[None]:
    """Packages are imported on first use, so one that does not load stops only the work that needs it."""
    try:
        yield
    except ImportError as error:
        name = error.name or ""
        if name.startswith(_OWN_PACKAGE):
            raise
        purpose = _PURPOSES.get(name.partition(".")[0], "This needs a package")
        raise CuesmithError(
            f"{purpose}, which does not load: {str(error).rstrip('.')}. "
            "Install Cuesmith again, from the zip for this platform and this Blender, or with pip."
        ) from None
