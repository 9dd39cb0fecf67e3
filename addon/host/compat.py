"""The one module that knows how Blender's versions differ."""

from typing import Any

import bpy

Strip = Any
"""`bpy.types.Sequence` before Blender 4.4, `bpy.types.Strip` since."""

STRIP_TYPE = bpy.types.Strip if hasattr(bpy.types, "Strip") else bpy.types.Sequence
_HAS_STRIPS = "strips" in bpy.types.SequenceEditor.bl_rna.properties
_HAS_HANDLES = "left_handle" in STRIP_TYPE.bl_rna.properties

# Names of strip properties, for getattr, setattr and foreach_get.
LEFT_HANDLE = "left_handle" if _HAS_HANDLES else "frame_final_start"
RIGHT_HANDLE = "right_handle" if _HAS_HANDLES else "frame_final_end"
CONTENT_START = "content_start" if _HAS_HANDLES else "frame_start"
CONTENT_DURATION = "content_duration" if _HAS_HANDLES else "frame_duration"
LEFT_HANDLE_OFFSET = "left_handle_offset" if _HAS_HANDLES else "frame_offset_start"
RIGHT_HANDLE_OFFSET = "right_handle_offset" if _HAS_HANDLES else "frame_offset_end"
CONTENT_TRIM_START = "content_trim_start" if _HAS_HANDLES else "animation_offset_start"
CONTENT_TRIM_END = "content_trim_end" if _HAS_HANDLES else "animation_offset_end"


def sequencer_scene(context: bpy.types.Context) -> bpy.types.Scene | None:
    """The scene that the sequencer shows. From Blender 5.0 it need not be the window's, and can be None."""
    if hasattr(context.workspace, "sequencer_scene"):
        return context.workspace.sequencer_scene
    return context.scene


def show_in_sequencer(context: bpy.types.Context, scene: bpy.types.Scene) -> None:
    """Make `scene` the one that the sequencer shows in every workspace that shows none."""
    for workspace in bpy.data.workspaces:
        if getattr(workspace, "sequencer_scene", scene) is None:
            workspace.sequencer_scene = scene


def child_strips(owner: Any) -> Any:
    """The collection of strips directly inside a sequence editor or a meta strip."""
    return owner.strips if _HAS_STRIPS else owner.sequences


def top_strips(scene: bpy.types.Scene) -> Any:
    """The collection that new strips are added to. Gives the scene a sequence editor if it has none."""
    return child_strips(scene.sequence_editor or scene.sequence_editor_create())


def all_strips(scene: bpy.types.Scene) -> Any:
    """Every strip of the scene, those inside meta strips too."""
    editor = scene.sequence_editor
    if editor is None:
        return ()
    return editor.strips_all if _HAS_STRIPS else editor.sequences_all


def selected_strips(scene: bpy.types.Scene) -> list[Strip]:
    """The selected strips at the level that the editor has open, in time order."""
    editor = scene.sequence_editor
    if editor is None:
        return []
    level = child_strips(editor.meta_stack[-1] if editor.meta_stack else editor)
    return sorted((strip for strip in level if strip.select), key=left_frame)


def left_frame(strip: Strip) -> int:
    """The first frame that the strip shows."""
    return getattr(strip, LEFT_HANDLE)


def right_frame(strip: Strip) -> int:
    """The frame after the last one that the strip shows."""
    return getattr(strip, RIGHT_HANDLE)


def content_start(strip: Strip) -> float:
    """The frame where the strip's content would start if its left handle were not trimmed."""
    return getattr(strip, CONTENT_START)


def new_effect(
    strips: Any, name: str, kind: str, channel: int, start: int, end: int, **inputs: Strip
) -> Strip:
    """Add an effect strip from `start` up to `end`. Its inputs are named `input1` and `input2`."""
    parameters = strips.bl_rna.functions["new_effect"].parameters
    span = {"length": end - start} if "length" in parameters else {"frame_end": end}
    if "seq1" in parameters:
        inputs = {key.replace("input", "seq"): strip for key, strip in inputs.items()}
    return strips.new_effect(name, kind, channel, start, **span, **inputs)


