"""Runs drawing code without a window. The bpy module has no UILayout to give, so this one stands in for it,
and holds every call to what this version of Blender declares: functions, arguments, icons and properties."""

from types import SimpleNamespace

import bpy

_RNA = bpy.types.UILayout.bl_rna


def _check_value(declared, value, where):
    if declared.type == "ENUM" and len(declared.enum_items):
        for each in value if declared.is_enum_flag else [value]:
            assert each in declared.enum_items, f"{where}: no {each!r}"
    elif declared.type in ("STRING", "BOOLEAN", "INT", "FLOAT") and not getattr(declared, "is_array", False):
        kinds = {"STRING": (str, type(None)), "BOOLEAN": int, "INT": int, "FLOAT": (int, float)}
        assert isinstance(value, kinds[declared.type]), f"{where}: {value!r} is no {declared.type}"


class Button:
    def __init__(self, operator_id):
        group, name = operator_id.split(".")
        self.__dict__["_rna"] = getattr(getattr(bpy.ops, group), name).get_rna_type()

    def __setattr__(self, name, value):
        _check_value(self._rna.properties[name], value, f"{self._rna.identifier}.{name}")


class Layout:
    def __init__(self, context, texts):
        self.__dict__.update(_context=context, _texts=texts, operator_context="INVOKE_DEFAULT")

    def __setattr__(self, name, value):
        _check_value(_RNA.properties[name], value, name)

    def __getattr__(self, name):
        declared = [parameter for parameter in _RNA.functions[name].parameters if not parameter.is_output]

        def call(*positional, **named):
            required = [parameter.identifier for parameter in declared if parameter.is_required]
            given = dict(zip(required, positional, strict=True)) | named
            by_name = {parameter.identifier: parameter for parameter in declared}
            for key, value in given.items():
                _check_value(by_name[key], value, f"{name}({key})")
            return self._perform(name, given)

        return call

    def _perform(self, name, given):
        if given.get("text"):
            self._texts.append(given["text"])
        if "data" in given and "property" in given and not given["property"].startswith("["):
            assert given["property"] in given["data"].bl_rna.properties, f"no property {given['property']!r}"
        if "operator" in given:
            return Button(given["operator"])
        if name in ("menu", "popover"):
            draw(getattr(bpy.types, given.get("menu") or given["panel"]), self._context, self._texts)
        elif name == "template_list" and given["listtype_name"] != "UI_UL_list":
            self._draw_list(given)
        child = Layout(self._context, self._texts)
        return (child, child) if name in ("panel", "panel_prop") else child

    def _draw_list(self, given):
        kind, owner = getattr(bpy.types, given["listtype_name"]), given["dataptr"]
        assert given["active_propname"] in given["active_dataptr"].bl_rna.properties
        instance = _instance(kind, layout_type="DEFAULT")
        for index, item in enumerate(getattr(owner, given["propname"])):
            arguments = (
                self._context,
                self,
                owner,
                item,
                0,
                given["active_dataptr"],
                given["active_propname"],
                index,
                0,
            )
            instance.draw_item(*arguments[: kind.draw_item.__code__.co_argcount - 1])


def _instance(kind, **attributes):
    """An object with the Python methods of a Blender class, which itself cannot be made from Python."""
    members = {"__class__": kind}  # what super() looks at
    for base in reversed(kind.__mro__):
        if base.__module__.startswith("cuesmith"):
            members |= {name: value for name, value in vars(base).items() if not name.startswith("__")}
    return type(kind.__name__, (SimpleNamespace,), members)(**attributes)


def draw(kind, context, texts):
    """Run a panel's or a menu's drawing, and add the words that it shows to `texts`."""
    instance = _instance(kind, layout=Layout(context, texts), is_popover=False)
    for method in ("draw_header", "draw_header_preset", "draw"):
        if hasattr(instance, method):
            getattr(instance, method)(context)


def draw_sidebar():
    """The words of each of Cuesmith's panels that would show now, by the panel's id."""
    from cuesmith import panels

    area = bpy.context.window_manager.windows[0].screen.areas[0]
    area.type = "SEQUENCE_EDITOR"
    shown = {}
    with bpy.context.temp_override(area=area, region=area.regions[-1]):
        for kind in (kind for module in panels.MODULES for kind in module.CLASSES):
            if issubclass(kind, bpy.types.Panel | bpy.types.Menu) and (
                not hasattr(kind, "poll") or kind.poll(bpy.context)
            ):
                parent = getattr(kind, "bl_parent_id", "")
                if not parent.startswith("CUESMITH") or parent in shown:
                    draw(kind, bpy.context, shown.setdefault(kind.bl_rna.identifier, []))
    return {name: " ".join(texts) for name, texts in shown.items()}
