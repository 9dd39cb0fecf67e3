"""Whether a strip is switched off, in any of the ways that it can be."""

from .compat import Strip


def is_muted(strip: Strip) -> bool:
    """By itself, by its channel, or through a meta strip around it."""
    meta = strip.parent_meta()
    channels = (meta or strip.id_data.sequence_editor).channels
    return strip.mute or channels[strip.channel].mute or (meta is not None and is_muted(meta))
