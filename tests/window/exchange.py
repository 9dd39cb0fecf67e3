"""Imports a MIDI file through the file browser, undoes it, and exports in the background."""

import tempfile
from pathlib import Path

import bpy

from cuesmith.addon.host import jobs
from cuesmith.panels.exchange import CUESMITH_PT_exchange, CUESMITH_PT_timecode
from support.midi_files import melody, meta, midi_bytes
from support.window import drive, in_sequencer, open_sequencer, screenshot, show_sidebar, wait_until, window


def show_only_exchange():
    panels = [getattr(bpy.types, name) for name in dir(bpy.types) if name.startswith("CUESMITH_PT_")]
    for panel in panels:
        bpy.utils.unregister_class(panel)
    CUESMITH_PT_exchange.bl_options = set()
    bpy.utils.register_class(CUESMITH_PT_exchange)
    bpy.utils.register_class(CUESMITH_PT_timecode)


def through_browser(name, operator, **settings):
    with in_sequencer():
        operator("INVOKE_DEFAULT", True, **settings)
    yield 2
    yield from screenshot(name)
    browser = bpy.context.window_manager.windows[-1]
    area = next(area for area in browser.screen.areas if area.type == "FILE_BROWSER")
    with bpy.context.temp_override(window=browser, area=area):
        bpy.ops.file.execute()
    yield 1.5


def steps(folder):
    bass = meta(0, 3, b"Bass") + melody([36] * 12, channel=1)
    (folder / "tune.mid").write_bytes(midi_bytes([], melody([60, 62, 64, 65] * 2 + [67] * 4), bass))
    show_only_exchange()
    yield from open_sequencer()
    yield from show_sidebar()
    yield from screenshot("exchange-empty")
    with in_sequencer():
        bpy.ops.ed.undo_push()
    settings = {"filepath": str(folder / "tune.mid"), "use_split": True, "bars_per_motif": 1}
    yield from through_browser("exchange-import", bpy.ops.cuesmith.midi_import, **settings)
    assert window().scene.cuesmith.cues[0].score.expression == "tune_1{2} tune_2"
    for step, count in ((bpy.ops.ed.undo, 0), (bpy.ops.ed.redo, 2)):
        with in_sequencer():
            step()
        yield 0.5
        assert len(window().scene.cuesmith.motifs) == count
    window().scene.cuesmith.exchange.kinds = {"MIDI", "MUSICXML", "STEMS", "CLICK"}
    yield from screenshot("exchange-panel")
    yield from through_browser("exchange-export", bpy.ops.cuesmith.cue_export, directory=f"{folder}/out/")
    yield from wait_until(lambda: not jobs.running(), "the export")
    assert len(list((folder / "out").rglob("*.*"))) == 5
    yield from through_browser(
        "exchange-sheet", bpy.ops.cuesmith.cue_sheet_export, filepath=f"{folder}/cues.csv"
    )
    assert "00:00:06:00" in (folder / "cues.csv").read_text("utf-8")


def in_new_folder():
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "out").mkdir()
        yield from steps(Path(folder))


drive(in_new_folder())
