import random

import pytest

from cuesmith.addon.engine.errors import CuesmithError, LimitError, TextError
from cuesmith.addon.engine.packs.keys import semitones_to
from cuesmith.addon.engine.packs.layout import Spot
from cuesmith.addon.engine.packs.material import pack_material
from cuesmith.addon.engine.packs.model import Header, Voice
from cuesmith.addon.engine.packs.reader import parse_pack
from cuesmith.addon.engine.packs.writer import pack_to_text
from cuesmith.addon.engine.score.model import Metre
from cuesmith.addon.engine.score.pitch import pitch_to_name
from cuesmith.addon.engine.score.signatures import checked_key
from cuesmith.addon.engine.text import decode_text, read_text
from support.packs import FORMAT_1, Scorer, built_in_pack

TEXT = read_text(FORMAT_1)
SMALLEST = "cuesmith pack 1\nname: x\n[ending]\nC4:w\n"


def names(motif, voice):
    return " ".join(pitch_to_name(note.pitch) for note in motif.notes if note.voice == voice)


def test_format_1_is_read():
    pack = parse_pack(TEXT)
    assert pack.header == Header(
        "Café Waltz",
        "A small waltz, for tests.",
        "Cuesmith",
        "CC0-1.0",
        "G major",
        90.5,
        Metre(3, 4),
        -1.5,
        0.3,
    )
    assert pack.voices["flute"] == Voice("gm:73", -2.5, 0.25, 2)
    first, second = pack.parts["loop"]
    assert (first.length_beats, first.metre) == (6, Metre(3, 4))
    assert names(first, "flute") == "B4 D5 F#5"
    assert names(first, "low") == "G1 F#2"
    assert names(first, "harp") == "B3 D4 G4 B3 D4 G4 A3 D4 F#4 A3 D4 F#4"
    assert {note.instrument for note in first.notes} == {"gm:73", "pluck", "bass"}
    assert [(note.pitch, note.velocity) for note in second.notes if note.voice == "piano"] == [
        (59, 90),
        (62, 90),
        (66, 90),
    ]
    assert {note.velocity for note in pack.parts["intro"][0].notes} == {60}
    assert names(pack.parts["ending"][0], "piano") == "G3 B3 D4"


def test_a_held_note_stays_where_the_next_chord_has_it():
    pack = parse_pack(SMALLEST + "[figure pad]\n[C4 E4 G4]:w\n[loop]\nchords: C Am\nplay: pad")
    assert [note[:3] for note in pack.parts["loop"][0].notes] == [
        (0, 2, 67),
        (0, 4, 60),
        (0, 4, 64),
        (2, 2, 69),
    ]


def test_a_turn_is_cut_to_its_last_bars_and_drums_keep_their_pitch():
    outline, motifs = pack_material(parse_pack(TEXT), "w_", 2)
    assert [motifs[name].length_beats for name in (*outline.turn[0], *outline.echo)] == [3, 6, 2]
    assert names(motifs["w_turn_1"], "low") == "E2"
    assert [note.pitch for note in motifs["w_a2"].notes if note.voice == "drums"] == [36, 42, 42]


@pytest.mark.parametrize("pack", [parse_pack(TEXT), built_in_pack("heroic")], ids=["fixture", "heroic"])
def test_a_written_pack_reads_back(pack):
    again = parse_pack(pack_to_text(pack))
    assert again == pack._replace(header=pack.header._replace(metre=Metre()))


