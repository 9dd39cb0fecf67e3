"""The panels of a sonograph cue, and its trajectories over the preview."""

from ...addon.host.sonograph.preview import forget_previews
from . import overlay
from .filters import CUESMITH_PT_sonograph_colour, CUESMITH_PT_sonograph_harmony, CUESMITH_PT_sonograph_rhythm
from .main import CUESMITH_MT_sonograph, CUESMITH_PT_sonograph
from .sound import CUESMITH_PT_sonograph_modulation, CUESMITH_PT_sonograph_scale, CUESMITH_PT_sonograph_sound
from .trajectories import CUESMITH_PT_sonograph_trajectories, CUESMITH_UL_trajectories

CLASSES = (
    CUESMITH_MT_sonograph,
    CUESMITH_PT_sonograph,
    CUESMITH_UL_trajectories,
    CUESMITH_PT_sonograph_trajectories,
    CUESMITH_PT_sonograph_colour,
    CUESMITH_PT_sonograph_scale,
    CUESMITH_PT_sonograph_harmony,
    CUESMITH_PT_sonograph_rhythm,
    CUESMITH_PT_sonograph_sound,
    CUESMITH_PT_sonograph_modulation,
)


def register() -> None:
    overlay.register()


def unregister() -> None:
    overlay.unregister()
    forget_previews()
