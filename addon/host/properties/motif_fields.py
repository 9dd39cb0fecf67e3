"""A motif's text as a heading and a notes field for each line. They store nothing of their own."""

from typing import Any

from bpy.props import StringProperty

FIELD_COUNT = 16
_TIPS = {
    "heading": ("Voice", "The voice's name, and its instrument in brackets, as in: tune (strings)"),
    "notes": ("Notes", "Notes such as C4:q E4:e r:e. Empty this field to remove the line"),
}


def _field(part: str, index: int) -> Any:
    def read(motif: Any) -> str:
        from ...engine.score.notation_fields import split_fields

        fields = split_fields(motif.text)
        return getattr(fields[index], part) if index < len(fields) else ""

    def write(motif: Any, typed: str) -> None:
        from ...engine.score.notation_fields import with_field

        motif.text = with_field(motif.text, index, **{part: typed})

    name, description = _TIPS[part]
    return StringProperty(name=name, description=description, get=read, set=write, options={"HIDDEN"})


def field_properties() -> dict[str, Any]:
    return {f"{part}_{index}": _field(part, index) for part in _TIPS for index in range(FIELD_COUNT)}
