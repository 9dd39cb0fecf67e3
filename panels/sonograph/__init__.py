"""The panels of a sonograph cue, and its trajectories over the preview."""

from ...addon.host.sonograph.preview import forget_previews
from . import overlay
from .filters import ColourPanel, HarmonyPanel, RhythmPanel
from .main import SonographMenu, SonographPanel
from .sound import ModulationPanel, ScalePanel, SoundPanel
from .trajectories import TrajectoriesPanel, TrajectoryList

CLASSES = (
    SonographMenu,
    SonographPanel,
    TrajectoryList,
    TrajectoriesPanel,
    ColourPanel,
    ScalePanel,
    HarmonyPanel,
    RhythmPanel,
    SoundPanel,
    ModulationPanel,
)


def register() -> None:
    overlay.register()


def unregister() -> None:
    overlay.unregister()
    forget_previews()
