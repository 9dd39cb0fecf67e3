from contextlib import suppress
from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cuesmith.addon.engine.errors import CuesmithError, LimitError, TextError
from cuesmith.addon.engine.score.model import Metre
from cuesmith.addon.engine.score.notation import instruments_in, parse_motif
from cuesmith.addon.engine.score.notation_writer import motif_to_text


def parse(text, **options):
    return parse_motif(text, name="a", **options)


@pytest.mark.parametrize(
    ("text", "length", "notes"),
    [
        ("C4:q E4:e r:e", 2, [(0, 1, 60), (1, 0.5, 64)]),
        ("C3:w D:h E:s", 6.25, [(0, 4, 48), (4, 2, 50), (6, 0.25, 52)]),
        (
            "C:q. C:h.. C:h+e C:2/3",
            F(49, 6),
            [(0, 1.5, 60), (1.5, 3.5, 60), (5, 2.5, 60), (7.5, F(2, 3), 60)],
        ),
        (
            "3(C:e D E) F",
            1.5,
            [(0, F(1, 3), 60), (F(1, 3), F(1, 3), 62), (F(2, 3), F(1, 3), 64), (1, 0.5, 65)],
        ),
        ("3(r:h 5:4(r:w C:q))", 4, [(F(52, 15), F(8, 15), 60)]),
        ("C:h~ C:e~ C D", 3.5, [(0, 3, 60), (3, 0.5, 62)]),
        ("[C~ E] [C F]:h", 3, [(0, 1, 64), (0, 3, 60), (1, 2, 65)]),
        ("C:e*3", 1.5, [(0, 0.5, 60), (0.5, 0.5, 60), (1, 0.5, 60)]),
        ("61 C4+50c C-1", 3, [(0, 1, 61), (1, 1, 60.5), (2, 1, 0)]),
        ("kick snare; hat:h", 2, [(0, 1, 36), (0, 2, 42), (1, 1, 38)]),
        ("2/4 C:h # D\n | E", 4, [(0, 2, 60), (2, 2, 64)]),
        ("length 1 C:w", 1, [(0, 4, 60)]),
        ("r:h", 2, []),
    ],
)
def test_rhythm_and_pitch(text, length, notes):
    motif = parse(text)
    assert (motif.length_beats, [note[:3] for note in motif.notes]) == (length, notes)
    assert all(isinstance(beats, F) for note in motif.notes for beats in note[:2])


@pytest.mark.parametrize(
    ("text", "velocities"),
    [
        ("C pp D ff E v90 F G@5 A", [80, 32, 112, 90, 5, 90]),
        ("p < C D E F f G", [48, 64, 80, 96, 96]),
        ("dim C D E", [80, 72, 64]),
    ],
)
def test_dynamics(text, velocities):
    assert [note.velocity for note in parse(text).notes] == velocities


def test_articulation():
    names = [note.articulation for note in parse("C' D_ E:e> F^ (G A) B").notes]
    assert names == ["staccato", "tenuto", "accent", "marcato", "legato", "legato", ""]


def test_voices_instruments_and_metre():
    text = "6/8; C1; tune: C2; bass: C3; solo (gm:violin): C4; sf:Grand Piano: C5; triangle"
    motif = parse(text, instrument="bell")
    assert motif.metre == Metre(6, 8)
    assert [note[4:6] for note in motif.notes] == [
        ("bell", "bell"),
        ("tune", "bell"),
        ("bass", "bass"),
        ("solo", "gm:40"),
        ("sf:Grand Piano", "sf:Grand Piano"),
        ("drums", "drums"),
    ]
    assert instruments_in(text) == ["bass", "gm:40", "sf:Grand Piano", "drums"]


CLEAN = 'mf F#4:1.5 Bb3:e\' [C4 E4]:h\n"a b" (bass): C2-20c*4'


@pytest.mark.parametrize(
    "text",
    [
        "\ufeff" + CLEAN.replace("\n", " \r\n\r\n") + "\r\n\x1a",
        CLEAN.replace("#", "♯").replace("Bb", "B♭").replace("-", "−").replace("*", "×"),
        CLEAN.replace("'", "’").replace('"a b"', "“a b”"),
        CLEAN.replace("1.5", "1,5").replace("C4 E4", "C4, E4"),
        CLEAN.upper().replace("A B", "a b"),
        CLEAN.lower(),
        CLEAN.replace(" ", "\u00a0\t", 3).replace(":", "："),
        CLEAN.replace("\n", " // first;"),
    ],
)
def test_as_people_type_it(text):
    assert parse(text) == parse(CLEAN)


@pytest.mark.parametrize(
    ("text", "line", "column", "reason"),
    [
        ("", 1, 1, "needs a note or a rest"),
        ("C4:q\r\n  H4:q", 2, 3, "'H4' is not a note"),
        ("C4q", 1, 1, "Did you mean 'C4:q'"),
        ("kick snar", 1, 6, "Did you mean 'snare'"),
        ("C4:z", 1, 4, "'z' is not a length"),
        ("C4:0", 1, 4, "above 0"),
        ("C4:1/0", 1, 4, "not a length"),
        ("C4.", 1, 3, "A dot follows a length"),
        ("C D E | F", 1, 7, "3 beats into a bar of 4/4"),
        ("C [D E", 1, 3, "never closed"),
        ("C 3(D E", 1, 3, "never closed"),
        ("C)", 1, 2, "closes nothing"),
        ("C~ D", 1, 1, "same pitch"),
        ("C D~", 1, 3, "leads to no note"),
        ("A9", 1, 1, "outside the range"),
        ("C@0", 1, 2, "from 1 to 127"),
        ("3/5 C", 1, 1, "not a metre"),
        ("3/4 C:h. 4/4 C", 1, 10, "one metre"),
        ("f < C D p E", 1, 3, "leads to a softer"),
        ("c d e f g", 1, 7, "a note or forte"),
        ("x (pianno): C", 1, 4, "Did you mean 'piano'"),
    ],
)
def test_errors_give_line_and_column(text, line, column, reason):
    with pytest.raises(TextError, match=f"Motif 'a', line {line}, column {column}: .*{reason}"):
        parse(text)


@pytest.mark.parametrize(
    "text",
    ["C:x*999999999", "C:100001", "length 100001 C", "3(" * 17, "C " * 2**22 + "C"],
    ids=["notes", "beats", "stated length", "nesting", "characters"],
)
def test_limits(text):
    with pytest.raises(LimitError):
        parse(text)


SIGNS = """C4 bb F# r kick 61 C4+5c : :q :e. :1/3 :0 ~ ' > < ^ @9 *2 *0 ( ) 3( 1( 5:3( [ ] | ; , 3/4 f pp v0
length tune: bass: gm: " \\ # ² İ ٣ dim. 1e-5"""
WORDS = [*SIGNS.split(), "\n", " ", " ", " "]


@settings(max_examples=300)
@given(st.lists(st.sampled_from(WORDS), max_size=10), st.sampled_from(["", " "]))
def test_any_text_is_a_motif_that_can_be_written_again_or_a_clear_error(words, separator):
    text = separator.join(words)
    instruments_in(text)
    motif = None
    with suppress(CuesmithError):
        motif = parse(text)
    assert motif is None or (motif.length_beats > 0 and parse(motif_to_text(motif)) == motif)
