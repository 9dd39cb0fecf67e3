"""The Mix panel."""

from .mix import CUESMITH_MT_soundfonts, CUESMITH_PT_mix, CUESMITH_PT_mix_ducking, CUESMITH_PT_mix_loudness
from .voices import CUESMITH_PT_mix_intensity, CUESMITH_PT_mix_voices, CUESMITH_UL_voices

CLASSES = (
    CUESMITH_MT_soundfonts,
    CUESMITH_UL_voices,
    CUESMITH_PT_mix,
    CUESMITH_PT_mix_voices,
    CUESMITH_PT_mix_intensity,
    CUESMITH_PT_mix_loudness,
    CUESMITH_PT_mix_ducking,
)
