"""The recording that is being taken apart, the settings for that, and the events that were found."""

from typing import Any

import bpy
from bpy.props import (
    BoolProperty,
    CollectionProperty,
    EnumProperty,
    FloatProperty,
    IntProperty,
    PointerProperty,
    StringProperty,
)

from ...engine.tapestry.settings import ANALYSIS_SETTINGS, AnalysisSettings

EVENT_KINDS = (
    ("SINES", "Sinusoidal Event", "A pitched sound, kept as tracks", "FORCE_HARMONIC", 0),
    ("TRANSIENT", "Transient", "A brief noisy sound, kept as samples", "IPO_BOUNCE", 1),
)


def number_property(
    name: str, label: str, meaning: str, default: Any, low: float, high: float, **more: Any
) -> Any:
    """The property for a row of an engine's table. Its type is the default's, its unit the name's."""
    unit = {"db": " (dB)", "hz": " (Hz)"}.get(name.rpartition("_")[2], "")
    shared = {"name": label + unit, "description": meaning, "default": default, "options": set()} | more
    if isinstance(default, bool):
        return BoolProperty(**shared)
    if isinstance(default, int):
        return IntProperty(min=int(low), max=int(high), **shared)
    if name.endswith("_seconds"):
        style = {"subtype": "TIME_ABSOLUTE", "unit": "TIME_ABSOLUTE", "step": 1, "precision": 3}
    elif high == 1:
        style = {"subtype": "FACTOR", "precision": 2}
    elif name.endswith("_hz"):
        style = {"step": 1000, "precision": 0}
    else:
        style = {"step": 10, "precision": 1 if name.endswith("_db") else 2}
    return FloatProperty(min=low, max=high, **style, **shared)


def _file_seconds(name: str, label: str, meaning: str) -> Any:
    return number_property(name, label, meaning, 0.0, 0, 1e6)


class CuesmithAnalysisEvent(bpy.types.PropertyGroup):
    kind: EnumProperty(items=EVENT_KINDS)
    start_seconds: FloatProperty(description="In the recording's file")
    end_seconds: FloatProperty(description="In the recording's file")
    hz: FloatProperty(description="Of a sinusoidal event's strongest track")
    level_db: FloatProperty(description="Its peak, in dB full scale")
    track_count: IntProperty()


class CuesmithAnalysis(bpy.types.PropertyGroup):
    sound: PointerProperty(type=bpy.types.Sound)
    label: StringProperty(description="The name that templates from this recording start with")
    length_seconds: FloatProperty(description="Of the whole file")
    view_start_seconds: FloatProperty(description="Where the view starts in the file")
    view_seconds: FloatProperty(description="How much of the file is in view")
    start_seconds: _file_seconds("start_seconds", "Start", "Where in the file the analysis starts")
    end_seconds: _file_seconds("end_seconds", "End", "Where in the file the analysis ends")
    request_json: StringProperty(description="What the events were found with, so that it can be done again")
    events: CollectionProperty(type=CuesmithAnalysisEvent)
    active_event_index: IntProperty(name="Active Event", description="The event to hear or to keep")


CuesmithAnalysis.__annotations__.update(
    (
        name,
        number_property(
            name, row.label, row.meaning, AnalysisSettings._field_defaults[name], row.low, row.high
        ),
    )
    for name, row in ANALYSIS_SETTINGS.items()
)
CLASSES = (CuesmithAnalysisEvent, CuesmithAnalysis)
