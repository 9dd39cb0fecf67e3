import colorsys
from contextlib import suppress
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cuesmith.addon.engine.errors import CuesmithError, LimitError, TextError
from cuesmith.addon.engine.job import no_progress
from cuesmith.addon.engine.score.model import Metre, Note, Piece, Score, even_bars
from cuesmith.addon.engine.sonograph.colour import planes_of
from cuesmith.addon.engine.sonograph.filtered import filtered_image
from cuesmith.addon.engine.sonograph.preview import PREVIEW_COLUMNS, draw_preview, pitch_marks
from cuesmith.addon.engine.sonograph.progression import changes_of_piece, typed_changes
from cuesmith.addon.engine.sonograph.settings import Settings
from cuesmith.addon.engine.sonograph.warp import geometric_ratio
from cuesmith.addon.engine.timing.tempo import TempoCurve
from support.sonographs import job_of, lit_rows, saved

WHITE = {"formula": "1"}
ONE_ROW = {"kind": "list", "frequencies": "440"}
FROM_C = {"base_hz": 261.6256, "octaves": 11 / 12, "harmonics": 1}
PAPER_RATIOS = {
    2: [0.6180339887],
    3: [0.7548776662, 0.5436890127],
    4: [0.8191725134, 0.6823278038, 0.5187900637],
    5: [0.8566748839, 0.7548776662, 0.6518234538, 0.5086603916],
    6: [0.8812714616, 0.8000949944, 0.724491959, 0.6368829168, 0.5041382584],
    7: [0.8986537126, 0.8311059462, 0.7713274516, 0.708133776, 0.6289286919, 0.5020170552],
}


def levels(columns, seconds=1, **source):
    """(columns, rows) of the filtered image."""
    return filtered_image(job_of(seconds, **{"picture": WHITE, **source}), columns, no_progress).planes[0]


def lit(columns):
    return [np.flatnonzero(column).tolist() for column in columns]


def test_all_21_ratios_of_the_papers_table():
    errors = [
        geometric_ratio(n, k) - q for n, ratios in PAPER_RATIOS.items() for k, q in enumerate(ratios, 1)
    ]
    assert len(errors) == 21
    assert np.abs(errors).max() < 1e-9
    with pytest.raises(CuesmithError, match="below n"):
        geometric_ratio(3, 3)


@pytest.mark.parametrize("warp", ["accelerate", "decelerate"])
@pytest.mark.parametrize(("formula", "repeats"), [("fract(7 * x)", False), ("x", True)])
def test_the_first_cell_lasts_as_long_as_the_last_three(warp, formula, repeats):
    ramps = levels(10000, picture={"formula": formula}, scale=ONE_ROW, warp=warp, warp_repeats=repeats)[:, 0]
    widths = np.diff([-1, *np.flatnonzero(np.diff(ramps) < 0), 9999])[:: 1 if warp == "accelerate" else -1]
    assert widths / widths[0] == pytest.approx(0.8000949944 ** np.arange(7), abs=1e-3)
    assert widths[0] == pytest.approx(widths[-3:].sum(), abs=2)


def test_a_time_warp_image_gives_each_row_its_own_time(tmp_path):
    pixels = np.random.default_rng(0).integers(0, 256, (2, 16), np.uint8)
    ramp = np.linspace(0, 255, 16).astype(np.uint8)
    warp = {"warp": "image", "time_warp": saved(tmp_path / "warp.png", np.array([ramp[::-1], ramp]))}
    scale = {"kind": "linear", "rows": 2}
    image = levels(16, picture=saved(tmp_path / "p.png", pixels), scale=scale, **warp)
    assert pytest.approx(np.array([pixels[1], pixels[0, ::-1]])) == image.T * 255


def test_roll_offs():
    assert levels(1, roll_off="linear")[0, 32:64] == pytest.approx(np.arange(32, 0, -1) / 32)
    assert levels(1, roll_off="slope", roll_off_db=20)[0, [32, 33, 35]] == pytest.approx([1, 0.1, 0.01])


