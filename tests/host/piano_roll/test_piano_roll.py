from fractions import Fraction

import pytest

from cuesmith.addon import api
from cuesmith.addon.host import audition
from cuesmith.addon.host.piano_roll import gestures
from cuesmith.addon.host.piano_roll.hints import hint_for
from cuesmith.addon.host.piano_roll.stance import stance
from cuesmith.addon.host.piano_roll.view import playhead_beats, roll_of
from cuesmith.addon.host.pixels import Rect
from cuesmith.panels.piano_roll.frame import paint_frame
from cuesmith.panels.piano_roll.notes import paint_notes
from cuesmith.panels.theme import palette
from support.layout import draw_sidebar

TEXT = "tune: C4:q E4 G4 r; bass: p < C2:h G2 f # as typed; kick:h snare"
OTHERS = TEXT.partition("; ")[2]


class Editor:
    def __init__(self, scene):
        stance.reset()
        self.scene, self.motif = scene, api.add_motif(scene, "a", TEXT)

    @property
    def roll(self):
        return roll_of(self.scene, Rect(10, 20, 910, 420), 1.0, Fraction(1, 2))

    def at(self, beats, pitch):
        return self.roll.x_at(beats), self.roll.y_at(self.roll.rows.index(pitch) + 0.5)

    def store(self):
        draft, stance.draft = stance.draft, None
        if draft:
            length = None if draft.length_beats == self.roll.motif.length_beats else draft.length_beats
            api.set_motif_notes(self.scene, self.motif, draft.notes, length_beats=length)
        return self.motif.text.removesuffix(f"; {OTHERS}")

    def drag(self, start, *moves, extend=False):
        drag = gestures.press(self.roll, stance, self.roll.target_at(*start), *start, extend=extend)
        for place in moves:
            drag(*place)
        return self.store()

    def key(self, gesture, *arguments):
        gesture(self.roll, stance, gestures.chosen_notes(self.roll, stance), *arguments)
        return self.store()


@pytest.fixture
def editor(scene):
    return Editor(scene)


def test_edits_change_only_their_own_voice(editor):
    at = editor.at
    assert editor.drag(at(3.1, 62)) == "tune: C4:q E4 G4 D4"
    assert editor.drag(at(3.3, 62), at(3.4, 65)) == "tune: C4:q E4 G4 F4"
    assert editor.drag(at(3.99, 65), at(3.5, 65)) == "tune: C4:q E4 G4 F4:e r"
    assert editor.drag(at(3.2, 65), at(3.7, 65)) == "tune: C4:q E4 G4 r:e F4"
    assert editor.key(gestures.delete) == "tune: C4:q E4 G4 r"
    assert editor.drag((editor.roll.x_at(1), editor.roll.lane.top)) == "tune: C4:q fff E4 mf G4 r"


def test_a_click_with_a_shaking_hand_only_selects(editor):
    x, y = editor.at(0.4, 60)
    editor.drag((x, y), (x + 2, y + 3))
    assert editor.motif.text == TEXT and [note.pitch for note in stance.selected] == [60]


def test_a_box_selects_and_the_notes_move_together_up_to_the_start(editor):
    editor.drag(editor.at(1.2, 62), editor.at(2.5, 69), extend=True)
    assert editor.key(gestures.move, Fraction(-9), 12) == "tune: [C4 E5]:q G5 r:h"
    assert editor.key(gestures.duplicate) == "tune: [C4 E5]:q G5 E5 G5"


def test_the_motif_grows_by_bars_and_its_end_can_be_dragged(editor):
    editor.drag(editor.at(4.1, 60))
    assert editor.roll.motif.length_beats == 8
    ruler = editor.roll.grid.top + 5
    editor.drag((editor.roll.x_at(8), ruler), (editor.roll.x_at(1), ruler))
    assert editor.roll.motif.length_beats == Fraction(9, 2)
    assert editor.motif.text.endswith(OTHERS)


def test_drums_have_named_rows_of_their_own(editor):
    rect = next(rect for rect, target in editor.roll.buttons if target.voice == ("drums", "drums"))
    stance.pick_voice(editor.roll.target_at(rect.left + 2, rect.bottom + 2).voice)
    assert {note.pitch for _, note in editor.roll.boxes} == {36, 38}
    assert hint_for(editor.roll, editor.roll.target_at(*editor.at(2.5, 38))).startswith("snare, 2 beats")
    assert editor.drag(editor.at(2.5, 38), editor.at(2.5, 42)).endswith("# as typed; drums: kick:h hat")


def test_zoom_keeps_the_beat_under_the_pointer(editor):
    x = editor.roll.x_at(3)
    gestures.zoom(editor.roll, stance, x, 0.5)
    assert editor.roll.beats_shown == 2.5 and editor.roll.x_at(3) == pytest.approx(x)
    gestures.scroll(editor.roll, stance, -1e6, 1e6)
    assert editor.roll.first_beat == 0 and editor.roll.row_at(editor.roll.grid.top) == 127


@pytest.mark.parametrize("frame", [Rect(0, 0, 480, 260), Rect(5, 9, 2000, 900)])
@pytest.mark.parametrize("scale", [1.0, 2.0])
def test_all_that_is_drawn_stays_inside_the_frame(scene, frame, scale):
    api.score_cut(scene, "Heroic", render=False)
    stance.reset()
    for voice in roll_of(scene, frame, scale, Fraction(1, 3)).voices:
        stance.pick_voice(voice)
        gestures.zoom(roll_of(scene, frame, scale, Fraction(1, 3)), stance, 300, 0.8)
        roll = roll_of(scene, frame, scale, Fraction(1, 3))
        for canvas in (paint_frame(roll, palette()), paint_notes(roll, frozenset(), palette())):
            assert canvas.corners and all(frame.inset(-scale).contains(*corner) for corner in canvas.corners)


def test_fields_edit_the_text_and_show_a_mistake_in_place(editor, blender):
    motif = editor.motif
    assert (motif.heading_1, motif.notes_1, motif.notes_2) == (
        "bass",
        "p < C2:h G2 f # as typed",
        "kick:h snare",
    )
    motif.heading_0, motif.notes_2 = "tune (gm:40)", ""
    blender.ops.cuesmith.voice_add(instrument="bell")
    assert motif.text == "tune (gm:40): C4:q E4 G4 r; bass: p < C2:h G2 f # as typed; bell: C4:q r:h."
    motif.notes_1 = "C2:h H2"
    assert "At column 6: 'H2' is not a note" in draw_sidebar()["CUESMITH_PT_motifs"]
    assert "'H2' is not a note" in editor.roll.notice
    assert editor.roll.target_at(300, 200).kind == "FRAME"
    blender.ops.cuesmith.motif_copy()
    assert editor.scene.cuesmith.motifs["a_2"].text == motif.text


def test_notes_that_cannot_be_written_change_nothing(editor):
    for note in (api.Note(0, 1, 200), api.Note(-1, 1, 60), api.Note(float("nan"), 1, 60)):
        with pytest.raises(api.CuesmithError):
            api.set_motif_notes(editor.scene, "a", [note])
    assert editor.motif.text == TEXT


def test_the_playhead_follows_an_audition_until_it_stops(editor, blender):
    pytest.importorskip("aud")
    assert blender.ops.cuesmith.motif_audition() == {"FINISHED"}
    assert stance.playing == (audition.current_handle(), 120)
    audition.stop()
    assert playhead_beats() is None
