"""Writes a pack as text, with every note spelled out."""

from ..score.model import DEFAULT_INSTRUMENT, Metre
from ..score.notation_writer import motif_to_text
from .model import FORMAT, ROLES, Header, Pack, Voice


def _value(value: object) -> str:
    if isinstance(value, Metre):
        return f"{value.count}/{value.unit}"
    return f"{round(value, 3):g}" if isinstance(value, float) else " ".join(str(value).split())


def pack_to_text(pack: Pack) -> str:
    """Text that `parse_pack` reads back to the same music."""
    # A motif states its own metre unless that is 4/4, so the pack must state none.
    header = pack.header._replace(metre=Metre())
    lines = [f"cuesmith pack {FORMAT}"]
    lines += (
        f"{name}: {_value(value)}"
        for name, value in header._asdict().items()
        if name in ("key", "tempo") or value != Header._field_defaults.get(name)
    )
    voices = [
        f"{name}: "
        + ", ".join(
            f"{what.replace('_', '-')} {_value(value)}".removeprefix("instrument ")
            for what, value in voice._asdict().items()
            if value
        )
        for name, voice in pack.voices.items()
        if voice != Voice()
    ]
    if voices:
        lines += ("", "[voices]", *voices)
    for role in ROLES:
        for motif in pack.parts[role]:
            text = motif_to_text(motif, instrument=DEFAULT_INSTRUMENT, multiline=True)
            lines += ("", f"[{role} {motif.name}]", text.rstrip())
    return "\n".join(lines) + "\n"
