import codecs

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cuesmith.addon.engine.errors import CuesmithError, FileError
from cuesmith.addon.engine.suggest import did_you_mean
from cuesmith.addon.engine.text import decode_text, parse_number, plain_text, read_text, unify_lines

TEXT = "flûte: C4 – “forte” €\nnext\n"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        *((b"", encoding) for encoding in ("utf-8", "utf-16-le", "utf-16-be", "cp1252")),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF8 * 2, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (codecs.BOM_UTF32_LE, "utf-32-le"),
        (codecs.BOM_UTF32_BE, "utf-32-be"),
    ],
)
def test_every_way_to_save_gives_the_same_text(tmp_path, mark, encoding, line_end):
    path = tmp_path / "tune.txt"
    path.write_bytes(mark + TEXT.replace("\n", line_end).encode(encoding))
    assert read_text(path) == TEXT


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"ab\x81\xff", "not in a known text encoding .at byte 2"),
        (codecs.BOM_UTF16_LE + b"a\0b", "not in a known text encoding"),
        (codecs.BOM_UTF8 + b"ab\xe9", "at byte 5"),
        ("flûte ".encode() + b"\xe9", "at byte 7"),
        (b"RIFF\0\0\0\0WAVEfmt text text", "not a text file"),
    ],
)
def test_what_is_not_text_is_named(data, cause):
    with pytest.raises(FileError, match=cause):
        decode_text(data)


def test_typographic_signs_become_plain():
    assert plain_text("“a” ‘b’ F♯4 B♭3 −2\u00a0×３ e\u0301") == "\"a\" 'b' F#4 Bb3 -2 *3 é"


@given(st.text())
def test_plain_text_keeps_columns(text):
    assert len(plain_text(text)) == len(unify_lines(text))


@pytest.mark.parametrize(
    ("text", "number"), [("1.5", 1.5), (" 1,5 ", 1.5), ("−2", -2), ("1e3", 1000), ("１２", 12)]
)
def test_numbers_as_people_type_them(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize("text", ["", "fast", "nan", "inf", "1e999", "1,000.5", "1/2"])
def test_what_is_no_number_is_refused(text):
    with pytest.raises(CuesmithError, match="The tempo must be a number"):
        parse_number(text, "The tempo")


def test_a_near_name_is_suggested_in_its_own_letter_case():
    assert did_you_mean("CHAES", ["Door", "Chase"]) == " Did you mean 'Chase'?"
    assert did_you_mean("xyz", ["Door", "Chase"]) == did_you_mean("a", []) == ""


@pytest.mark.parametrize(("word", "encoding"), [("погоня", "cp1251"), ("追逐", "gbk"), ("κυνήγι", "cp1253")])
def test_a_code_page_of_another_script_is_refused_rather_than_misread(tmp_path, word, encoding):
    path = tmp_path / "pack.txt"
    path.write_bytes(f"first\nname: {word}\n".encode(encoding))
    with pytest.raises(FileError, match=r"line 2: .*Save it as UTF-8"):
        read_text(path)
    path.write_bytes("“Größe” à côté ····· ação\n".encode("cp1252"))
    assert read_text(path) == "“Größe” à côté ····· ação\n"
