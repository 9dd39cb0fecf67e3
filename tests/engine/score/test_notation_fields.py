import random
from fractions import Fraction

from cuesmith.addon.engine.score.notation import parse_motif
from cuesmith.addon.engine.score.notation_fields import rewritten, split_fields, with_field

TEXT = '3/4\n"a;b" (strings): mp (E5:q. D5:e C5:q)\n  | G5:h. # held\nchords: r [E4 G4]\'*2; C2:h.; hat:e*6'


def test_fields():
    assert [field[:2] for field in split_fields(TEXT)] == [
        ("", "3/4"),
        ('"a;b" (strings)', "mp (E5:q. D5:e C5:q)"),
        ("", "| G5:h. # held"),
        ("chords", "r [E4 G4]'*2"),
        ("", "C2:h."),
        ("", "hat:e*6"),
    ]
    assert parse_motif(with_field(TEXT, 4, notes="C2:h."), name="a") == parse_motif(TEXT, name="a")
    assert with_field("C4", 5, notes="bass: C2") == "C4; bass: C2"


def test_any_edit_reads_back_and_spares_the_other_voices():
    dice, text = random.Random(1), TEXT
    for _ in range(150):
        motif = parse_motif(text, name="a")
        notes = list(motif.notes)
        index = dice.choice([at for at, note in enumerate(notes) if note.voice != "a;b"])
        notes[index] = notes[index]._replace(
            start_beats=Fraction(dice.randrange(36), 6), length_beats=Fraction(dice.randrange(1, 9), 4)
        )
        wanted = motif._replace(notes=tuple(sorted(notes)))
        text = rewritten(text, wanted, "piano")
        assert parse_motif(text, name="a") == wanted
        assert "# held" in text and text.count("3/4;") + text.count("3/4 length") == 1
