"""Builds XML elements from any text."""

import re
from xml.etree.ElementTree import Element, SubElement

_NOT_IN_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def add(parent: Element, tag: str, text: object = None, **attributes: object) -> Element:
    """A new last child. In the names of attributes, "_" stands for "-"."""
    child = SubElement(
        parent, tag, {name.replace("_", "-"): str(value) for name, value in attributes.items()}
    )
    if text is not None:
        child.text = _NOT_IN_XML.sub(" ", str(text))
    return child


def add_fields(parent: Element, tag: str, fields: dict[str, object], **attributes: object) -> Element:
    """A new last child that holds one element for each field that is not None."""
    child = add(parent, tag, **attributes)
    for name, text in fields.items():
        if text is not None:
            add(child, name, text)
    return child
