"""Small cuts and cues to test on."""

from cuesmith.addon import api
from cuesmith.addon.host import compat


def add_markers(scene, **frames):
    return [scene.timeline_markers.new(name, frame=frame) for name, frame in frames.items()]


def add_shots(scene, *cuts, channel=1):
    """Colour strips from each frame to the next."""
    strips = compat.top_strips(scene)
    return [
        compat.new_effect(strips, f"Shot {index + 1}", "COLOR", channel, cuts[index], cuts[index + 1])
        for index in range(len(cuts) - 1)
    ]


def shift(strip, frames):
    setattr(strip, compat.CONTENT_START, compat.content_start(strip) + frames)


def add_click_motifs(scene):
    api.add_motif(scene, "a", "C4:q", instrument="click")
    api.add_motif(scene, "b", "C5:q r:q", instrument="click")


def add_chase(scene):
    """A cue of clicks from frame 10 to 202, with a hit at 106."""
    add_markers(scene, start=10, door=106, end=202)
    add_click_motifs(scene)
    return api.add_cue(scene, "Chase", start="start", end="end", expression="a* @door b a*")


def strip_of(scene, name="Chase"):
    (strip,) = api.cue_strips(scene, name)
    return strip
