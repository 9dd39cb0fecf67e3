from functools import lru_cache
from pathlib import Path

import bpy
from bpy.props import BoolProperty, EnumProperty, IntProperty, StringProperty

from ...addon.engine.errors import CuesmithError
from ...addon.host.compat import path_property_options
from ...addon.host.sounds import absolute_path
from ..base import SceneOperator

_GRIDS = {
    "NONE": ("Off", "Keep the file's timing", ""),
    "MIXED": ("16ths or Triplets", "In each beat, whichever of sixteenths and eighth triplets fits", "s 1/3"),
    "QUARTER": ("Quarters", "One step a beat", "q"),
    "EIGHTH": ("Eighths", "Two steps a beat", "e"),
    "TRIPLET": ("Eighth Triplets", "Three steps a beat", "1/3"),
    "SIXTEENTH": ("16ths", "Four steps a beat", "s"),
    "SEXTUPLET": ("16th Triplets", "Six steps a beat", "1/6"),
    "THIRTY_SECOND": ("32nds", "Eight steps a beat", "t"),
}
_MAX_PREVIEW_BYTES = 2**18
_MAX_PREVIEW_TRACKS = 24


@lru_cache(maxsize=8)
def _contents(path: Path, modified_ns: int) -> list[str]:
    from ...addon.engine.exchange.midi_reader import read_midi

    try:
        song = read_midi(path)
    except CuesmithError:
        return ["Cannot be read as MIDI"]
    tracks = list(dict.fromkeys(voice.track for voice in song.voices))
    if not tracks:
        return ["No notes"]
    minutes, seconds = divmod(round(song.seconds), 60)
    summary = f"{len(song.bars)} bars, {song.tempo.bpm_at(0):.0f} bpm, {minutes}:{seconds:02}"
    return [summary, *(f"Track {track}: {song.track_label(track)}" for track in tracks[:_MAX_PREVIEW_TRACKS])]


def _preview(filepath: str) -> list[str]:
    """What the chosen file holds, if it is small enough to read while the browser draws."""
    try:
        path = absolute_path(filepath)
        status = path.stat()
    except OSError:
        return []
    return (
        _contents(path, status.st_mtime_ns) if path.is_file() and status.st_size <= _MAX_PREVIEW_BYTES else []
    )


class CUESMITH_OT_midi_import(SceneOperator):
    """Make motifs from a MIDI file, or from some of its tracks and bars"""

    bl_idname = "cuesmith.midi_import"
    bl_label = "Import MIDI"

    filepath: StringProperty(subtype="FILE_PATH", options=path_property_options())
    filter_glob: StringProperty(default="*.mid;*.midi;*.kar;*.rmi;*.smf", options={"HIDDEN"})
    motif_name: StringProperty(
        name="Name", description="What to call the motifs. Empty takes the file's name", options={"SKIP_SAVE"}
    )
    tracks: StringProperty(
        name="Tracks",
        description="Track numbers or names with commas between them. Empty takes all",
        options={"SKIP_SAVE"},
    )
    first_bar: IntProperty(
        name="First Bar", description="The first bar to take", default=1, min=1, options={"SKIP_SAVE"}
    )
    last_bar: IntProperty(
        name="Last Bar", description="The last bar to take. 0 goes to the end", min=0, options={"SKIP_SAVE"}
    )
    use_split: BoolProperty(
        name="Split", description="Cut the music into motifs, and merge those that are equal"
    )
    bars_per_motif: IntProperty(name="Bars Each", description="How many bars make a motif", default=4, min=1)
    ignore_velocities: BoolProperty(
        name="Ignore Velocities",
        description="Also merge motifs that differ only in how hard notes are played",
    )
    quantise: EnumProperty(
        name="Quantise",
        description="The grid that notes move to",
        items=[(key, label, tip) for key, (label, tip, _) in _GRIDS.items()],
    )
    pedal: BoolProperty(
        name="Pedals", description="Let notes last as long as the pedals hold them", default=True
    )
    add_cue: BoolProperty(
        name="Add a Cue",
        description="Add a cue at the playhead that plays the motifs with the file's tempo, levels and pans",
        default=True,
    )

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def draw(self, context: bpy.types.Context) -> None:
        layout = self.layout
        layout.use_property_split, layout.use_property_decorate = True, False
        for name in ("motif_name", "tracks", "first_bar", "last_bar", "quantise", "pedal", "use_split"):
            layout.prop(self, name)
        split = layout.column()
        split.active = self.use_split
        split.prop(self, "bars_per_motif")
        split.prop(self, "ignore_velocities")
        layout.prop(self, "add_cue")
        if lines := _preview(self.filepath):
            column = layout.box().column(align=True)
            for line in lines:
                column.label(text=line, translate=False)

    def run(self, context: bpy.types.Context, scene: bpy.types.Scene) -> str:
        from ...addon.engine.exchange.midi_motifs import parse_tracks
        from ...addon.host.exchange.midi_import import import_midi

        names, expression, cue = import_midi(
            scene,
            self.filepath,
            name=self.motif_name,
            tracks=parse_tracks(self.tracks),
            first_bar=self.first_bar,
            last_bar=self.last_bar or None,
            bars_per_motif=self.bars_per_motif if self.use_split else None,
            quantise=_GRIDS[self.quantise][2],
            pedal=self.pedal,
            ignore_velocities=self.use_split and self.ignore_velocities,
            cue_frame=scene.frame_current if self.add_cue else None,
        )
        added = f"Added motif '{names[0]}'" if len(names) == 1 else f"Added {len(names)} motifs"
        if cue:
            return f"{added} and cue '{cue.name}'"
        return added if expression == names[0] else f"{added}. The expression is: {expression}"
