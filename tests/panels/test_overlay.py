from itertools import combinations

import bpy
import pytest

import cuesmith
from cuesmith.addon import api
from cuesmith.addon.host.editors import memory
from cuesmith.panels.canvas import Rect, text_width
from cuesmith.panels.overlay.hover import describe
from cuesmith.panels.overlay.streamers import moments_near, paint_streamers
from cuesmith.panels.overlay.timeline import timeline_canvases
from cuesmith.panels.theme import palette
from support.editors import add_click_cue, shown, switches
from support.scenes import add_chase

LONG_NAMES = {"a_very_long_name_for_a_motif": 1, "b": 2, "c": 3, "d": 4}


def painted(scene, **options):
    return timeline_canvases(scene, switches(), shown(scene, **options))


def text_boxes(canvas):
    return [
        (text, Rect(x, y, x + text_width(text, points), y + 0.7 * points))
        for text, x, y, _, points in canvas.texts
    ]


@pytest.fixture
def busy(scene):
    hits = {"door": 130, "glass": 136, "a long name for a hit": 150}
    cue = add_click_cue(
        scene, "a_very_long_name_for_a_motif* b* (c | d) @door (d* & b*)", 12, beats=LONG_NAMES, hits=hits
    )
    for hit in cue.hits[1:]:
        hit.is_hard = False
    api.add_tempo_point(scene, cue, 4, 131)
    add_click_cue(scene, "b*", 0, beats={}, start=200, end=330)
    api.render(scene)
    scene.cuesmith.cues[1].end.frame -= 40
    scene.cuesmith.active_cue_index = 0
    switches(show_tempo=True, show_chooser=True, show_bar_lines=True)
    return scene


def test_nothing_leaves_the_timeline_and_no_words_collide_at_any_zoom(busy):
    for width in (340, 600, 1400):
        for pixels_per_frame in (0.01, 0.2, 0.7, 2, 4, 30, 500):
            for first_frame in (-10, 125, 280):
                for canvas in painted(
                    busy, size=(width, 600), first_frame=first_frame, pixels_per_frame=pixels_per_frame
                ):
                    assert all(-8 <= x <= width + 8 and -2 <= y <= 602 for x, y in canvas.corners)
                    boxes = text_boxes(canvas)
                    assert [text for text, box in boxes if box.left < 0 or box.right > width + 1] == []
                    assert [
                        (first, second)
                        for (first, a), (second, b) in combinations(boxes, 2)
                        if a.left < b.right and b.left < a.right and a.bottom < b.top and b.bottom < a.top
                    ] == []


def test_the_band_and_the_bars_share_the_themes_colours(busy):
    tag = bpy.context.preferences.themes[0].strip_color[1]
    before, tag.color = tag.color[:], (0.2, 0.4, 0.6)
    try:
        band, _, chooser = painted(busy)
        colour = (*tag.color, 1.0)
        assert palette().part(1) == colour and colour in band.colours and colour in chooser.colours
        assert "stale, 1.67 s too long" in [text for text, *_ in band.texts]
    finally:
        tag.color = before


def test_a_redraw_with_no_change_paints_nothing_anew(busy):
    first, second = painted(busy), painted(busy)
    assert (first[0], first[2]) == (second[0], second[2])
    busy.cuesmith.cues[1].name = "Renamed"
    assert "Renamed" in [text for text, *_ in painted(busy)[0].texts]


def test_everything_under_the_pointer_has_a_tooltip_in_view(busy):
    layout, seen = shown(busy), []
    for x in range(3, 1400, 9):
        for y in range(3, 600, 9):
            if (target := layout.find(x, y)[1]) is not None and target not in seen:
                seen.append(target)
                memory.state.pointer = (0, x, y)
                hover = timeline_canvases(busy, switches(), layout)[-1]
                assert hover.texts or target in ("TITLE", "GROUND") or target.kind == "GROUND"
                assert all(0 <= x <= 1401 and 0 <= y <= 600 for x, y in hover.corners)
    assert len(seen) > 40


def test_a_bars_tooltip_has_its_counts_and_the_tempo_it_needs(scene):
    add_click_cue(scene, "a* b* d", 10, slack=1)
    switches(show_chooser=True)
    layout = shown(scene)
    bar = next(bar for bar in layout.chooser.bars if bar.spot.counts == (8, 5))
    assert describe(layout, bar, 0, 0)[1][:3] == ["132.0 bpm, 10% faster than wanted", "a*:  ×8", "b*:  ×5"]


def test_a_streamer_crosses_the_picture_and_the_punch_falls_on_the_hit(scene):
    add_chase(scene)
    outlines, picture = [box.outline for box in shown(scene).band.boxes], Rect(100, 0, 1100, 500)

    def reach(frame, **kinds):
        moments = moments_near(outlines, frame, 2, palette())
        canvas = paint_streamers(
            moments, picture, 2, **{"has_streamers": False, "has_punches": False} | kinds
        )
        return max((x for x, _ in canvas.corners), default=None)

    assert [reach(frame, has_streamers=True) for frame in (57, 107)] == [None, None]
    assert [reach(frame, has_streamers=True) for frame in (58, 82, 106)] == pytest.approx(
        [160, 604, 1100], abs=60
    )
    assert [frame for frame in range(220) if reach(frame, has_punches=True)] == [
        10,
        11,
        12,
        106,
        107,
        108,
        202,
        203,
        204,
    ]


def test_the_switches_are_saved(scene, tmp_path):
    switches(show_cues=False, show_streamers=True, chooser_size=(500, 200))
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "cut.blend"))
    switches(show_cues=True)
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "cut.blend"))
    view = switches()
    assert (view.show_cues, view.show_streamers, view.chooser_size[:]) == (False, True, (500, 200))


def test_disabling_takes_the_keys_and_handlers_away(scene):
    def keys():
        keymaps = bpy.context.window_manager.keyconfigs.addon.keymaps
        return [
            item.idname
            for keymap in keymaps
            for item in keymap.keymap_items
            if "cuesmith" in item.idname.lower()
        ]

    before = keys()
    assert all(getattr(bpy.ops.cuesmith, name.partition(".")[2]).get_rna_type() for name in before) and before
    cuesmith.unregister()
    try:
        assert keys() == [] and memory.note_edit not in bpy.app.handlers.depsgraph_update_post
        assert not hasattr(bpy.types.WorkSpace, "cuesmith")
    finally:
        cuesmith.register()
    assert keys() == before