@pytest.mark.parametrize(
    "data",
    [
        TEXT.replace("\n", "\r\n").encode("utf-16"),
        TEXT.encode("cp1252"),
        TEXT.replace("F#", "F♯").replace(" -", " −").replace(".5", ",5").encode("utf-8-sig"),
        TEXT.replace("[loop", "  [ LOOP").replace("play:", "Play :").replace("licence", "License").encode(),
        TEXT.replace("level -2.5", "level -2.5 dB")
        .replace("90.5", "90.5 BPM")
        .replace("G major", "g")
        .encode(),
    ],
    ids=["utf-16", "cp1252", "signs", "case", "units"],
)
def test_a_pack_as_people_save_it(data):
    assert parse_pack(decode_text(data)) == parse_pack(TEXT)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("pack 1", "pack 2", "line 1, column 1: This pack has format 2, which needs a newer"),
        ("cuesmith pack 1", "", "starts with the line"),
        ("tempo: 90.5", "tempo: 0", "line 8.*from 20 to 400"),
        ("tempo:", "tmepo:", "line 8.*Did you mean 'tempo'"),
        ("name: Café Waltz", "", "needs a name"),
        ("gm:73", "flutes", "line 14.*no instrument"),
        ("D/F#", "H7", "line 19.*not a chord"),
        ("F#5:h.", "F#5:z", "line 20, column 17"),
        ("song on flute,", "snog,", "Did you mean 'song'"),
        ("on flute up 12", "on oboe", "has no 'oboe'"),
        ("up 12", "up 99", "out of the range"),
        ("softer 20", "quietly", "cannot follow"),
        ("[loop a2]", "[loop a1]", "Two sections"),
        ("[turn]", "[turm]", "Did you mean 'turn'"),
        ("[ending]", "[sting end]", r"no \[ending\]"),
        ("bell: D5:q", "", "is empty"),
    ],
)
def test_a_mistake_names_its_cause_and_line(old, new, message):
    with pytest.raises(TextError, match=message):
        parse_pack(TEXT.replace(old, new, 1))


@pytest.mark.parametrize(
    "more",
    [
        "#" * 2_000_000,
        "[loop]\nC4\n" * 501,
        "[loop]\nchords: " + "C | " * 2000,
        "[figure f]\nC4:1/9999\n[loop]\nchords: C | C\nplay: f",
        "[tune t]\nC4:x*9000\n[loop]\nplay: " + ", ".join("t" * 99),
    ],
    ids=["characters", "sections", "chords", "figure", "tunes"],
)
def test_limits(more):
    with pytest.raises(LimitError):
        parse_pack(SMALLEST + more)


def test_a_damaged_pack_is_refused_or_fits():
    dice, words = random.Random(4), TEXT.replace("\n", " \n ").split(" ")
    odd = (
        "",
        "[",
        "]",
        "|",
        ".",
        ":",
        ",",
        "\n",
        "0",
        "127",
        "C-1",
        "G9",
        "r",
        "Cdim7",
        "E5",
        "[loop]",
        "nan",
    )
    outcomes = set()
    for _ in range(150):
        changed = list(words)
        changed[dice.randrange(40, len(words))] = dice.choice((*odd, *words[::9]))
        try:
            pack = parse_pack(" ".join(changed))
        except CuesmithError:
            outcomes.add("refused")
        else:
            outcomes.add(Scorer(pack).fit(20, [Spot(9.0, True)])[2].gap_seconds)
    assert outcomes == {"refused", 0}


@pytest.mark.parametrize(
    "parts",
    [
        "[loop]\nC4:1/3",
        "[loop]\nC4:w*64\n[intro]\nr:w*30",
        "[loop]\n7/8 C4:e*7",
        "[loop]\nC4:w*16\n[turn]\nG4:w",
    ],
)
def test_a_pack_of_odd_lengths_fits(parts):
    scorer = Scorer(parse_pack(SMALLEST + parts))
    for seconds in (1, 2.7, 5, 13, 47, 100, 190, 600):
        assert scorer.fit(seconds, [Spot(seconds * 0.4)])[2].gap_seconds == 0


def test_keys():
    assert [checked_key(key) for key in ("f♯m", "Db", "d Dorian", "B")] == [
        "F# minor",
        "C# major",
        "D dorian",
        "B major",
    ]
    assert [semitones_to(key, "F major") for key in ("C", "B", "Fm", "Eb")] == [-5, 6, 0, -2]
    with pytest.raises(CuesmithError, match="not a key"):
        checked_key("H")


def test_the_big_cut_starts_a_section_and_close_markers_share_a_stinger():
    layout = Scorer(built_in_pack("sunny")).layout
    spots = [Spot(4, True), Spot(4.1, True), Spot(5, True), Spot(13), Spot(13.5), Spot(14), Spot(27)]
    assert [tuple(answer) for answer in layout.answers(30, spots)] == [
        ("sting", "p_splash"),
        ("none", ""),
        ("sting", "p_ding"),
        ("none", ""),
        ("none", ""),
        ("section", ""),
        ("none", ""),
    ]
    assert layout.expression(30, [("cut", 14)]).count("@cut") == 1


def test_the_manuals_example_is_a_pack():
    page = read_text(FORMAT_1.parents[2] / "docs" / "packs.md")
    pack = parse_pack(page.partition("```text\n")[2].partition("```")[0])
    assert Scorer(pack).fit(30)[2].gap_seconds == 0
