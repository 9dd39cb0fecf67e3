"""Animated objects for tests."""

import bpy

from cuesmith.addon.host import compat

BOUNCES = ((1, 4.0), (11, 0.0), (19, 2.5), (27, 0.0), (33, 1.0), (39, 0.0))


def set_keys(owner, name, keys, index=-1):
    for frame, value in keys:
        if index < 0:
            setattr(owner, name, value)
        else:
            getattr(owner, name)[index] = value
        owner.keyframe_insert(name, index=index, frame=frame)


def add_object(scene, name, data=None):
    obj = bpy.data.objects.new(name, data)
    scene.collection.objects.link(obj)
    return obj


def add_ball(scene, keys=BOUNCES):
    """An object whose height has these keys."""
    ball = add_object(scene, "Ball")
    set_keys(ball, "location", keys, 2)
    return ball


def add_rig(scene, *bones):
    rig = add_object(scene, "Rig", bpy.data.armatures.new("Rig"))
    bpy.context.view_layer.objects.active = rig
    bpy.ops.object.mode_set(mode="EDIT")
    for name in bones:
        rig.data.edit_bones.new(name).tail = (0, 1, 0)
    bpy.ops.object.mode_set(mode="OBJECT")
    return rig


def curve_of(owner):
    return compat.active_fcurves(owner)[0]


def retime(owner, new_frame):
    for fcurve in compat.active_fcurves(owner):
        for key in fcurve.keyframe_points:
            key.co_ui.x = new_frame(key.co.x)
        fcurve.update()


def push_down(obj, start):
    """Move the object's action into a new NLA strip."""
    animation = obj.animation_data
    strip = animation.nla_tracks.new().strips.new("Bounce", start, animation.action)
    animation.action = None
    return strip


def height_at(scene, obj, frame):
    """The object's height as Blender evaluates it."""
    scene.frame_set(int(frame), subframe=frame % 1)
    return obj.location.z
