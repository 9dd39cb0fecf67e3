"""Writes a piece as a MusicXML 4.0 score, plain or compressed."""

import zipfile
from itertools import cycle
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from ...audio.catalog import instrument_label, is_drum_kit
from ...audio.general_midi import DRUM_NAMES
from ...files import atomic_path
from ...score.model import Piece
from ..midi_channel import DRUM_CHANNEL, MELODY_CHANNELS
from ..programs import general_midi_sound
from .directions import conductor_directions
from .elements import add, add_fields
from .layout import Part, lay_out
from .part import PartWriter, drum_id
from .spelling import key_fifths

_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_DOCTYPE = (
    '<!DOCTYPE score-partwise PUBLIC "-//Recordare//DTD MusicXML 4.0 Partwise//EN" '
    '"http://www.musicxml.org/dtds/partwise.dtd">\n'
)
_CONTAINER = '<container><rootfiles><rootfile full-path="score.musicxml"/></rootfiles></container>\n'


def write_musicxml(path: str | Path, piece: Piece, *, title: str = "") -> int:
    """Write `piece` at concert pitch. Returns how many notes were rounded to rhythms that can be written."""
    layout = lay_out(piece.score)
    score = Element("score-partwise", version="4.0")
    if title:
        add_fields(score, "work", {"work-title": title})
    add_fields(add(score, "identification"), "encoding", {"software": "Cuesmith"})
    part_list = add(score, "part-list")
    fifths = key_fifths(note for note in piece.score.notes if not is_drum_kit(note.instrument))
    conductor = conductor_directions(piece, layout.played_bars)
    for number, (part, channel) in enumerate(zip(layout.parts, cycle(MELODY_CHANNELS)), 1):
        _list_part(part_list, part, f"P{number}", channel)
        PartWriter(part, f"P{number}", layout.bars, fifths).write(score, conductor if number == 1 else {})
    ElementTree.indent(score, " ")
    _save(Path(path), f"{_DECLARATION}{_DOCTYPE}{ElementTree.tostring(score, encoding='unicode')}\n")
    return layout.rounded_count


def _list_part(part_list: Element, part: Part, part_id: str, channel: int) -> None:
    element = add_fields(part_list, "score-part", {"part-name": part.name}, id=part_id)
    sounds: list[tuple[str, str, int | None]] = [(f"{part_id}-I", instrument_label(part.instrument), None)]
    if is_drum_kit(part.instrument):
        channel = DRUM_CHANNEL
        keys = sorted({round(note.pitch) for note in part.notes})
        sounds = [(drum_id(part_id, key), DRUM_NAMES.get(key, f"Drum {key}"), key + 1) for key in keys]
    for sound_id, name, _ in sounds:
        add_fields(element, "score-instrument", {"instrument-name": name}, id=sound_id)
    # MusicXML counts channels, programs and keys from 1.
    program = general_midi_sound(part.instrument)[1] + 1
    for sound_id, _, key in sounds:
        fields: dict[str, object] = {
            "midi-channel": channel + 1,
            "midi-program": program,
            "midi-unpitched": key,
        }
        add_fields(element, "midi-instrument", fields, id=sound_id)


def _save(path: Path, text: str) -> None:
    with atomic_path(path) as partial:
        if path.suffix.lower() != ".mxl":
            partial.write_bytes(text.encode())
            return
        with zipfile.ZipFile(partial, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("mimetype", "application/vnd.recordare.musicxml", zipfile.ZIP_STORED)
            archive.writestr("META-INF/container.xml", _DECLARATION + _CONTAINER)
            archive.writestr("score.musicxml", text)