def test_the_papers_chord_mask_typed_three_ways():
    expected = [float(row // 32 % 12 in (0, 3, 6, 10)) for row in range(2336)]
    assert levels(1, harmony="chords", chords="{0 3 6 10}")[0].tolist() == expected
    assert levels(1, harmony="chords", chords="Am7♭5")[0].tolist() == expected
    assert levels(1, mask={"formula": "(row // 32) mod 12 in [0, 3, 6, 10]"})[0].tolist() == expected


def test_chords_over_time():
    c, f, g, dorian = [0, 4, 7], [0, 5, 9], [2, 7, 11], [0, 2, 4, 5, 7, 9, 11]

    def chords(text, **more):
        return lit(levels(4, 4, scale=FROM_C, harmony="chords", chords=text, **more))

    assert chords("C:2 | N.C., d Dorian") == [c, c, [], dorian]
    assert chords("C – F G", chord_beats=2) == [c, f, g, c]
    assert chords("C:1,5 @“the door” F G", hits=[("the door", 2)]) == [c, c, f, g]
    assert chords("@door G", hits=[("door", 3)]) == [[], [], [], g]


def test_a_smooth_change_keeps_common_notes():
    image = levels(8, 4, scale=FROM_C, harmony="chords", chords="C F", crossfade_seconds=1)
    assert image[:, 4] == pytest.approx([1, 1, 1, 0.75, 0.25, 0, 0, 0])
    assert image[:, 5] == pytest.approx(1 - image[:, 4])
    assert image[:, 0] == pytest.approx([1] * 8)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("C\nF H7", "line 2, column 3: 'H7' is not a chord"),
        ("D dorain", "Did you mean 'dorian'"),
        ("C @dor F", "no hit called 'dor'. Did you mean 'door'"),
        ("C:0", "length is from"),
        (" | ", "at least one chord"),
    ],
)
def test_mistakes_in_chords_are_placed(text, message):
    with pytest.raises(TextError, match=message):
        typed_changes(text, 4, hits={"door": 1}, bottom_pitch=0)


@given(st.lists(st.sampled_from([*'CAb#m7 :,|@"{}[]()-.0\n', "door", "dorian", "1e999"]), max_size=10))
def test_any_text_gives_chords_in_order_or_a_clear_error(words):
    with suppress(CuesmithError):
        starts = [start for start, _ in typed_changes("".join(words), 4, hits={"door": 1}, bottom_pitch=0)]
        assert starts[0] == 0
        assert starts == sorted(starts)


def test_a_scores_harmony_leaves_out_drums_and_passing_notes():
    played = [(0, 4, 60), (0, 4, 64), (1, 0.25, 62), (8, 4, 67)]
    notes = [Note(Fraction(start), Fraction(length), pitch) for start, length, pitch in played]
    notes.append(Note(Fraction(8), Fraction(4), 37, instrument="drums"))
    piece = Piece(
        Score(Fraction(12), tuple(notes), even_bars(Fraction(12), Metre())), TempoCurve.constant(120)
    )
    assert changes_of_piece(piece, "bar") == [(0, [0, 4]), (4, [7])]
    assert changes_of_piece(piece, "note") == [(0, [0, 4]), (0.5, [0, 2, 4]), (0.625, [0, 4]), (4, [7])]


def test_only_the_strongest_notes_stay():
    assert lit(
        levels(1, picture={"formula": "y"}, scale=FROM_C, harmony="chords", chords="C", max_notes=2)
    ) == [[4, 7]]


def test_negative_hue_and_levels_agree_with_colorsys():
    pixels = np.random.default_rng(0).integers(0, 256, (1, 50, 3), np.uint8)
    settings = Settings(negative=True, hue_degrees=100, black_level=0.1, white_level=0.8, gamma=2)
    expected = []
    for blue, green, red in 1 - pixels[0] / 255:
        hue, saturation, value = colorsys.rgb_to_hsv(red, green, blue)
        turned = np.array(colorsys.hsv_to_rgb((hue + 100 / 360) % 1, saturation, value))
        expected.append(np.clip((turned - 0.1) / 0.7, 0, 1) ** 0.5 @ [0.2126, 0.7152, 0.0722])
    assert planes_of(pixels, settings)[0, 0] == pytest.approx(expected, abs=1e-4)