def action_fcurves(action: bpy.types.Action | None, slot: Any = None) -> list[bpy.types.FCurve]:
    """The F-curves of an action: of `slot` where actions have slots (Blender 4.4 and newer)."""
    if action is None:
        return []
    if not getattr(action, "layers", None):
        return list(getattr(action, "fcurves", ()))
    bags = (strip.channelbag(slot) for layer in action.layers for strip in layer.strips if slot is not None)
    return [fcurve for bag in bags if bag is not None for fcurve in bag.fcurves]


def active_fcurves(owner: bpy.types.ID) -> list[bpy.types.FCurve]:
    """The F-curves of the action that is assigned to a data-block."""
    animation = owner.animation_data
    return action_fcurves(animation.action, getattr(animation, "action_slot", None)) if animation else []


def remove_fcurve(owner: bpy.types.ID, fcurve: bpy.types.FCurve) -> None:
    """Take one of `active_fcurves(owner)` out of its action."""
    action = owner.animation_data.action
    if getattr(action, "layers", None):
        action.layers[0].strips[0].channelbag(owner.animation_data.action_slot).fcurves.remove(fcurve)
    else:
        action.fcurves.remove(fcurve)


def use_video_output(scene: bpy.types.Scene) -> None:
    """Set the scene to render a movie through FFmpeg."""
    settings = scene.render.image_settings
    if hasattr(settings, "media_type"):
        settings.media_type = "VIDEO"
    settings.file_format = "FFMPEG"


def path_property_options() -> set[str]:
    """The `options` of a path property that takes paths relative to the .blend, as 4.5 asks to be told."""
    return {"PATH_SUPPORTS_BLEND_RELATIVE"} if bpy.app.version >= (4, 5) else set()


SPEED_CONTROL_TYPE = getattr(bpy.types, "SpeedControlStrip", None) or bpy.types.SpeedControlSequence
RETIMING_SHORTFALL_FRAMES = 0 if bpy.app.version >= (5, 0) else 1
"""The last retiming key stands at the end of the last frame, or in older versions at its start."""


def frame_rounding(strip_type: str) -> float:
    """What Blender adds to a place between two source frames before it rounds down to the one it shows."""
    return 0.5 if strip_type in ("MOVIE", "IMAGE") else 0.0


TURNS_MOVIES_UPRIGHT = bpy.app.version >= (4, 4)
"""Older versions show a phone's clip as it is stored, often on its side."""


def use_image_output(scene: bpy.types.Scene, file_format: str) -> None:
    """Set the scene to render a file for each frame."""
    settings = scene.render.image_settings
    if hasattr(settings, "media_type"):
        settings.media_type = "IMAGE"
    settings.file_format = file_format


def is_bone_selected(bone: bpy.types.PoseBone) -> bool:
    """From Blender 5.0 the selection is kept on the pose bone."""
    return bone.select if hasattr(bone, "select") else bone.bone.select


def has_own_sound_timing(strip: Strip) -> bool:
    """Whether a sound strip is retimed, or slipped by its Sound Offset, which Blender 4.2 does not have."""
    return bool(getattr(strip, "sound_offset", 0) or len(getattr(strip, "retiming_keys", ())))


def reset_sound_timing(strip: Strip) -> None:
    if getattr(strip, "sound_offset", 0):
        strip.sound_offset = 0
    if len(getattr(strip, "retiming_keys", ())):
        strip.retiming_keys.reset()


def speed_control_lag_frames(source_type: str) -> float:
    """In Blender 4.2 a Speed Control rounds down, which is as if it read its input this much earlier."""
    return frame_rounding(source_type) if bpy.app.version < (4, 3) else 0.0
