from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cuesmith.addon.engine.errors import CuesmithError
from cuesmith.addon.engine.score.model import SOUNDING_SHARE, Metre, Motif, Note
from cuesmith.addon.engine.score.notation import instruments_in, parse_motif
from cuesmith.addon.engine.score.notation_writer import motif_to_text

INSTRUMENTS = ["piano", "drums", "bass", "gm:48", "gm:128:0", "sf:Piano (bright): 2", "template:door; slam"]
names = st.sampled_from([*INSTRUMENTS, "tune", "Bass", "length 4", "C4", "loop", "Flûte – 1", ""]) | st.text(
    max_size=4
)
beats = st.builds(Fraction, st.integers(1, 12), st.sampled_from([1, 2, 3, 3, 4, 5, 6, 7, 480]))
pitches = st.integers(34, 40) | st.integers(0, 127) | st.floats(0, 127) | st.just(60.5)


@st.composite
def motifs(draw):
    notes = []
    for voice, instrument in draw(
        st.lists(st.tuples(names, st.sampled_from(INSTRUMENTS) | names), max_size=3)
    ):
        position = Fraction(0)
        for _ in range(draw(st.integers(1, 5))):
            length = draw(beats)
            marks = (
                draw(st.sampled_from([80, 96, 1, 77])),
                voice,
                instrument,
                draw(st.sampled_from(list(SOUNDING_SHARE))),
            )
            pitch = draw(pitches)
            for _ in range(draw(st.integers(1, 3))):
                notes.append(Note(position, length, pitch, *marks))
                position += draw(st.sampled_from([length, length, length, 0, Fraction(1, 2)]))
    metre = draw(st.sampled_from([Metre(), Metre(3, 4), Metre(7, 8)]))
    return Motif("a", draw(beats), tuple(sorted(notes)), metre)


@settings(max_examples=150, deadline=None, derandomize=True, database=None)
@given(motifs(), st.sampled_from([None, "piano", "drums"]), st.booleans())
def test_any_motif_comes_back_exactly(motif, instrument, multiline):
    text = motif_to_text(motif, instrument=instrument, multiline=multiline)
    assert parse_motif(text, name="a", instrument=instrument or "bell") == motif
    assert multiline or "\n" not in text
    assert {note.instrument for note in motif.notes} - {instrument} <= set(instruments_in(text))


@pytest.mark.parametrize(
    "text",
    [
        "C4:q E4:e r",
        "3/4; p (E5:q. D5:e C5:q) | 3(D5:e E5 F5) f G5:h~ | G5:h.; bass: C2:h. | G1 | C2",
        "tune (sf:Grand Piano): [C4 E4 G4]:h' [C4 E4>]:q C4+50c@77",
        "drums: hat:e*7 openhat",
        "r:w*3 | 5(C4:s D4 E4 F4 G4) C4:h+e",
        "length 1; C4:w",
        "r:h",
    ],
)
def test_a_person_s_text_is_written_as_they_typed_it(text):
    assert motif_to_text(parse_motif(text, name="a"), instrument="piano") == text


def test_a_note_outside_the_notation_is_named():
    with pytest.raises(CuesmithError, match="pitch 130"):
        motif_to_text(Motif("a", Fraction(1), (Note(Fraction(0), Fraction(1), 130),)))


def test_a_few_endless_notes_are_refused_before_they_are_tied_over_every_bar():
    notes = tuple(Note(Fraction(index), Fraction(20_000), index) for index in range(100))
    with pytest.raises(CuesmithError, match="limit of 400,000"):
        motif_to_text(Motif("a", Fraction(4), notes))
