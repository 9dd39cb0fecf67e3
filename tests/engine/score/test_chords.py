from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cuesmith.addon.engine.errors import CuesmithError
from cuesmith.addon.engine.score.chords import parse_chord, parse_mode

SYMBOLS = "C Am G7 Fmaj7 F#m7 Bm7b5 Ddim Ddim7 E+ Asus4 Dsus2 C6 Am6 G9 Dm9 CmM7 G7b9 C7#5 Cadd9 C/E Dm11 G13"


@pytest.mark.parametrize("symbol", SYMBOLS.split())
def test_chords_agree_with_music21(symbol):
    harmony = pytest.importorskip("music21.harmony")
    assert parse_chord(symbol).pitch_classes == set(harmony.ChordSymbol(symbol).pitchClasses)


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("B♭Δ", "Bbmaj7"),
        ("f♯ø", "F#m7b5"),
        ("C–7", "Cm7"),
        ("CMAJ7", "CM7"),
        ("CMIN7", "Cm7"),
        ("Cm(maj7)", "CmM7"),
        ("G7(b9, #9)", "G7#9b9"),
        ("C6/9", "C6add9"),
        ("Cmadd9", "Cm(add9)"),
        ("Gsus", "Gsus4"),
        ("C5", "Cno3"),
    ],
)
def test_spellings_of_one_chord(typed, plain):
    assert parse_chord(typed) == parse_chord(plain)


def test_modes():
    assert (
        parse_mode("D Dorian").pitch_classes == parse_mode("c major").pitch_classes == {0, 2, 4, 5, 7, 9, 11}
    )
    assert parse_mode("E♭ minor-pentatonic").pitch_classes == {1, 3, 6, 8, 10}
    with pytest.raises(CuesmithError, match="Did you mean 'dorian'"):
        parse_mode("D dorain")


@pytest.mark.parametrize("symbol", ["", "H7", "Cfoo", "C/", "C8"])
def test_what_is_no_chord_is_named(symbol):
    with pytest.raises(CuesmithError, match=f"'{symbol}' is not a chord"):
        parse_chord(symbol)


@given(st.text("CAb#mMajsudino+-/()ø°Δ1234579İı ", max_size=9))
def test_any_text_is_a_chord_or_a_clear_error(text):
    with suppress(CuesmithError):
        assert parse_chord("C" + text).intervals[0] == 0
