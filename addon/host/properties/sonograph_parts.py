"""The images, scales and trajectories of a sonograph. Defaults and ranges are the engine's."""

from typing import Any

import bpy
from bpy.props import (
    BoolProperty,
    CollectionProperty,
    EnumProperty,
    FloatProperty,
    FloatVectorProperty,
    IntProperty,
    PointerProperty,
    StringProperty,
)

from ...engine.sonograph.settings import CHOICES, RANGES, ScaleSettings, Settings, Trajectory
from ..compat import path_property_options

SECONDS = {"unit": "TIME_ABSOLUTE", "step": 1, "precision": 3}
SHARE = {"subtype": "FACTOR", "precision": 2}
_HERTZ = {"step": 100, "precision": 3}
_DEFAULTS = {**Trajectory._field_defaults, **ScaleSettings._field_defaults, **Settings._field_defaults}


def setting(key: str, name: str, description: str, **more: Any) -> Any:
    """The property for a number, a switch or a text. It takes no keyframes, as it holds for the whole cue."""
    more = {"name": name, "description": description, "default": _DEFAULTS[key], "options": set(), **more}
    if key in RANGES:
        more["min"], more["max"] = RANGES[key]
    kinds = {bool: BoolProperty, int: IntProperty, float: FloatProperty, str: StringProperty}
    return kinds[type(_DEFAULTS[key])](**more)


def choice(key: str, name: str, description: str, labels: dict[str, str], **more: Any) -> Any:
    """The property for one of the engine's choices. `labels` has the label and tooltip of each, in order."""
    items = [
        (value.upper(), *label, number)
        for number, (value, label) in enumerate(zip(CHOICES[key], labels.items(), strict=True))
    ]
    more = {"default": _DEFAULTS[key].upper(), **more}
    return EnumProperty(name=name, description=description, items=items, options=set(), **more)


def intensity_choice() -> Any:
    labels = {
        "Luminance": "How bright the colour looks",
        "Packed RGB": "Red, green and blue as the three bytes of one number, so red counts most",
        "Packed Grey": "16-bit grey that was saved in an 8-bit colour file",
    }
    return choice("intensity", "Read As", "How a pixel becomes a level", labels)


class CuesmithSonographLayer(bpy.types.PropertyGroup):
    kind: EnumProperty(
        name="From",
        description="Where the levels come from",
        items=(
            ("NONE", "None", "Not used", 0),
            ("IMAGE", "Image", "An image from a file, or one painted in Blender", 1),
            ("FORMULA", "Formula", "An image given by a formula", 2),
        ),
        options=set(),
    )
    image: PointerProperty(
        name="Image", description="It is stretched over the cue and the scale", type=bpy.types.Image
    )
    formula: StringProperty(
        name="Formula",
        description="A level from 0 to 1. It may use x and y (0 to 1), t (seconds), r, theta, row, note, "
        "harmonic, pitch and hz",
        default="0.5 + 0.5 * sin(theta + r * 15)",
    )
    intensity: intensity_choice()


class CuesmithSonographScale(bpy.types.PropertyGroup):
    kind: choice(
        "kind",
        "Scale",
        "Which frequency each row has",
        {
            "Chromatic-Harmonic": "A band of harmonics for each semitone, so that thick lines do not beat",
            "Linear": "Equal steps in hertz",
            "Logarithmic": "Equal steps in pitch",
            "Microtonal": "A band of harmonics for each equal part of the octave",
            "List": "Typed frequencies",
            "Scala File": "A band of harmonics for each degree of a tuning file",
        },
    )
    base_hz: setting("base_hz", "Bottom Hz", "The frequency of the lowest note", **_HERTZ)
    octaves: setting("octaves", "Octaves", "From the lowest note to the highest", step=100)
    harmonics: setting("harmonics", "Harmonics", "The rows of each note", soft_max=64)
    partials: setting("partials", "Partials", "Ratios to use in place of the harmonics, such as 1 2.76 5.4")
    steps_per_octave: setting("steps_per_octave", "Steps", "Equal steps in an octave", step=100)
    file: StringProperty(
        name="File", description="A Scala tuning (.scl)", subtype="FILE_PATH", options=path_property_options()
    )
    bottom_hz: setting("bottom_hz", "Bottom Hz", "The frequency of the bottom row", **_HERTZ)
    top_hz: setting("top_hz", "Top Hz", "The frequency of the top row", **_HERTZ)
    rows: setting("rows", "Rows", "How many oscillators there are")
    frequencies: setting("frequencies", "Hertz", "Frequencies or note names from the bottom up: 110 165 A3")


class CuesmithPathPoint(bpy.types.PropertyGroup):
    position: FloatVectorProperty(size=2, options=set())


def _sense(key: str, name: str) -> Any:
    labels = {
        "Constant": "Always at its highest",
        "Brightness": "The brightness under the mobile",
        "Red": "The red under the mobile",
        "Green": "The green under the mobile",
        "Blue": "The blue under the mobile",
        "Hue": "The hue under the mobile, from red through green and blue",
        "Saturation": "How strong the colour under the mobile is",
        "Change": "How much the brightness under the mobile has changed since the last frame read",
        "Across": "How far to the right the mobile is",
        "Height": "How high the mobile is",
    }
    return choice(key, name, f"What drives the {name if name.isupper() else name.lower()}", labels)


class CuesmithTrajectory(bpy.types.PropertyGroup):
    name: StringProperty(name="Name", description="The trajectory's name")
    mute: BoolProperty(name="Mute", description="Leave this trajectory out", options=set())
    motion: EnumProperty(
        name="Path",
        description="What the mobile follows",
        items=(
            ("KEYFRAMES", "Keyframes", "The position, which can be keyframed", 0),
            ("DRAWN", "Drawn", "A path drawn on the picture, stretched over the cue", 1),
        ),
        options=set(),
    )
    position: FloatVectorProperty(
        name="Position",
        description="From the lower left of the frame (0, 0) to the upper right (1, 1)",
        size=2,
        default=(0.5, 0.5),
        min=0,
        max=1,
        step=1,
        subtype="XYZ",
    )
    points: CollectionProperty(type=CuesmithPathPoint)
    laps: setting(
        "laps", "Laps", "How often the path is travelled in the cue, there and back in turn", step=100
    )
    radius: setting("radius", "Radius", "The size of the sampled spot, in frame heights", **SHARE)
    spring_hz: setting("spring_hz", "Spring Hz", "Hang the mobile from its path by a spring. 0 is rigid")
    damping: setting("damping", "Damping", "Below 1 the mobile overshoots and swings")
    coupling_hz: setting(
        "coupling_hz", "Coupling Hz", "A spring to the trajectory above this one in the list"
    )
    amplitude_from: _sense("amplitude_from", "Amplitude")
    pitch_from: _sense("pitch_from", "Pitch")
    fm_from: _sense("fm_from", "FM")
    low_pitch: setting("low_pitch", "Low Note", "The pitch at 0, as a MIDI number: C4 is 60", step=100)
    high_pitch: setting("high_pitch", "High Note", "The pitch at 1, as a MIDI number: C4 is 60", step=100)
    fm_ratio: setting("fm_ratio", "Ratio", "The modulator's frequency over the note's", default=2.0)
    fm_index: setting("fm_index", "Index", "The depth of the modulation at its highest")