def test_packed_intensities_and_transparency():
    pixel = np.array([[[0xA1, 0xA2, 0xA8]]], np.uint8)
    assert planes_of(pixel, Settings(intensity="packed_rgb")).item() == pytest.approx(0xA8A2A1 / 16777215)
    assert planes_of(pixel, Settings(intensity="packed_grey")).item() == pytest.approx(0xA811 / 65535)
    ink_on_nothing = np.array([[[0, 0, 0, 255], [0, 0, 0, 0]]], np.uint8)
    assert planes_of(ink_on_nothing, Settings(negative=True)).ravel() == pytest.approx([1, 0])


def test_contours_find_a_horizon(tmp_path):
    sky = saved(tmp_path / "sky.png", lit_rows(range(6, 12), height=12))
    assert lit(levels(1, picture=sky, scale=FROM_C, contours=1)) == [[5]]


def test_a_thin_stroke_in_a_wide_picture_is_not_skipped(tmp_path):
    pixels = np.zeros((1, 1880), np.uint8)
    pixels[0, 1001] = 255
    assert levels(188, picture=saved(tmp_path / "p.png", pixels), scale=ONE_ROW).max() == pytest.approx(0.1)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("SIN(θ + r × 15)", lambda x, y: np.sin(np.arctan2(y, x) + np.hypot(x, y) * 15)),
        (
            "if 0.2 < x <= 0.6 and not y > 0.5 then 0.5 else y^2",
            lambda x, y: np.where((x > -0.6) & (x <= 0.2) & (y <= 0), 0.5, (y + 1) ** 2 / 4),
        ),
        ("sqrt(y - 0.5) + 0 / 0 * (x > 2)", lambda x, y: 0 * x * y),
        ("pitch = E4", lambda x, y: 0 * x + (np.arange(12) == 4)),
    ],
)
def test_formulas(formula, expected):
    x, y = (np.arange(20)[:, None] + 0.5) / 10 - 1, np.linspace(-1, 1, 12)
    image = levels(20, picture={"formula": formula}, scale=FROM_C)
    assert image == pytest.approx(np.clip(expected(x, y), 0, 1), abs=1e-6)


def test_noise_is_even_and_repeatable():
    image = levels(100, picture={"formula": "noise(x * 100, row)"})
    assert np.histogram(image, 4, (0, 1))[0] / image.size == pytest.approx([0.25] * 4, abs=0.01)
    assert np.array_equal(image, levels(100, picture={"formula": "noise(x * 100, row)"}))


@pytest.mark.parametrize(
    ("formula", "error", "message"),
    [
        ("x + thetta", TextError, "Picture, line 1, column 5: .*Did you mean 'theta'"),
        ("__import__('os')", TextError, "no function"),
        ("min(x)", TextError, "takes 2 numbers"),
        ("x.real", TextError, "A number is needed"),
        ("(" * 200 + "x" + ")" * 200, LimitError, "nested"),
        ("x in [" + "1," * 2000 + "]", LimitError, "1,000 parts"),
    ],
)
def test_mistakes_in_formulas_are_placed(formula, error, message):
    with pytest.raises(error, match=message):
        levels(1, picture={"formula": formula})


@given(
    st.recursive(
        st.sampled_from(["x", "row", "0", "1e40", "hz", "[1]", "2..3", "true", "'a'"]),
        lambda part: st.builds(
            str.format,
            st.sampled_from(
                ["({} ^ {})", "({} // {})", "noise({}, -{})", "({} in {})", "({} = {})", "(not {} or {})"]
            ),
            part,
            part,
        ),
        max_leaves=6,
    )
)
def test_any_formula_gives_levels_or_a_clear_error(formula):
    with suppress(CuesmithError):
        image = levels(2, picture={"formula": formula}, scale=FROM_C)
        assert ((image >= 0) & (image <= 1)).all()


def test_the_preview_shows_a_thin_line_at_its_mark_on_the_ruler():
    image = filtered_image(job_of(picture={"formula": "row = 51 * 32 + 16"}), PREVIEW_COLUMNS, no_progress)
    heights = {name: share for share, name in pitch_marks(image)}
    line = draw_preview(image, 1)[:302, 200, 0].argmax()
    assert list(heights) == ["C-1", "C0", "C1", "C2", "C3", "C4"]
    assert 1 - line / 302 == pytest.approx(heights["C3"], abs=1 / 302)
