"""Blender's own mixdown, and an onset finder that shares nothing with the renderer."""

from fractions import Fraction

import numpy as np
import soundfile


def mixdown(scene, path, first_frame, last_frame):
    """The scene's level at each sample, from `first_frame` through `last_frame`, and the sample rate."""
    import bpy

    scene.frame_start, scene.frame_end = first_frame, last_frame
    bpy.ops.sound.mixdown(filepath=str(path), container="WAV", codec="PCM", format="F32", accuracy=1024)
    samples, sample_rate = soundfile.read(path, always_2d=True)
    return np.abs(samples).max(axis=1), sample_rate


def click_seconds(samples, sample_rate):
    """The first loud sample after each silence of 30 ms or more."""
    loud = np.flatnonzero(samples > 0.02)
    return loud[np.diff(loud, prepend=-sample_rate) > 0.03 * sample_rate] / sample_rate


def heard_frames(scene, path, first_frame, last_frame):
    """Where Blender plays each click, in frames of the timeline."""
    return first_frame + click_seconds(*mixdown(scene, path, first_frame, last_frame)) * frame_rate(scene)


def frame_rate(scene):
    return float(scene.render.fps / Fraction(scene.render.fps_base).limit_denominator(1000))


def miss_ms(scene, heard, frame):
    """How far the nearest click is from a frame."""
    return np.abs(heard - frame).min() / frame_rate(scene) * 1000
