import pytest

from cuesmith.addon.engine.expression.renaming import with_hits_renamed, with_motifs_renamed


@pytest.mark.parametrize(
    ("old", "new", "before", "after"),
    [
        ("a", "walk", "a*  @a b(ca)+ # a", "walk*  @a b(c walk)+ # a"),
        ("a", "walk", "aab*", "walk walk b*"),
        ("a", "walk", "A* \u201ca\u201db", 'walk* "walk" b'),
        ("a", "A", "a*b", "a*b"),
        ("c", "ab", "ab* c", "a b* ab"),
        ("b", "A", "A b", "a A"),
        ("a", "reverse", "a(b c)", '"reverse"(b c)'),
        ("c", "d", "invert(c, c) zz(", "invert(d, c) zz("),
    ],
)
def test_an_expression_plays_the_same_motifs_after_a_rename(old, new, before, after):
    assert with_motifs_renamed(before, {"a": "a", "b": "b", "c": "c", old: new}) == after


@pytest.mark.parametrize(
    ("new", "before", "after"),
    [
        ("gate", "door* @Door door @other", "door* @gate door @other"),
        ('the "door"', "a @ door b", r'a @"the \"door\"" b'),
        ("gate", 'a @"door"b', "a @gate b"),
    ],
)
def test_an_expression_waits_for_the_same_hits_after_a_rename(new, before, after):
    assert with_hits_renamed(before, {"door": new, "other": "other"}) == after
