"""Carrying a frame of an animated scene onto the timeline, through the scene strips that show it."""

import bpy

from ..compat import Strip
from ..strip_time import StripTime
from .index import SceneIndex


def scenes_with(index: SceneIndex, owner: bpy.types.ID) -> list[bpy.types.Scene]:
    """The scenes in which a data-block's animation plays."""
    if isinstance(owner, bpy.types.Scene):
        return [owner]
    if "scenes by object" not in index.memo:
        by_object: dict[bpy.types.Object, list[bpy.types.Scene]] = {}
        index.memo["scenes by object"] = by_object
        for scene in bpy.data.scenes:
            for obj in scene.objects.values():
                by_object.setdefault(obj, []).append(scene)
    by_object = index.memo["scenes by object"]
    if isinstance(owner, bpy.types.Object):
        return by_object.get(owner, [])
    if ("scenes", owner) not in index.memo:
        found = [scene for scene in bpy.data.scenes if scene.world == owner]
        found += [scene for obj, scenes in by_object.items() if _uses(obj, owner) for scene in scenes]
        index.memo["scenes", owner] = list(dict.fromkeys(found))
    return index.memo["scenes", owner]


def _uses(obj: bpy.types.Object, owner: bpy.types.ID) -> bool:
    if isinstance(owner, bpy.types.Material):
        return any(slot.material == owner for slot in obj.material_slots)
    return owner in (obj.data, getattr(obj.data, "shape_keys", None))


def strips_showing(index: SceneIndex, scenes: list[bpy.types.Scene]) -> list[StripTime]:
    """The scene strips that show any of `scenes`."""
    if "scene strips" not in index.memo:
        by_scene: dict[bpy.types.Scene, list[Strip]] = {}
        index.memo["scene strips"] = by_scene
        for strip in index.strips:
            if strip.type == "SCENE":
                by_scene.setdefault(strip.scene, []).append(strip)
    return [index.time_of(strip) for scene in scenes for strip in index.memo["scene strips"].get(scene, ())]


def frame_through(time: StripTime, scene_frame: float) -> float | None:
    """The timeline frame at which a scene strip shows a frame of its scene; None if it is trimmed away."""
    frame = round(time.frame_at(scene_frame - time.strip.scene.frame_start), 3)
    return frame if time.left <= frame < time.right else None
